"""A ship's responses to waves at one speed and heading, and their low-order models."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from seasim.arrays import Array, Band, square_matrix
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.dispersion import encounter_frequency
from seasim.hydro.dofs import mirror_signs
from seasim.hydro.excitation import excitation_from
from seasim.hydro.rigid_body import checked_mass
from seasim.seakeeping.cascade import fit_cascade
from seasim.seakeeping.transfer import TransferFunction, fit_transfer

# Of the same force in the heading that excites it most. Less is mostly the mesh's own asymmetry.
_UNEXCITED = 1e-2


def coefficients_at(hydro: HydroData, omega: Array) -> tuple[Array, Array]:
    """The added mass and damping, each (len(omega), n, n); outside the data, its end values."""
    both = CubicSpline(hydro.omega, np.stack([hydro.added_mass, hydro.damping], axis=1))
    values = both(np.clip(np.abs(omega), hydro.omega[0], hydro.omega[-1]))
    return values[:, 0], values[:, 1]


def wave_responses(
    hydro: HydroData, heading: float, *, stored: bool = True, extra_damping: Any = None
) -> tuple[Array, Array, Array]:
    """At each wave frequency of the data: the encounter frequency, the force and the motion.

    The last two are (nf, n) complex. The motion is the solver's own if it gave one, `stored` is
    true and no `extra_damping` is given. Otherwise it is solved with the coefficients
    at the encounter frequency.
    """
    met = encounter_frequency(hydro.omega, heading, hydro.speed, hydro.g, hydro.water_depth)
    force = excitation_from(hydro, heading)
    if stored and hydro.raos is not None and extra_damping is None:
        return met, force, excitation_from(hydro, heading, of="raos")
    if hydro.stiffness is None:
        raise InputError(
            f"There are no RAOs in {hydro.label}, and no hydrostatics to compute them."
        )
    extra_damping = hydro.extra_damping if extra_damping is None else extra_damping
    stiffness = hydro.stiffness + (0 if hydro.extra_stiffness is None else hydro.extra_stiffness)
    damping = 0 if extra_damping is None else square_matrix("extra_damping", extra_damping, hydro.n)
    # A free motion has no static response, so the frequency is kept off zero.
    s = (
        1j
        * np.where(np.abs(met) < 1e-6 * hydro.omega[0], 1e-6 * hydro.omega[0], met)[:, None, None]
    )
    A, B = coefficients_at(hydro, met)
    dynamic = s**2 * (checked_mass(hydro, None) + A) + s * (B + damping) + stiffness
    return met, force, np.linalg.solve(dynamic, force[..., None])[..., 0]


def default_band(hydro: HydroData) -> Band:
    """The wave frequencies over which heave falls from following the wave to almost nothing."""
    if "heave" not in hydro.dofs or mirror_signs(hydro.dofs) is None:
        raise InputError(
            f"Seakeeping needs the heave of one rigid ship, which {hydro.label} lacks."
        )
    heave = np.abs(wave_responses(hydro, 90.0)[2][:, hydro.dofs.index("heave")])
    resonance = hydro.omega[heave.argmax()]
    return 0.45 * resonance, 1.4 * resonance


@dataclass(frozen=True, eq=False)
class MotionModels:
    """The three models of one motion at one speed (m/s) and heading (degrees), and their data.

    `encounter` is (nf,) rad/s; `force` and `motion` are per metre of wave amplitude, in SI units.
    """

    dof: str
    speed: float
    heading: float
    encounter: Array
    force: Array
    motion: Array
    wave_to_force: TransferFunction
    wave_to_motion: TransferFunction
    force_to_motion: TransferFunction


def ship_models(
    hydro: HydroData,
    heading: float,
    *,
    band: Band | None = None,
    order: int = 6,
    way: str = "simultaneous",
    extra_damping: Any = None,
) -> list[MotionModels]:
    """Heave, pitch and roll, as far as the heading excites them. `band` is in wave frequency.

    As the waves lengthen, heave tends to 1, and pitch, roll and their moments to 0.
    """
    inside = hydro.in_band(hydro.checked_band(default_band(hydro) if band is None else band))
    met, forces, motions = (
        x[inside] for x in wave_responses(hydro, heading, extra_damping=extra_damping)
    )
    if met.min() <= 0 or np.any(np.diff(met) <= 0):
        raise InputError(
            f"At {hydro.speed:.3g} m/s and heading {heading:g}° the encounter frequency falls or "
            "passes zero within the band, so several waves share one frequency and there is no "
            "transfer function. Choose a heading from 90° to 270°, or use simulate."
        )
    assert hydro.excitation is not None
    models = []
    for dof in (name for name in ("heave", "pitch", "roll") if name in hydro.dofs):
        k = hydro.dofs.index(dof)
        force, motion = forces[:, k], motions[:, k]
        if np.abs(force).max() > _UNEXCITED * np.abs(hydro.excitation[..., k]).max():
            direct = fit_transfer(met, motion, order, dc_gain=float(dof == "heave"), advance="auto")
            first, second = fit_cascade(
                met, force, motion, order=order, way=way, dc_gain=None if dof == "heave" else 0.0
            )
            models.append(
                MotionModels(dof, hydro.speed, heading, met, force, motion, first, direct, second)
            )
    return models
