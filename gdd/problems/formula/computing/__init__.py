"""From a formula's tree to arrays, and from those to its terms and its groups."""
