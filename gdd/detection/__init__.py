"""Detectors. Each takes a `BlackBox` and a seed, and sees function values only."""
