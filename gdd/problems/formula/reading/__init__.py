"""From a formula's text to its syntax. The parser is one class, built up module by module."""
