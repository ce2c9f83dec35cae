"""Time and memory of reading a file ten times the length of another."""

import tempfile
import timeit
import tracemalloc
import warnings
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

import seasim

ROWS = 20_000
HULL = seasim.HydroData([1, 2], np.ones((2, 6, 6)), np.ones((2, 6, 6)))
START = datetime(2024, 3, 5)
# Each file's name, its header, its row k, and its reader.
KINDS = {
    "WAMIT": (
        "a.1",
        "",
        lambda k: f"{1 + k // 36 / 100:.6E} {k % 6 + 1} {k // 6 % 6 + 1} 1.234567E+02 2.345678E+01",
        seasim.read,
    ),
    "Wave record with dates": (
        "a.csv",
        "time;elevation (cm)",
        lambda k: f"{START + timedelta(seconds=k)};{100 * np.sin(k):.2f}".replace(".", ","),
        seasim.read_wave_record,
    ),
    "Spectrum": (
        "a.csv",
        "f (Hz),S",
        lambda k: f"{(k + 1) * 1e-5:.5f},{1 + np.sin(k):.4f}",
        seasim.read_spectrum,
    ),
    "Loads": (
        "a.csv",
        "time,surge (kN),heave (kN)",
        lambda k: f"{k / 10},{np.sin(k):.4f},{np.cos(k):.4f}",
        lambda path: seasim.read_load_series(path, HULL),
    ),
    "Scatter list": (
        "a.csv",
        "hs,tp,hours",
        lambda k: f"{1 + k % 50 / 10},{4 + k % 31 / 2},{1 + k % 7}",
        seasim.read_scatter,
    ),
    "Coefficients": (
        "a.csv",
        "omega,A33,B33",
        lambda k: f"{(k + 1) * 1e-4:.4f},{2e5 + k},{3e4 + k}",
        seasim.read,
    ),
}


def cost(path, read):
    seconds = min(timeit.repeat(lambda: read(path), "gc.enable()", number=1, repeat=5))
    tracemalloc.start()
    read(path)
    held = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, held


warnings.simplefilter("ignore")
with tempfile.TemporaryDirectory() as folder:
    for kind, (name, header, row, read) in KINDS.items():
        costs = []
        for count in ROWS // 36 * 36, ROWS // 36 * 360:
            (path := Path(folder) / name).write_text(
                "\n".join([header, *map(row, range(count)), ""])
            )
            costs.append(cost(path, read))
        time, memory = np.divide(costs[1], costs[0])
        print(
            f"{kind}: time {time:.1f}, memory {memory:.1f}; {count:,} rows take "
            f"{costs[1][0]:.2f} s and {costs[1][1] / 1e6:.0f} MB"
        )
