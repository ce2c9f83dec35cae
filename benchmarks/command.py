"""`seasim run` on the example ship against another checkout, with an empty cache and a warm one.

python benchmarks/command.py FOLDER [REPEATS], where FOLDER holds the other checkout.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

ours, theirs = Path(__file__).resolve().parents[1], Path(sys.argv[1]).resolve()
repeats = int(sys.argv[2]) if sys.argv[2:] else 5


def seconds(checkout: Path, folder: Path, cache: str, *arguments: str) -> float:
    settings = {
        "PYTHONPATH": str(checkout),
        "NUMBA_CACHE_DIR": str(folder / cache),
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(folder / "bytecode"),
    }
    command, start = [sys.executable, "-m", "seasim", *arguments], time.perf_counter()
    subprocess.run(command, cwd=folder, env=os.environ | settings, check=True, capture_output=True)
    return time.perf_counter() - start


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    seconds(ours, folder, "warm", "example", "ship")
    for checkout in ours, theirs:
        seconds(checkout, folder, "warm", "run", "ship.toml")
    for kind, caches in ("Warm", ["warm"] * repeats), ("Empty", map(str, range(repeats))):
        pairs = [
            [seconds(checkout, folder, cache, "run", "ship.toml") for checkout in (ours, theirs)]
            for cache in caches
        ]
        for label, summary in ("best", min), ("median", median):
            new, old = (summary(times) for times in zip(*pairs, strict=True))
            print(f"{kind} cache, {label}: {new:.1f} s against {old:.1f} s; ratio {new / old:.2f}")
