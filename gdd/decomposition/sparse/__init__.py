"""Minimum separators of large sparse graphs, at a cost that follows what each cut removes."""
