"""Many runs at once: plans, their stored results, executors and statistics."""
