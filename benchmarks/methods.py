"""Every identification method on real data, and the models that SS_Fitting made."""

from dataclasses import replace

import numpy as np
from real_data import CASES, FOLDER, case, print_table

import seasim
from seasim.radiation import fit_error
from seasim.validation.comparison import compare_methods


def percent(value):
    return f"{100 * value:.1f} %"


tanker, band = case("Tanker")
trials = compare_methods(tanker, band=band, vessel=lambda m: seasim.Vessel(tanker, radiation=m))
semisub, fpso = case("Semi-submersible")[0], case("FPSO")[0]
rows = []
for trial in trials:
    model, other = trial.model, seasim.fit(semisub, method=trial.method)
    limits = [
        np.diag(seasim.fit(replace(h, added_mass_inf=None), method=trial.method).added_mass_inf)
        / np.diag(h.added_mass_inf)
        for h in (fpso, semisub)
    ]
    limits = np.abs(np.ravel(limits) - 1)
    lacks = [name.replace("_", " ") for name, has in model.properties.as_dict().items() if not has]
    row = [f"`{trial.method}`", f"{percent(model.error)}, {model.states}", f"{trial.seconds:.1f} s"]
    row += [percent(trial.force_to_motion), ", ".join(lacks) or "nothing"]
    row += [f"{percent(other.error)}, {other.states}"]
    rows.append([*row, f"{percent(limits.mean())}, {percent(limits.max())}"])
header = ["Method", "Tanker: error, states", "Time", "Force to motion", "Lacks"]
print_table([*header, "Semi-submersible: error, states", "A∞ withheld: mean, worst"], rows)

rows = []
for name in "Spar", "Barge", "VolturnUS":
    hydro, band = case(name)
    shipped = seasim.load((FOLDER / CASES[name][0]).with_suffix(".ss"))
    ours = seasim.fit(hydro, band=band, estimate_added_mass_inf=False)
    sizes = [f"{percent(fit_error(m, hydro, band))}, {m.states}" for m in (shipped, ours)]
    active, change = -shipped.certificate.margin, seasim.repair(shipped).change
    rows.append([name, sizes[0], percent(active), percent(change), sizes[1]])
print()
header = ["Platform", "Its `.ss`: error, states", "Active by", "Change on repair"]
print_table([*header, "`passive`: error, states"], rows)

print()
for offset in 12.0, None:
    print(seasim.fit_excitation(hydro, 0.0, band=band, states=38, time_offset=offset))
