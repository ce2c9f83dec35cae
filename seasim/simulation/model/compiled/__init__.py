"""The equation of motion of exact bodies, as compiled code."""
