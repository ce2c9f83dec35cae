"""A MoorDyn file of our own, and ways to run a mooring on the example semi-submersible."""

import numpy as np

import seasim
from tests.support import shared, vessel_of

MOORDYN = """--------- MoorDyn Input File ---------
A title
--------- LINE TYPES ---------
Name Diam MassDen EA BA/-zeta EI Cd Ca CdAx CaAx
(-) (m) (kg/m) (N) (N-s/-) (-) (-) (-) (-) (-)
chain 0.285 500.0 2.4E+09 -1.0 0 2.0 0.8 0.4 0.2
--------- POINTS ---------
ID Type X Y Z M V CdA CA
(-) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)
1 Vessel 40 0 -14 0 0 0 0
2 Fixed 820 0 -200 0 0 0 0
3 Vessel -20 35 -14 0 0 0 0
4 Fixed -410 710 -200 0 0 0 0
5 Vessel -20 -35 -14 0 0 0 0
6 Fixed -410 -710 -200 0 0 0 0
--------- LINES ---------
ID LineType AttachA AttachB UnstrLen NumSegs Outputs
(-) (-) (-) (-) (m) (-) (-)
1 chain 2 1 850 20 -
2 chain 4 3 850 20 -
3 chain 6 5 850 20 -
--------- OPTIONS ---------
200 WtrDpth
"""
CHAIN = 300.0, 0.2, 1e9  # kg/m, m and N
WET = 9.81 * (300 - 1025 * np.pi * 0.01)  # N/m


def read(tmp_path, text=MOORDYN, **options):
    (tmp_path / "lines.dat").write_text(text, encoding="utf-8")
    return seasim.read_moordyn(tmp_path / "lines.dat", **options)


def chains(**options):
    outs = [np.array([np.cos(a), np.sin(a), 0]) for a in np.radians([0, 120, 240])]
    ends = [(40 * out - [0, 0, 14], 820 * out - [0, 0, 200]) for out in outs]
    return [seasim.MooringLine(*two, 850, *CHAIN, **options) for two in ends]


def driven(mooring, time, position, hull="semisub", hydro=None):
    """The signals by their own names, and the force."""
    result = seasim.drive(vessel_of(hull, hydro, forces=[mooring]), None, time, position)
    signals = {name.removeprefix("mooring."): x for name, x in result.signals.items()}
    return signals, result.forces["mooring"]


def held(mooring, position=(0,) * 6, **options):
    signals, force = driven(mooring, [0, 0.1], [position] * 2, **options)
    return {name: values[0] for name, values in signals.items()}, force[0]


def table(name):
    """One of the real tables, and its six motions."""
    rows = np.genfromtxt(shared(f"platforms/mooring/{name}"), delimiter=",", names=True)
    motions = ["surge_m", "sway_m", "heave_m", "roll_rad", "pitch_rad", "yaw_rad"]
    return rows, np.column_stack([rows[motion] for motion in motions])
