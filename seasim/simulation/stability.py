"""Explain, before a run, why a vessel's motion would grow without bound."""

import numpy as np

from seasim.errors import DivergenceError, InputError
from seasim.hydro.dofs import motion_of
from seasim.simulation.forces import CustomForce
from seasim.simulation.vessel import Vessel

_ROUNDING = 1e-8  # of the largest squared natural frequency


def check_static_stability(vessel: Vessel) -> None:
    if any(isinstance(force, CustomForce) for force in vessel.forces):
        return  # the user's function may be what holds it
    squares, shapes = vessel.static_modes
    noise = _ROUNDING * np.abs(squares).max()
    unstable = np.flatnonzero(squares < -noise)
    if not unstable.size:
        return
    # A mode may sway more than it rolls; the culprit is where its restoring does negative work.
    size = 1 / np.sqrt(np.diag(vessel.mass))
    modes = size[:, None] * shapes[:, unstable]
    work = (modes.conj() * (vessel.restoring @ modes)).real
    negative = np.flatnonzero(np.diag(vessel.restoring) * size**2 < -noise)
    culprits = sorted({*work.argmin(axis=0), *negative})
    names = [vessel.dofs[k] for k in culprits]
    values = ", ".join(f"{vessel.restoring[k, k]:.4g}" for k in culprits)
    remedy = "Check the signs and the couplings of the stiffness."
    if any(motion_of(name) in ("roll", "pitch") for name in names):
        remedy = (
            "If the hydrostatics leave out the weight, as files made for OpenFAST do, set "
            "add_weight to true. Otherwise lower the centre of gravity, or add mooring stiffness."
        )
    raise InputError(
        f"The vessel is statically unstable in {' and '.join(names)}: the restoring stiffness "
        f"({values} in SI units) pushes it away from rest, so a disturbance would double every "
        f"{np.log(2) / np.sqrt(-squares.min()):.2g} s. {remedy}"
    )


def check_dynamic_stability(vessel: Vessel, duration: float) -> None:
    """Refuse a run in which some motion would grow more than e-fold."""
    values, vectors = vessel.eigen
    k = values.real.argmax()
    # Rounding splits the double zero of a free motion by about √ε.
    if values[k].real * duration < 1 or values[k].real < 1e-6 * np.abs(values).max():
        return
    energy = np.diag(vessel.mass) * np.abs(vectors[vessel.n : 2 * vessel.n, k]) ** 2
    certificate = vessel.radiation.certificate
    cause = "Check the signs of extra_damping, and that the stiffness is symmetric."
    if vessel.hydro.speed:
        cause = "Under way nothing proves the fluid passive. Add damping, or lock that motion."
    elif not certificate.passive:
        cause = f"The radiation model is {certificate}. Use a passive one, as seasim.fit gives."
    raise DivergenceError(
        f"The run would diverge from the start: {vessel.dofs[energy.argmax()]} doubles every "
        f"{np.log(2) / values[k].real:.3g} s, at {abs(values[k].imag):.3g} rad/s. {cause}"
    )
