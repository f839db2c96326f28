"""The parts of the Problem page."""
