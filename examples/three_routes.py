"""Three routes to a model of surge, sway and yaw, as in chapter 6 of Unneland's thesis.

    python examples/three_routes.py tanker.1

The tanker comes with the Marine Systems Simulator. Given no file, the example ship is used.
"""

import sys
import warnings
from pathlib import Path

import seasim
from seasim.hydro import select
from seasim.radiation import fit_error

warnings.simplefilter("ignore", seasim.SeasimWarning)
file = sys.argv[1] if sys.argv[1:] else Path(__file__).parents[1] / "scenarios/data/ship.nc"
hydro, band = select(seasim.read(file), ["surge", "sway", "yaw"]), (0, 2.5)

models = {}
for domain, by_entry, whole in (
    ("time", "realization", "realization-mimo"),
    ("frequency", "nonlinear", "prediction-error"),
):
    entries = seasim.fit(hydro, method=by_entry, band=band, tol=0.02)
    matrix = seasim.fit(hydro, method=whole, band=band, tol=0.02)
    models[f"{domain}: entry by entry"] = entries
    models[f"{domain}: whole matrix"] = matrix
    size = {"states": matrix.states}
    models[f"{domain}: entries, lyapunov"] = seasim.reduce(entries, method="lyapunov", **size)
    # A positive-real method needs a passive model to start from.
    sound = seasim.repair(entries)
    models[f"{domain}: entries, repair, mixed"] = seasim.reduce(sound, method="mixed", **size)
models["passive fit"] = seasim.fit(hydro, band=band, tol=0.02)

print(f"{'':36}states   error  passive")
for name, model in models.items():
    passive = "yes" if model.certificate.passive else "no"
    print(f"{name:36}{model.states:6}{fit_error(model, hydro, band):8.1%}  {passive}")
