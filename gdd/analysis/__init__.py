"""Why a decomposition went as it did, and what would change it. These may read the ground truth."""
