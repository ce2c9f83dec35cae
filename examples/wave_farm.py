"""Nine wave energy converters: each one's power, and what they gain or lose from each other."""

from pathlib import Path

import numpy as np

import seasim

DATA = Path(__file__).parents[1] / "scenarios/data"


def farm(file):
    hydro = seasim.read(DATA / file)
    take_offs = [seasim.PowerTakeOff(dof, damping=2e5, name=dof) for dof in hydro.dofs]
    return seasim.Vessel(hydro, forces=take_offs)


def mean_power(vessel, sea):
    """Of each device, in W, once the waves have ramped in."""
    result = seasim.simulate(vessel, sea, duration=10_800.0, dt=0.25)
    settled = result.time > 2 * result.ramp
    return np.array([result.signals[f"{dof}.power"][settled].mean() for dof in vessel.dofs])


array, device = farm("array.nc"), farm("device.nc")
print(array.radiation, array.radiation.certificate)
for heading in 180.0, 150.0, 135.0:
    sea = seasim.Jonswap(hs=2.0, tp=7.0, heading=heading, seed=1)
    power, alone = mean_power(array, sea), mean_power(device, sea)[0]
    print(f"\nHeading {heading:g}°. One device alone absorbs {alone / 1e3:.1f} kW.")
    for body, watts in zip(array.hydro.bodies, power, strict=True):
        print(f"{body:>8}{watts / 1e3:7.1f} kW")
    print(f"Interaction factor: {power.mean() / alone:.3f}")
