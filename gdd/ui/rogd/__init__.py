"""The parts of the ROGD page."""
