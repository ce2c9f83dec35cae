"""The wave loading, and the flow under a sea."""
