"""seasim's own models, results and sweeps."""
