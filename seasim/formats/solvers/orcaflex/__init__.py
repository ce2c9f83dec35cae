"""The vessel types of an OrcaFlex model, saved as YAML."""

from seasim.formats.solvers.orcaflex.reader import read_orcaflex

__all__ = ["read_orcaflex"]
