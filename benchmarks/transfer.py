"""The two routes to a transfer function, on the S-175 at 20 knots in head seas."""

import time

from real_data import FOLDER, print_table

import seasim
from seasim.seakeeping import wave_responses

hydro = seasim.read(FOLDER / "mss/s175.mat").at_speed(10.29)
met, force, motion = (x[hydro.in_band((0.39, 1.15))] for x in wave_responses(hydro, 180))
cases = {"Heave": (motion[:, 2], 1), "Pitch": (motion[:, 4], 0)}
cases |= {"Heave force": (force[:, 2], None), "Pitch moment": (force[:, 4], 0)}
rows = []
for name, (response, gain) in cases.items():
    rows.append([name, f"{100 * seasim.fit_transfer(met, response, dc_gain=gain).error:.1f} %"])
    for start in "linear", "evolutionary":
        began = time.perf_counter()
        found = seasim.fit_transfer(met, response, dc_gain=gain, advance="auto", start=start)
        rows[-1].append(f"{100 * found.error:.1f} % in {time.perf_counter() - began:.1f} s")
print_table(["Order 6", "No advance", "Linear start", "Evolutionary start"], rows)
