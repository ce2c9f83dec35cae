"""A controller in the time loop, as compiled code."""
