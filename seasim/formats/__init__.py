"""Reading and writing files."""

from seasim.formats.openfast.moordyn import read_moordyn
from seasim.formats.solvers.choice import read
from seasim.formats.storage.choice import load, save
from seasim.formats.tables.series import read_spectrum, read_wave_record

__all__ = ["load", "read", "read_moordyn", "read_spectrum", "read_wave_record", "save"]
