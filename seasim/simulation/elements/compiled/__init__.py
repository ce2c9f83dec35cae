"""The loop that calls each element, as compiled code."""
