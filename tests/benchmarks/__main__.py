"""`make bench`: each target as a ratio against a baseline timed in the same run."""

import argparse
import platform

from gdd.cli.terminal import print_table
from gdd.studies.workers import usable_cores
from tests.benchmarks import accuracy, pages, speed

SECTIONS = {
    "speed": speed.ratios,
    "commands": speed.commands,
    "pages": pages.in_chromium,
    "networkx": speed.against_networkx,
    "accuracy": accuracy.away_from_the_paper,
}
USUAL = ["speed", "commands", "pages"]

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument(
    "sections", nargs="*", help=f"of {', '.join(SECTIONS)}; by default {', '.join(USUAL)}"
)
chosen = parser.parse_args().sections or USUAL
if unknown := set(chosen) - set(SECTIONS):
    parser.error(f"unknown section {unknown.pop()}")
print(f"Python {platform.python_version()}, {platform.machine()}, {usable_cores()} cores")
for name in chosen:
    print_table(SECTIONS[name]())
