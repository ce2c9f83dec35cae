"""Model in, smaller model out."""

from seasim.reduction.reducing import METHODS, reduce

__all__ = ["METHODS", "reduce"]
