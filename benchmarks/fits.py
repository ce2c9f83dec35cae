"""The default fit on real data."""

import time

from real_data import CASES, case, print_table

import seasim
from seasim.radiation import fit_error

rows = []
for name in CASES:
    hydro, band = case(name)
    start = time.perf_counter()
    model = seasim.fit(hydro, band=band)
    taken = time.perf_counter() - start
    assert model.certificate.passive
    plain = fit_error(seasim.fit(hydro), hydro, band)
    errors = [f"{100 * error:.2f} %" for error in (model.error, plain)]
    rows.append([name, f"{band[1]:g}", errors[0], model.states, f"{taken:.1f} s", errors[1]])
print_table(["Data", "Top (rad/s)", "Error", "States", "Time", "Error with no options"], rows)
