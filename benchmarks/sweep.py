"""A sweep of 1,000 sea states on all cores against 1,000 separate calls on one.

python benchmarks/sweep.py FILE, where FILE is a solver's file that comes with a mass.
"""

import itertools
import sys
import tempfile
import time
import warnings
from pathlib import Path

import seasim
from seasim.studies.sweep import run_sweep
from seasim.validation import statistics

warnings.simplefilter("ignore", seasim.SeasimWarning)
file = Path(sys.argv[1]).resolve()
grid = {"hs": [*range(1, 11)], "tp": [*range(7, 17)], "seed": [*range(10)]}
vessel = seasim.Vessel(seasim.read(file))
seasim.simulate(vessel, seasim.Jonswap(1, 10), 600, 0.05)

start = time.perf_counter()
separate = [
    statistics(seasim.simulate(vessel, seasim.Jonswap(hs, tp, heading=150, seed=seed), 10800, 0.05))
    for hs, tp, seed in itertools.product(*grid.values())
]
alone = time.perf_counter() - start

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "site.toml"
    path.write_text(
        f"hydro.file = '{file}'\nsimulation = {{duration = 10800, dt = 0.05}}\n"
        "sea = {type = 'jonswap', hs = 1, tp = 10, heading = 150}\n[sweep.grid]\n"
        + "".join(f"{key} = {values}\n" for key, values in grid.items())
    )
    start = time.perf_counter()
    sweep, _ = run_sweep(path, report=False)
    together = time.perf_counter() - start

gap = max(
    abs(case.channels[row.name]["std"] - row.std)
    for case, rows in zip(sweep.cases, separate, strict=True)
    for row in rows
)
print(f"Separate {alone:.1f} s; sweep with its fit {together:.1f} s; ratio {together / alone:.2f}")
print(f"Largest difference in a standard deviation: {gap:.1g}")
