"""Fit coefficients that are already in memory, without A∞, and save the model."""

import numpy as np

import seasim

omega = np.linspace(0.05, 5.0, 100)
s = 1j * omega[:, None, None]
response = 4e5 * s / (s**2 + 0.8 * s + 1)
hydro = seasim.HydroData(omega, added_mass=2e5 + (response / s).real, damping=response.real)

model = seasim.fit(hydro)
print(f"{model} is {model.certificate}; A∞ = {model.added_mass_inf[0, 0]:.0f} kg")
seasim.save(model, "model.h5")
