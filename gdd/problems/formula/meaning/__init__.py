"""From a formula's syntax to its tree, in which names, vectors and loops are resolved."""
