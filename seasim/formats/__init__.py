"""Reading and writing files, one module per format."""

from seasim.formats.solvers import read
from seasim.formats.storage import load, save

__all__ = ["load", "read", "save"]
