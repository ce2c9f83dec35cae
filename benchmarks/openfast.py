"""VolturnUS-S with its difference QTF and moving lines, against OpenFAST 4.2.

python benchmarks/openfast.py, with `openfast` on the PATH. Its time to set up is not counted.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from real_data import FOLDER, print_table

import seasim

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.openfast_peer import copied, edit, run_openfast

DURATION, FEW, MANY = 10800, 2, 202  # s


def seconds(call, *arguments, **options):
    start = time.perf_counter()
    call(*arguments, **options)
    return time.perf_counter() - start


def theirs(path, duration):
    edit(path, TMax=duration)
    return seconds(run_openfast, path)


with tempfile.TemporaryDirectory() as folder:
    path = copied(FOLDER / "platforms/platform", Path(folder)) / "irregular-qtf.fst"
    openfast = (theirs(path, MANY) - theirs(path, FEW)) / (MANY - FEW) * DURATION
    edit(path, TMax=DURATION)
    model = seasim.read_openfast(path)
    given, start = (model.vessel, model.sea, DURATION), model.initial_position
    alone = min(seconds(seasim.simulate, *given, initial_position=start) for _ in range(3))
    command = [sys.executable, "-m", "seasim", "run", path, "--force"]
    whole = min(seconds(subprocess.run, command, capture_output=True, check=True) for _ in range(2))
rows = {"OpenFAST": openfast, "simulate": alone, "seasim run, with its report": whole}
print_table(
    ["Three hours", "Time", "Gain"],
    [[name, f"{taken:.1f} s", round(openfast / taken)] for name, taken in rows.items()],
)
