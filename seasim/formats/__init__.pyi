from seasim.formats.openfast.moordyn import read_moordyn as read_moordyn
from seasim.formats.solvers.choice import read as read
from seasim.formats.storage.choice import load as load
from seasim.formats.storage.choice import save as save
from seasim.formats.tables.loads import read_load_series as read_load_series
from seasim.formats.tables.scatter import read_scatter as read_scatter
from seasim.formats.tables.spectrum import read_spectrum as read_spectrum
from seasim.formats.tables.wave_record import read_wave_record as read_wave_record
