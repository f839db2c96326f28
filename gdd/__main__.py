"""`python -m gdd` is the `gdd` command."""

from gdd.cli import main

if __name__ == "__main__":
    main()
