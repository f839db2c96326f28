"""The parts of the Convergence page."""
