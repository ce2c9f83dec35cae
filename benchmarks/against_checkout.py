"""`simulate` on the example ship against another checkout, call for call in turn.

python benchmarks/against_checkout.py FOLDER [PAIRS], where FOLDER holds the other checkout.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

OURS = Path(__file__).resolve().parents[1]
KINDS = "linear", "drag"


def serve() -> None:
    """Time one run of three hours for each line that asks for it."""
    import numpy as np

    import seasim

    hydro = seasim.read(OURS / "scenarios/data/ship.nc")
    linear = seasim.Vessel(hydro, extra_damping=[0, 0, 0, 3e7, 0, 0])
    drag = seasim.QuadraticDrag(0.1 * np.diag(hydro.mass))
    with_drag = seasim.Vessel(hydro, radiation=linear.radiation, forces=[drag])
    for seed, line in enumerate(sys.stdin):
        sea, start = seasim.Jonswap(2, 10, heading=150, seed=seed), time.perf_counter()
        seasim.simulate(linear if line.strip() == "linear" else with_drag, sea, 10_800, 0.05)
        print(time.perf_counter() - start, flush=True)


def started(checkout: Path) -> subprocess.Popen:
    settings = os.environ | {"PYTHONPATH": str(checkout), "PYTHONWARNINGS": "ignore"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, __file__, "--serve"], env=settings, **pipes)


def seconds(worker: subprocess.Popen, kind: str) -> float:
    print(kind, file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


if sys.argv[1] == "--serve":
    serve()
else:
    pairs = int(sys.argv[2]) if sys.argv[2:] else 200
    with started(OURS) as ours, started(Path(sys.argv[1]).resolve()) as theirs:
        for kind in KINDS:
            ratios = [seconds(ours, kind) / seconds(theirs, kind) for _ in range(pairs)]
            print(f"{kind}: {median(ratios):.3f} of the other's time, by the median of {pairs}")
