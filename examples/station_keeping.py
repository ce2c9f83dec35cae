"""Hold a ship on station in bow seas, with a wave filter and a PID controller."""

from pathlib import Path

import numpy as np

import seasim

DT, HORIZONTAL = 0.1, [0, 1, 5]
hydro = seasim.read(Path(__file__).parents[1] / "scenarios/data/ship.nc")
wind = seasim.LoadSeries([0, 100, 1e4], np.outer([0, 1, 1], [-1e5, 2e5, 0, 0, 0, 2e6]))
vessel = seasim.Vessel(hydro, extra_damping=[5e4, 3e5, 0, 3e7, 0, 3e8], forces=[wind])
sea = seasim.Jonswap(hs=3.0, tp=9.0, heading=160.0)

# Three poles at the bandwidth, for each motion taken as a mass.
bandwidth, waves = 0.05, 2 * np.pi / sea.tp
mass = np.diag(vessel.mass + hydro.added_mass[0])[HORIZONTAL]
derivative, proportional, integral = np.outer([3 * bandwidth, 3 * bandwidth**2, bandwidth**3], mass)

for filtered in False, True:
    ship = seasim.Stepper(vessel, sea, dt=DT)
    notch, summed, thrust, log = np.zeros((2, 3)), np.zeros(3), np.zeros(6), []
    while ship.time < 1500:
        position, velocity = ship.position[HORIZONTAL], ship.velocity[HORIZONTAL]
        summed += DT * position
        demand = -(derivative * velocity + proportional * position + integral * summed)
        # The notch (s² + w²)/(s + w)² keeps the thrusters from fighting each wave.
        notch[1] += DT * (demand - 2 * waves * notch[1] - waves**2 * notch[0])
        notch[0] += DT * notch[1]
        thrust[HORIZONTAL] = demand - filtered * 2 * waves * notch[1]
        ship.step(thrust)
        log.append([*position[:2], thrust[1]])
    surge, sway, side = np.array(log)[5000:].T
    print(
        f"Filter {'on' if filtered else 'off'}: within {np.hypot(surge, sway).max():.1f} m "
        f"of station, side thrust {side.mean() / 1e3:.0f} ± {side.std() / 1e3:.0f} kN"
    )
