"""Moving lines against the `moordyn` package at its file's own step, on one surging hull.

python -m benchmarks.moving_lines FILE, where FILE is VolturnUS-S's MoorDyn file.
seasim's time is that of the whole `drive`; MoorDyn's leaves out its start.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import seasim
from tests.moordyn_peer import fairlead_tensions

DURATION, STEPS, COUPLING = 1800.0, (0.05, 0.06), 0.001
ADDED = "200 WtrDpth\n9.81 g\n1 disableOutput\n1 disableOutTime\n0.00001 threshIC\n600 TmaxIC\n"


def offset(t: np.ndarray) -> np.ndarray:
    ramp = (1 - np.cos(np.pi * np.minimum(t / 20, 1))) / 2
    return np.outer(15 + 4 * ramp * np.sin(2 * np.pi * t / 10), [1, 0, 0])


with tempfile.TemporaryDirectory() as folder:
    path, text = Path(folder) / "lines.dat", Path(sys.argv[1]).read_text()
    end = text.rindex("\n", 0, text.index("OUTPUTS")) + 1
    path.write_text(text[:end] + ADDED + "--- end ---\n")
    mooring = seasim.read_moordyn(path, dynamic=True)
    fairleads = [line.fairlead for line in mooring.lines]
    _, expected, theirs = fairlead_tensions(path, fairleads, offset, DURATION, COUPLING)

hydro = seasim.read(Path(__file__).parents[1] / "scenarios/data/semisub.nc")
vessel = seasim.Vessel(hydro, forces=[mooring])
print(f"MoorDyn takes {theirs:.1f} s. Errors are RMS, over each line's standard deviation.")
for dt in STEPS:
    t, times, every = np.arange(round(DURATION / dt) + 1) * dt, [], round(dt / COUPLING)
    position = np.pad(offset(t), ((0, 0), (0, 3)))
    for _ in range(5):
        start = time.perf_counter()
        result = seasim.drive(vessel, None, t, position)
        times.append(time.perf_counter() - start)
    errors = [
        np.sqrt(np.mean((result.signals[f"mooring.line{k}"][1:] - tension) ** 2)) / tension.std()
        for k, tension in enumerate(expected[every - 1 :: every].T, 1)
    ]
    listed = ", ".join(f"{error:.2%}" for error in errors)
    print(f"dt = {dt} s: {1e3 * min(times):.0f} ms; ratio {theirs / min(times):.0f}; {listed}")
