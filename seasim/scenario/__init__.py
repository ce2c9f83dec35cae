"""A TOML file becomes a `Vessel` and a sea."""
