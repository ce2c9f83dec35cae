"""A sweep of 1,000 seas with fatigue, on two cores against one. Linux only.

python benchmarks/sweep.py FILE [REPEATS], where FILE is a solver's file that comes with a mass.
Each time is that of the whole command, with its start, its fit and its report. The best counts.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

file, repeats = Path(sys.argv[1]).resolve(), int(sys.argv[2]) if len(sys.argv) > 2 else 3
cores = sorted(os.sched_getaffinity(0))
SCENARIO = f"""
hydro.file = '{file}'
simulation = {{duration = 10800, dt = 0.05}}
sea = {{type = 'jonswap', hs = 1, tp = 10, heading = 150}}
[sweep]
fatigue = ['surge', 'sway', 'heave', 'roll', 'pitch', 'yaw']
grid = {{hs = {[*range(1, 11)]}, tp = {[*range(7, 17)]}, seed = {[*range(10)]}}}
"""


def sweep(path: Path, count: int) -> tuple[float, object]:
    """The seconds on so many cores, and every case's figures."""
    os.sched_setaffinity(0, cores[:count])
    command = [sys.executable, "-m", "seasim", "sweep", str(path), "--restart"]
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    taken = time.perf_counter() - start
    lines = (path.parent / "site-sweep" / "sweep.jsonl").read_text().splitlines()[1:]
    return taken, {case["index"]: case["channels"] for case in map(json.loads, lines)}


with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "site.toml"
    path.write_text(SCENARIO)
    runs = [[sweep(path, count) for count in (1, 2)] for _ in range(repeats)]

one, two = (min(run[k][0] for run in runs) for k in range(2))
print(f"One core {one:.1f} s; two cores {two:.1f} s; ratio {two / one:.2f}")
print("The figures are", "identical" if runs[0][0][1] == runs[0][1][1] else "NOT the same")
