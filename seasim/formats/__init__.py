"""Reading and writing files, one module per format."""

from seasim.formats.moordyn import read_moordyn
from seasim.formats.series import read_spectrum, read_wave_record
from seasim.formats.solvers import read
from seasim.formats.storage import load, save

__all__ = ["load", "read", "read_moordyn", "read_spectrum", "read_wave_record", "save"]
