"""A vessel in its sea as an FMI 2.0 co-simulation unit. `sources/` holds the C."""
