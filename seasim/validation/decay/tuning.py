"""The damping to give a model, so that it decays as a record does."""

import json
import re
from dataclasses import dataclass, replace

import numpy as np

from seasim.arrays import Array, positive
from seasim.errors import InputError, warn
from seasim.hydro.dofs import index_of
from seasim.simulation import Vessel
from seasim.simulation.forces import QuadraticDrag
from seasim.validation.decay.analysis import DOUBTFUL, Decay
from seasim.validation.decay.matching import match_decay

_PERIOD_TOLERANCE = 0.03


@dataclass(frozen=True)
class Tuning:
    """Damping for one motion, in SI units. It replaces what the scenario has for that motion.

    Attributes
    ----------
    extra_damping : N s/m or N m s/rad.
    drag : N s²/m² or N m s²/rad², the coefficient of `QuadraticDrag`.
    inertia : kg or kg m², with the added mass at the record's period.
    radiation_damping : at that period. It is no part of `extra_damping`.
    model_period, misfit : the tuned vessel's period in s, and the share of the record that its
        decay leaves unexplained; None without a vessel.
    toml : the lines for a scenario, with the other motions' values as they were.
    """

    dof: str
    extra_damping: float
    drag: float
    inertia: float
    radiation_damping: float
    model_period: float | None
    misfit: float | None
    toml: str


def tune_damping(
    decay: Decay,
    vessel: Vessel | None = None,
    *,
    inertia: float | None = None,
    radiation_damping: float | None = None,
) -> Tuning:
    """The `extra_damping` and the drag coefficient that reproduce a `decay`.

    Parameters
    ----------
    decay : from `fit_decay`, with its `dof`.
    vessel : the model to tune.
    inertia, radiation_damping : instead of a vessel, the mass plus the added mass (kg or kg m²)
        and the damping to leave out (N s/m or N m s/rad), both at the natural period.

    Notes
    -----
    The vessel is released as the record was, and the two coefficients are fitted so that its
    simulated motion follows the record (the output-error method). So nothing that damps the model
    already is counted twice, be it radiation, members, lines or a take-off.
    """
    if not isinstance(decay, Decay) or not isinstance(vessel, Vessel | None):
        raise InputError("tune_damping needs what fit_decay gives, and then a Vessel.")
    if not decay.dof:
        raise InputError("the record does not name its motion. Give dof, such as heave or roll.")
    if vessel is not None and inertia is None and radiation_damping is None:
        return _of_vessel(decay, vessel)
    if vessel is not None or inertia is None:
        raise InputError("give either a vessel's model, or an inertia and its radiation damping.")
    inertia = positive("inertia", inertia)
    if radiation_damping is None:
        warn(
            "extra_damping includes the radiation damping, which a model would count again. Give "
            "the scenario instead of the inertia, or the radiation damping too."
        )
    radiation = positive("radiation_damping", radiation_damping or 0.0, or_zero=True)
    if (linear := inertia * decay.linear - radiation) < 0:
        warn(f"The radiation damping is {-linear:.3g} more than all the record's linear damping.")
    linear, drag = max(linear, 0.0), inertia * decay.quadratic
    text = _toml((decay.dof,), np.array([[linear]]), np.array([[drag]]), 0)
    return Tuning(decay.dof, linear, drag, inertia, radiation, None, None, text)


def _of_vessel(decay: Decay, vessel: Vessel) -> Tuning:
    k, omega = index_of(decay.dof, vessel.dofs, "dof"), 2 * np.pi / decay.period
    if np.abs(vessel.free[k]).max() < 1e-9:
        raise InputError(f"the model holds {decay.dof} fixed. Unlock it, or choose another dof.")
    memory = vessel.radiation.response(omega)[0]
    shape = vessel.inverse(vessel.inertia + memory.imag / omega)[:, k]
    inertia, shape = float(1 / shape[k]), shape / shape[k]
    radiation = float(shape @ memory.real @ shape)
    sizes = inertia * np.array([omega, 1 / abs(decay.amplitude)])
    guess = np.maximum([inertia * decay.linear - radiation, inertia * decay.quadratic], 0) / sizes
    match = match_decay(decay, lambda scaled: _with_damping(vessel, k, scaled * sizes), k, guess)
    period = decay.period * match.slowness
    if abs(match.slowness - 1) > _PERIOD_TOLERANCE:
        warn(
            f"The model's period is {period:.4g} s, and the record's {decay.period:.4g} s. Check "
            "the scale, the mass and the stiffness, and tune again. About "
            f"{inertia * omega**2 * (1 - match.slowness**-2):.3g} more extra_stiffness would match."
        )
    if match.overdamped:
        warn(
            "With no damping added, the model decays faster than the record. Check its mass, its "
            "radiation damping and its other forces."
        )
    elif match.misfit > DOUBTFUL:
        warn(
            f"The tuned model leaves {match.misfit:.0%} of the motion unexplained, so its damping "
            "is doubtful. Compare their decays."
        )
    linear, drag = (values := match.damping * sizes).tolist()
    tuned = _with_damping(vessel, k, values)
    text = _toml(vessel.dofs, tuned.extra_damping, _drag_of(tuned).matrix(vessel.n), k)
    return Tuning(decay.dof, linear, drag, inertia, radiation, period, match.misfit, text)


def _drag_of(vessel: Vessel) -> QuadraticDrag:
    """The one that a scenario's [drag] table gives, or would."""
    new = QuadraticDrag(np.zeros(vessel.n))
    own = (f for f in vessel.forces if isinstance(f, QuadraticDrag) and f.name == new.name)
    return next(own, new)


def _with_damping(vessel: Vessel, k: int, values: Array) -> Vessel:
    drag = _drag_of(vessel)
    linear, quadratic = np.array(vessel.extra_damping), np.array(drag.matrix(vessel.n))
    linear[k, k], quadratic[k, k] = values
    others = [force for force in vessel.forces if force is not drag]
    forces = *others, replace(drag, coefficients=quadratic)
    return vessel.changed(extra_damping=linear, forces=forces)


def _toml(dofs: tuple[str, ...], linear: Array, quadratic: Array, k: int) -> str:
    def written(matrix: Array) -> str:
        numbers = [[repr(float(x)) for x in row] for row in matrix]
        numbers[k][k] = repr(float(f"{matrix[k, k]:.5g}"))
        if np.any(matrix != np.diag(np.diag(matrix))):
            return "[\n" + "".join(f"    [{', '.join(row)}],\n" for row in numbers) + "]"
        keys = [
            dof if re.fullmatch(r"\w+", dof, re.A) else json.dumps(dof, ensure_ascii=False)
            for dof in dofs
        ]
        pairs = (f"{key} = {numbers[i][i]}" for i, key in enumerate(keys) if matrix[i, i] or i == k)
        return "{ " + ", ".join(pairs) + " }"

    return (
        f"[vessel]\nextra_damping = {written(linear)}\n\n"
        f"[drag]\ncoefficients = {written(quadratic)}\n"
    )
