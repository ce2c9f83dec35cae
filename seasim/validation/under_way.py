"""The checks of a vessel at forward speed."""

import numpy as np

from seasim.hydro.dispersion import encounter_frequency
from seasim.hydro.excitation import excitation_from
from seasim.seakeeping.ship import coefficients_at
from seasim.simulation import Vessel
from seasim.simulation.model.course_keeping import is_felt
from seasim.validation.verdict import Verdict, graded
from seasim.waves import Sea, SpectralSea


def under_way_verdicts(vessel: Vessel, sea: Sea | None) -> list[Verdict]:
    """No passivity protects this model, so the closed loop's poles are checked instead."""
    poles = vessel.eigen[0]
    stability = Verdict("Stability", "pass", "Every pole of the closed loop decays.")
    if poles.real.max() > 1e-6 * np.abs(poles).max():
        stability = Verdict(
            "Stability", "fail", "A motion grows.", "Add damping, or lock that motion."
        )
    error = vessel.radiation.error or 0.0
    finding = f"{error:.2%} of the whole impedance, with {vessel.radiation.states} states."
    advice = "The added mass and the damping at speed do not quite match. Treat motions with care."
    verdicts = [stability, graded("Fit", error, (0.05, 0.2), finding, advice)]
    hydro = vessel.hydro
    if sea is None or not isinstance(sea.parts[0], SpectralSea):
        return verdicts
    met = encounter_frequency(hydro.omega, sea.heading, hydro.speed, hydro.g, hydro.water_depth)
    force = excitation_from(hydro, sea.heading)
    s, weight = (
        1j * np.where(met == 0, 1e-9, met)[:, None, None],
        sea.parts[0].spectrum(hydro.omega) * np.gradient(hydro.omega),
    )
    fitted = (
        s**2 * vessel.inertia
        + s * (vessel.damping + vessel.radiation.response(s.imag.ravel()))
        + vessel.restoring
    )
    A, B = coefficients_at(hydro, met)
    A = A + vessel.extra_added_mass
    own = vessel.restoring - vessel.speed_stiffness
    stated = s**2 * (vessel.mass + A) + s * (B + vessel.damping - vessel.speed_damping) + own
    ours, theirs = (np.einsum("fij,fj->fi", vessel.inverse(z), force) for z in (fitted, stated))
    gap, size = (
        np.sqrt(weight @ np.abs(x) ** 2 * vessel.weights**2) for x in (ours - theirs, theirs)
    )
    errors = gap / np.maximum(size, 0.05 * size.max())
    finding = (
        f"Motions in this sea within {errors.max():.1%} RMS of the frequency domain; "
        f"worst in {vessel.dofs[errors.argmax()]}."
    )
    # Near the hold's own frequency, the data says little and a small error is magnified.
    limits = 0.1, np.inf if is_felt(vessel.course_frequency, met, weight) else 0.25
    return [*verdicts, graded("RAOs", errors.max(), limits, finding, advice)]
