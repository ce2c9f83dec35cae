"""Reading and writing files."""

from seasim.formats.openfast.moordyn import read_moordyn
from seasim.formats.solvers.choice import read
from seasim.formats.storage.choice import load, save
from seasim.formats.tables.loads import read_load_series
from seasim.formats.tables.scatter import read_scatter
from seasim.formats.tables.spectrum import read_spectrum
from seasim.formats.tables.wave_record import read_wave_record

__all__ = [
    "load",
    "read",
    "read_load_series",
    "read_moordyn",
    "read_scatter",
    "read_spectrum",
    "read_wave_record",
    "save",
]
