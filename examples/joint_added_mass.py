"""Estimate A∞ from finite frequencies alone, beside the tables of Perez and Fossen (2008).

    python examples/joint_added_mass.py fpso.1 semisub.1

The two files come with the Marine Systems Simulator. Given none, the example hulls are used.
"""

import sys
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

import seasim

# The errors in Tables 3 and 4 of "Joint identification of infinite-frequency added mass and
# fluid-memory models of marine structures", in percent.
PAPER = {"fpso.1": (0.3, 2.8, 1.5, 0.1, 0.1, 2.2), "semisub.1": (2.5, 5.8, 1.6, 0.3, 0.9, 0.7)}
METHODS = ("passive", "iterative")

warnings.simplefilter("ignore", seasim.SeasimWarning)
examples = Path(__file__).parents[1] / "scenarios" / "data"
for file in map(Path, sys.argv[1:] or [examples / "ship.nc", examples / "semisub.nc"]):
    hydro = seasim.read(file)
    true, withheld = np.diag(hydro.added_mass_inf), replace(hydro, added_mass_inf=None)
    errors = {"paper": PAPER[file.name]} if file.name in PAPER else {}
    for method in METHODS:
        estimate = np.diag(seasim.fit(withheld, method=method).added_mass_inf)
        errors[method] = 100 * np.abs(estimate / true - 1)
    print(f"\n{file.name:12}{'solver':>11}" + "".join(f"{name:>12}" for name in errors))
    for k, dof in enumerate(hydro.dofs):
        print(f"{dof:12}{true[k]:11.3e}" + "".join(f"{row[k]:10.1f} %" for row in errors.values()))
    print(f"{'mean':23}" + "".join(f"{np.mean(row):10.1f} %" for row in errors.values()))
