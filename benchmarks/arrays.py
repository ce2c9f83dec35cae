"""Fits of exact arrays in units of the tanker's fit, and the array example against convolution."""

import sys
import time
from pathlib import Path

import numpy as np
from real_data import case, print_table

import seasim

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT))
from tests.exact_array import exact_array  # noqa: E402


def timed(call, *arguments, **options):
    start = time.perf_counter()
    return call(*arguments, **options), time.perf_counter() - start


tanker = min(timed(seasim.fit, case("Tanker")[0])[1] for _ in range(3))
rows = []
for count in 9, 60:
    model, taken = timed(seasim.fit, exact_array(count))
    assert model.certificate.passive
    rows.append([count, f"{100 * model.error:.2f} %", model.states, f"{taken / tanker:.1f}"])
print_table(["Buoys", "Error", "States", "Time in tanker fits"], rows)

vessel = seasim.Vessel(seasim.read(ROOT / "scenarios/data/array.nc"), extra_damping=np.full(9, 2e5))
sea = seasim.Jonswap(hs=2.0, tp=7.0, heading=180.0)
model_time, convolution_time = (
    min(timed(seasim.simulate, vessel, sea, 3600.0, 0.05, engine=engine)[1] for _ in range(3))
    for engine in ("state-space", "convolution")
)
print(f"\nThe example runs {convolution_time / model_time:.0f} times faster than by convolution.")
