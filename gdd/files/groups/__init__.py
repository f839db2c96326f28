"""Understanding what a file holds as groups: an ideal, or another tool's result to score."""
