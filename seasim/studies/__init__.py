"""The scenario file, running a scenario, and measuring speed."""
