"""The vessel: its terms, its hydrostatics, its equilibrium and its linearisation."""
