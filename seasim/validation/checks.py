"""`validate`: run every check, and turn each into a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seasim.arrays import Array, diagonals, positive
from seasim.hydro import Finding
from seasim.hydro.plausibility import implausible
from seasim.simulation import Vessel
from seasim.simulation.run import Run
from seasim.simulation.stability import check_static_stability
from seasim.simulation.start import meeting
from seasim.simulation.theory_limits.breach import Breach
from seasim.simulation.theory_limits.hull import hull_breaches
from seasim.threads import one_blas_thread
from seasim.validation.model import MOTION_LIMITS, model_verdicts
from seasim.validation.modes import Mode, clear_of_light_modes, natural_modes
from seasim.validation.omissions import Omission, omission_verdicts, omissions
from seasim.validation.responses import ForceToMotion, force_to_motion, judged_samples
from seasim.validation.time_domain import (
    EngineComparison,
    RaoComparison,
    compare_engines,
    compare_raos,
)
from seasim.validation.under_way import under_way_verdicts
from seasim.validation.verdict import Status, Verdict, graded, worst
from seasim.waves import Jonswap, Sea

_LIMITS = "Limits of the theory"
_WITHOUT_DATA = "Damping", "Stability"  # the others hold a model against the data
_REFIT = "Fit with a smaller tol, or a band that ends nearer the waves"
_LONGEST_COMPARISON = 150  # peak periods


@dataclass(frozen=True, eq=False)
class Validation:
    """The verdicts, and the curves behind them. A check that does not apply is None.

    `omissions` say what a run of this vessel in this sea leaves out.
    """

    verdicts: tuple[Verdict, ...]
    modes: tuple[Mode, ...]
    force_to_motion: ForceToMotion | None
    raos: RaoComparison | None
    engines: EngineComparison | None
    omissions: tuple[Omission, ...] = ()

    @property
    def status(self) -> Status:
        """The worst of the verdicts."""
        return worst(self.verdicts)

    @property
    def passed(self) -> bool:
        """Whether no check failed; some may warn."""
        return self.status != "fail"


def validate(
    vessel: Vessel,
    sea: Sea | None = None,
    *,
    duration: float | None = None,
    initial_position: Any = None,
    memory: float | None = None,
    left_out: Sequence[Omission] = (),
    initial_velocity: Any = None,
    initial_joints: Any = None,
) -> Validation:
    """Check how far the motions of `vessel` can be trusted.

    The engines are compared in `sea` and from the start that `simulate` would take, for `duration`
    seconds but at most 150 wave periods. Given neither, an oblique irregular sea suits the data.
    `memory` (s) goes to the convolution. `left_out` joins what is found to be left out.
    """
    vessel, sea = meeting(vessel, sea)
    check_static_stability(vessel)
    start = {"initial_velocity": initial_velocity, "initial_joints": initial_joints}
    start = {key: value for key, value in start.items() if value is not None}
    start |= {"initial_position": initial_position} if np.any(initial_position) else {}
    if vessel.hydro.speed:
        found = Validation(
            tuple(under_way_verdicts(vessel.linearised(), sea)), (), None, None, None
        )
    else:
        found = _at_rest(vessel, sea, duration, start, memory)
    breaches: list[Breach] | None  # None if no motion was tried, and the hull is sound
    if found.engines and (sea is not None or start):
        breaches = list(found.engines.breaches)
    elif found.passed and sea is not None:
        longest = sea.record_length(_LONGEST_COMPARISON)
        trial = Run(vessel, sea, min(duration or longest, longest), **start)
        trial.whole()
        breaches = trial.breaches
    else:
        breaches = list(hull_breaches(vessel)) or None
    left_out = sorted([*left_out, *omissions(vessel, sea)], key=lambda each: not each.serious)
    slips = [finding for finding in implausible(vessel.hydro) if finding.serious]
    verdicts = (
        *(finding_verdicts(slips) if slips else ()),
        *(each for each in found.verdicts if vessel.solver_data or each.name in _WITHOUT_DATA),
        *omission_verdicts(left_out),
    )
    found = replace(found, verdicts=verdicts, omissions=tuple(left_out))
    return found if breaches is None else with_breaches(found, breaches)


def with_breaches(validation: Validation, breaches: Sequence[Breach]) -> Validation:
    """With the verdicts on the theory's limits, in place of any from a shorter run."""
    limits = [
        Verdict(_LIMITS, "fail" if found.impossible else "warn", found.finding, found.advice)
        for found in breaches
    ] or [
        Verdict(_LIMITS, "pass", "The hull is plausible, and the waves and the motions are small.")
    ]
    others = [verdict for verdict in validation.verdicts if verdict.name != _LIMITS]
    return replace(validation, verdicts=(*others, *limits))


def _at_rest(
    whole: Vessel,
    sea: Sea | None,
    duration: float | None,
    start: dict[str, Any],
    memory: float | None,
) -> Validation:
    vessel = whole.linearised()
    with one_blas_thread():
        modes = natural_modes(vessel)
        response = force_to_motion(vessel)
        moved = _force_to_motion_verdict(vessel, response, modes)
        verdicts = [*model_verdicts(vessel.radiation, vessel.hydro, moved.value), moved]
        verdicts += _mode_verdicts(modes, _damped_by_drag(whole))
        raos = engines = None
        if vessel.grows and whole.large_yaw and vessel.radiation.certificate.passive:
            finding = "Under its steady loads alone the hull does not hold a heading, but swings."
            advice = "That may be real fishtailing. Check the drag in yaw, and the turret's place."
            verdicts.append(Verdict("Stability", "warn", finding, advice))
            return Validation(tuple(verdicts), tuple(modes), response, None, None)
        if vessel.grows:
            advice = "Use a passive model, and check the signs of the extra damping and stiffness."
            if not whole.is_linear and vessel.radiation.certificate.passive:
                advice = "Drag may hold it to a small size. If not, check the signs of the loads."
            status: Status = "fail" if whole.is_linear else "warn"  # its forces may hold it
            verdicts.append(Verdict("Stability", status, "A small motion grows.", advice))
            return Validation(tuple(verdicts), tuple(modes), response, None, None)
        probe = sea or probing_sea(vessel)
        if probe is not None:
            raos = compare_raos(vessel, probe.heading)
            verdicts.append(_rao_verdict(vessel, raos, modes))
        if sea is None and not start:
            sea, duration = probe, None
            if probe is None:
                push = (np.diag(vessel.restoring) > 0) * vessel.weights
                start = {"initial_position": vessel.inverse(vessel.positive_mass) @ push}
        if sea is not None or modes:
            longest = (
                sea.record_length(_LONGEST_COMPARISON)
                if sea
                else 10 * max(mode.period for mode in modes)
            )
            duration = longest if duration is None else min(positive("duration", duration), longest)
            engines = compare_engines(whole, sea, duration, start, memory)
            verdicts.append(_engine_verdict(vessel, engines, modes))
    return Validation(tuple(verdicts), tuple(modes), response, raos, engines)


def probing_sea(vessel: Vessel) -> Jonswap | None:
    """A sea that moves every degree of freedom and lies inside the data, if it has waves."""
    hydro = vessel.hydro
    if hydro.headings is None or hydro.excitation is None:
        return None
    samples = judged_samples(vessel)
    strongest = np.median(hydro.omega[samples][diagonals(hydro.damping[samples]).argmax(axis=0)])
    peak = max(min(0.8 * strongest, hydro.omega[-1] / 3), 1.3 * hydro.omega[0])
    if peak > hydro.omega[-1] / 1.6:
        return None
    heading = hydro.headings[np.abs((hydro.headings - 150 + 180) % 360 - 180).argmin()]
    tp = float(f"{2 * np.pi / peak:.2g}")
    return Jonswap(hs=float(f"{tp**2 / 40:.1g}"), tp=tp, heading=float(heading))


def finding_verdicts(findings: Sequence[Finding]) -> list[Verdict]:
    """A verdict for each finding about the data, or one that says there is none."""
    names = {"added-mass-inf": "Doubtful A∞"}
    verdicts = [
        Verdict(
            names.get(found.kind, found.kind.replace("-", " ").capitalize()),
            "fail" if found.serious else "warn",
            found.problem,
            found.remedy,
            found.size,
        )
        for found in findings
    ]
    return verdicts or [Verdict("Data", "pass", "Nothing doubtful was found.")]


def _largest(vessel: Vessel, errors: Array) -> tuple[float, str]:
    return float(errors.max()), vessel.dofs[errors.argmax()]


def _force_to_motion_verdict(vessel: Vessel, response: ForceToMotion, modes: list[Mode]) -> Verdict:
    judged = clear_of_light_modes(response.omega, modes)
    displacement, velocity = (
        response.errors(vessel.positive_mass, judged, velocity=flag) for flag in (False, True)
    )
    error, name = _largest(vessel, np.maximum(displacement, velocity))
    finding = (
        f"Displacement within {displacement.max():.2%} and velocity within {velocity.max():.2%} "
        f"of the data; worst in {name}."
    )
    return graded("Force to motion", error, MOTION_LIMITS, finding, f"{_REFIT}.")


def _damped_by_drag(vessel: Vessel) -> set[str]:
    damped = np.zeros(vessel.n, dtype=bool)
    for description in vessel.descriptions.values():
        damped[list(description.damps)] = True
    moved = vessel.free != 0  # joined bodies share their drag
    dragged = moved[damped].any(axis=0)
    return {name for name, own in zip(vessel.dofs, moved, strict=True) if (own & dragged).any()}


def _mode_verdicts(modes: list[Mode], dragged: set[str]) -> list[Verdict]:
    if not modes:
        return []
    error, name = max((abs(mode.model_period / mode.period - 1), mode.name) for mode in modes)
    finding = f"Within {error:.2%} of the data; worst in {name}."
    periods = graded("Natural periods", error, (0.01, 0.05), finding, f"{_REFIT}.")
    least = min(modes, key=lambda mode: mode.damping_ratio)
    finding = f"The least is {least.damping_ratio:.1%} of critical, in {least.name}."
    finding += " Quadratic drag adds to it." * (least.name in dragged)
    damping = Verdict("Damping", "pass", finding, value=least.damping_ratio)
    if light := [mode for mode in modes if mode.lightly_damped and mode.name not in dragged]:
        listed = ", ".join(f"{m.name} ({m.period:.3g} s, {m.damping_ratio:z.2%})" for m in light)
        damping = replace(
            damping,
            status="warn",
            finding=f"Almost nothing damps {listed}.",
            advice="The height of such a resonance means nothing without viscous damping: add it "
            "with extra_damping or drag. The other checks leave these peaks out.",
        )
    return [periods, damping]


def _rao_verdict(vessel: Vessel, raos: RaoComparison, modes: list[Mode]) -> Verdict:
    error, name = _largest(
        vessel, raos.errors(vessel.positive_mass, clear_of_light_modes(raos.omega, modes))
    )
    finding = (
        f"Time series within {error:.2%} of the frequency domain at heading {raos.heading:g}°; "
        f"worst in {name}."
    )
    return graded("RAOs", error, MOTION_LIMITS, finding, f"{_REFIT}.")


def _engine_verdict(vessel: Vessel, engines: EngineComparison, modes: list[Mode]) -> Verdict:
    error, name = _largest(vessel, engines.errors)
    finding = f"State space within {error:.2%} RMS of the convolution; worst in {name}."
    advice = f"{_REFIT}. If memory is set, lengthen it."
    verdict = graded("Engines", error, MOTION_LIMITS, finding, advice)
    if verdict.status != "pass" and any(mode.lightly_damped for mode in modes):
        advice = "A resonance with almost no damping magnifies any difference. Add viscous damping."
        return replace(verdict, status="warn", advice=advice)
    return verdict
