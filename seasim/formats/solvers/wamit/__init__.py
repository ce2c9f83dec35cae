"""WAMIT's output files, which HAMS writes too."""

from seasim.formats.solvers.wamit.frequencies import FREQUENCY_UNITS
from seasim.formats.solvers.wamit.reader import read_wamit
from seasim.formats.solvers.wamit.run_files import COMPANIONS
from seasim.formats.solvers.wamit.writer import wamit_texts

__all__ = ["COMPANIONS", "FREQUENCY_UNITS", "read_wamit", "wamit_texts"]
