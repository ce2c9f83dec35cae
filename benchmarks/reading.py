"""Time and memory of reading a WAMIT file ten times the size of another."""

import tempfile
import timeit
import tracemalloc
from functools import partial
from pathlib import Path

from real_data import CASES, FOLDER, case

import seasim

case("RM3 converter")
rows = (FOLDER / CASES["RM3 converter"][0]).read_text().splitlines()[1:]
costs = []
with tempfile.TemporaryDirectory() as folder:
    for copies in 1, 10:
        file = Path(folder) / f"copies{copies}.1"
        lines = [
            f"{float(row[:14]) * (1 + 1e-4 * copy):14.6E}{row[14:]}\n"
            for copy in range(copies)
            for row in rows
            if not copy or float(row[:14]) > 0
        ]
        file.write_text("".join(lines))
        seconds = min(timeit.repeat(partial(seasim.read, file), number=1, repeat=5))
        tracemalloc.start()
        seasim.read(file)
        costs.append((seconds, tracemalloc.get_traced_memory()[1]))
        tracemalloc.stop()
        print(
            f"{file.stat().st_size / 1e6:.0f} MB: {seconds:.2f} s, {costs[-1][1] / 1e6:.0f} MB held"
        )
print(f"Ratios: time {costs[1][0] / costs[0][0]:.1f}, memory {costs[1][1] / costs[0][1]:.1f}")
