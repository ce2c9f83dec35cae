"""Every reduction method: the tanker from 48 states to 26, and the time for two bodies."""

import time

from real_data import case, print_table

import seasim
from seasim.radiation import fit_error
from seasim.reduction import METHODS

WAVES = (0.3, 1.0)
tanker, band = case("Tanker")
full = seasim.fit(tanker, band=band, states=48)
converter, its_band = case("RM3 converter")
large = seasim.fit(converter, band=its_band, states=64)
rows = []
for method in METHODS:
    small = seasim.reduce(full, states=26, method=method)
    narrow = seasim.reduce(full, states=26, method=method, band=WAVES)
    start = time.perf_counter()
    seasim.reduce(large, states=32, method=method)
    taken = time.perf_counter() - start
    figures = fit_error(small, tanker), fit_error(narrow, tanker), small.properties.at_rest
    figures += (max(-small.certificate.margin, 0),)
    rows.append([f"`{method}`", *(f"{100 * x:z.1f} %" for x in figures), f"{taken:.1f} s"])
print_table(["Method", "Error", "Error in the wave band", "K(0)", "Active by", "Two bodies"], rows)
