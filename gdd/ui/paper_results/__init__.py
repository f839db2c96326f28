"""The parts of the Paper results page."""
