"""What every page stands on: state, address, cache, the frame and shared widgets."""
