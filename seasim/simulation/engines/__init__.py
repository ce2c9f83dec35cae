"""The engines, one file each. They know no force by name."""
