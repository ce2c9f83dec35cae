"""WAMIT's output files."""

from seasim.formats.wamit.reader import read_wamit

__all__ = ["read_wamit"]
