"""Data in, model out."""

from seasim.identification.fitting import fit

__all__ = ["fit"]
