"""The vessel as one linear system with names, for control design."""
