"""Design a pitch damper for a bow foil from low-order models, then try it on the whole ship."""

import warnings
from pathlib import Path

import numpy as np

import seasim
from seasim.seakeeping import ship_models

warnings.simplefilter("ignore", seasim.SeasimWarning)
ARM, MOST_LIFT = 45.0, 1.5e6  # m ahead of midships; N
hydro = seasim.read(Path(__file__).parents[1] / "scenarios/data/ferry.nc").at_speed(6.0)
sea = seasim.Jonswap(hs=2.0, tp=9.0, heading=180.0)

# The moment −gain·(pitch rate) closes a loop round force to motion. Take the largest gain whose
# lift stays within the foil's for two standard deviations.
_, pitch = ship_models(hydro, 180.0, band=(0.4, 1.2))
wave = hydro.omega[hydro.in_band((0.4, 1.2))]
s, plant = 1j * pitch.encounter, pitch.force_to_motion.response(pitch.encounter)
chosen = 0.0
for gain in np.geomspace(1e8, 2e10, 60):
    rate = s * pitch.wave_to_motion.response(pitch.encounter) / (1 + gain * s * plant)
    lift = gain / ARM * np.trapezoid(np.abs(rate) ** 2 * sea.spectrum(wave), wave) ** 0.5
    if 2 * lift < MOST_LIFT:
        chosen = gain

foil = np.array([0, 0, 1, 0, -ARM, 0])  # the vertical motion at the foil
for name, damping in ("Without", 0.0), ("With", chosen / ARM**2):
    forces = [seasim.PowerTakeOff(foil, damping, force_limit=MOST_LIFT)]
    result = seasim.simulate(seasim.Vessel(hydro, forces=forces), sea, 1800, 0.05)
    bow = result.at_point((50, 0, 0))[2][:, 2]
    angle = np.degrees(result.position[:, 4].std())
    print(f"{name} the foil: pitch {angle:.2f}°, bow {bow.std():.2f} m/s² RMS")
