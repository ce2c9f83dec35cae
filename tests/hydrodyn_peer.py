"""Run OpenFAST 5's `hydrodyn_driver`, where it is installed, on files that a test has edited."""

import re
import shutil
import subprocess

import numpy as np

DRIVER = shutil.which("hydrodyn_driver")
if DRIVER and "-v5" not in subprocess.run([DRIVER], capture_output=True, text=True).stdout:
    DRIVER = None  # its files differ


def with_values(text, **values):
    """An OpenFAST file with other values before those keys."""
    for key, value in values.items():
        text, count = re.subn(rf"(?m)^\s*\S+(?=\s+{key}\b)", str(value), text, count=1)
        assert count, key
    return text


def run_driver(folder, hydrodyn, sea_state, depth, dt, steps, motion=None):
    """The time, and the force (steps, 6) in N and N m. `motion` is (steps, 18), or None if held."""
    (folder / "HydroDyn.dat").write_text(hydrodyn)
    (folder / "SeaState.dat").write_text(sea_state)
    if motion is not None:
        np.savetxt(folder / "motion.txt", np.column_stack([dt * np.arange(steps), motion]))
    lines = [
        *("HydroDyn driver", "Written by a test", "False Echo", "---"),
        *("9.80665 Gravity", "1025 WtrDens", f"{depth} WtrDpth", "0 MSL2SWL", "---"),
        *('"HydroDyn.dat" HDInputFile', '"SeaState.dat" SeaStateInputFile', '"run" OutRootName'),
        *("False Linearize", f"{steps} NSteps", f"{dt} TimeInterval", "---"),
        *(f"{0 if motion is None else 2} PRPInputsMod", "0 NAddDOF", "0 PtfmRefzt"),
        *('"motion.txt" PRPInputsFile', "---"),
        *(f"0 0 0 0 0 0 {rate}PRPInSteady" for rate in ("u", "uDot", "uDotDot")),
    ]
    (folder / "driver.inp").write_text("\n".join(lines) + "\n")
    done = subprocess.run([DRIVER, "driver.inp"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:]
    rows = (folder / "run.out").read_text().splitlines()
    first = next(k for k, row in enumerate(rows) if row.split()[:1] == ["Time"])
    names, table = rows[first].split(), np.loadtxt(rows[first + 2 :])
    columns = [names.index(f"Hydro{kind}{axis}i") for kind in "FM" for axis in "xyz"]
    return table[:, 0], table[:, columns]
