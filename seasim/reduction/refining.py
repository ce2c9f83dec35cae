"""From a truncated model to the passive form."""

import numpy as np

from seasim.identification.passive.oscillators import Oscillators
from seasim.identification.passive.refinement import Target, refine
from seasim.reduction.gramians import System


def refined(system: System, target: Target) -> Oscillators:
    """One oscillator for each pair of the system's poles, then least squares on them all."""
    if not len(system.A):
        return Oscillators.none(len(system.C))
    poles, shapes = np.linalg.eig(system.A)
    poles = poles.astype(complex)
    residues = np.einsum("ik,kj->kij", system.C @ shapes, np.linalg.solve(shapes, system.B))
    real = np.flatnonzero(poles.imag == 0)
    real = real[np.argsort(poles[real].real)]
    # Two real poles become one critically damped pair between them.
    pairs = [(poles[k], 2 * residues[k].real) for k in np.flatnonzero(poles.imag > 0)]
    for two in real.reshape(-1, 2):
        pairs.append(
            (np.sqrt(poles[two].prod().real) * (-0.95 + 0.3j), residues[two].real.sum(axis=0))
        )
    model = Oscillators.none(len(system.C))
    for pole, residue in pairs:
        pole = target.limits.nearest_allowed(np.array([pole]))[0]
        values, vectors = np.linalg.eigh(residue + residue.T)
        strength = max(values[-1], 0.1 * abs(values[0])) / 2
        model = model.with_oscillator(abs(pole), -2 * pole.real, vectors[:, -1] * np.sqrt(strength))
    return refine(target, model, 80 if model.parameters().size < 300 else 25, 1e-3)
