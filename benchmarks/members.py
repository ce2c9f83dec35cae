"""Three hours of OC4's members, against the steps of OpenFAST 5's `hydrodyn_driver`.

python benchmarks/members.py, with the driver on the PATH. Its time to set up is not counted.
"""

import resource
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from real_data import FOLDER, print_table

import seasim

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests import hydrodyn_peer, shapes

OC4, DURATION, DT = FOLDER / "platforms/morison/oc4", 10800.0, 0.05
MASS = seasim.mass_matrix(1.42e7, centre_of_gravity=(0, 0, -10), radii_of_gyration=[30] * 3)
SPRINGS = [7e4, 7e4, 0, 0, 0, 1e8]
SEA = seasim.Jonswap(6, 10, heading=20) + seasim.Current(0.6, 50)


def seconds(call, *arguments):
    start = time.perf_counter()
    call(*arguments)
    return time.perf_counter() - start


def ours(vessel, sea=SEA, duration=DURATION):
    """For each simulated second."""
    seasim.simulate(vessel, sea, 10, DT)
    return min(seconds(seasim.simulate, vessel, sea, duration, DT) for _ in range(2)) / duration


def drivers(stretching):
    """On a coarse grid, which only makes it quicker."""
    changes = {"WaveMod": 2, "WaveHs": 6, "WaveTMax": 600, "WaveStMod": stretching}
    sea = (OC4 / "SeaState-fixed.dat").read_text()
    sea = hydrodyn_peer.with_values(sea, WaveDT=0.25, NX=3, NY=3, NZ=4, **changes)
    with tempfile.TemporaryDirectory() as folder:
        given = Path(folder), (OC4 / "HydroDyn.dat").read_text(), sea, 200, DT
        few, many = (seconds(hydrodyn_peer.run_driver, *given, steps) for steps in (200, 6200))
    return (many - few) / (6000 * DT)


def floating(given, **options):
    data = oc4.data(200)
    held = {"extra_stiffness": SPRINGS, "add_weight": True}
    return seasim.Vessel(data, MASS, forces=[replace(given, **options)], **held)


oc4, rows = seasim.read_members(OC4 / "HydroDyn.dat"), []
for switch, stretching in (0, None), (3, "wheeler"):
    own, theirs = ours(floating(oc4, stretching=stretching)), drivers(switch)
    rows.append(
        [stretching, f"{own * DURATION:.1f} s", f"{theirs * DURATION:.0f} s", round(theirs / own)]
    )
print_table(["Stretching", "seasim", "The driver", "Gain"], rows)
print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")

once = ours(floating(oc4), duration=2700)
print(f"Four times the duration: {4 * ours(floating(oc4)) / once:.1f} times as long")
moved = [
    replace(m, start=m.start + k, end=m.end + k, joints=None)
    for k in np.outer(range(4), [0.3, 0.1, 0])
    for m in oc4.members
]
print(f"Four times the members: {ours(floating(oc4, members=moved), duration=2700) / once:.1f}")
costs = []
for rings in 32, 64:
    mass = seasim.mass_matrix(2.68e5, centre_of_gravity=(0, 0, -2), radii_of_gyration=[3] * 3)
    data = replace(oc4.data(200), volumes=None, added_mass_inf=mass)
    ball = seasim.HullPressure(shapes.sphere(5, rings))
    vessel = seasim.Vessel(data, mass, forces=[ball], extra_damping=mass, extra_stiffness=mass / 9)
    costs.append(ours(vessel, seasim.Jonswap(2, 8), 300))
print(f"4,000 panels: {costs[0] * DURATION:.0f} s. Four times as many: {costs[1] / costs[0]:.1f}")
