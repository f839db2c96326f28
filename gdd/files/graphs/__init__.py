"""Understanding what a file holds as a graph: a module for each layout."""
