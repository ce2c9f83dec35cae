"""A ship in three hours of sea: checks, statistics, and the picture in the README."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import seasim

hydro = seasim.read(Path(__file__).parents[1] / "scenarios/data/ship.nc")
vessel = seasim.Vessel(hydro, extra_damping=[0, 0, 0, 3e7, 0, 0])
sea = seasim.Jonswap(hs=4.0, tp=10.0, heading=150.0, seed=1)

validation = seasim.validate(vessel, sea)
for verdict in validation.verdicts:
    print(f"{verdict.status:5}{verdict.name}: {verdict.finding}")

result = seasim.simulate(vessel, sea, duration=10_800.0, dt=0.05)
pitch = np.degrees(result.position[:, 4])
print(f"Largest pitch in three hours: {np.abs(pitch).max():.1f}°")

figure = Figure(figsize=(11, 3.2), layout="constrained")
axes = figure.subplot_mosaic([["fit", "wave"], ["fit", "pitch"]], width_ratios=[1, 2.2])
model = vessel.radiation
axes["fit"].plot(hydro.omega, hydro.damping[:, 4, 4] / 1e9, "k.", ms=4, label="Capytaine")
axes["fit"].plot(
    hydro.omega, model.response(hydro.omega)[:, 4, 4].real / 1e9, label="passive model"
)
axes["fit"].set(xlabel="frequency (rad/s)", ylabel="pitch damping (GN m s)")
axes["fit"].legend(frameon=False)
close = np.abs(result.time - result.time[np.abs(pitch).argmax()]) < 100
axes["wave"].plot(result.time[close], result.elevation[close], color="0.35")
axes["wave"].set(ylabel="wave (m)", xticklabels=[])
axes["pitch"].plot(result.time[close], pitch[close])
axes["pitch"].set(xlabel="time (s)", ylabel="pitch (deg)")
figure.savefig("ship.png", dpi=110)
