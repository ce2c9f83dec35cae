"""What is wrong with the coefficients, in words that a user can act on."""

from collections.abc import Iterator

import numpy as np
import scipy

from seasim.arrays import Array, Band, diagonals, runs, symmetric_part
from seasim.hydro.data import HydroData
from seasim.hydro.dofs import motion_of
from seasim.hydro.finding import Finding
from seasim.hydro.ogilvie import Kernel, retardation_kernel
from seasim.hydro.plausibility import implausible
from seasim.hydro.quality import last_connected, quality, usable_samples
from seasim.hydro.scaling import scaled

_NOTICEABLE = 0.02  # of the peak


def check(hydro: HydroData) -> list[Finding]:
    """Everything that is doubtful about the coefficients, at every frequency."""
    hydro.check_at_rest()
    return [*implausible(hydro), *diagnose(hydro), *_static_instability(hydro)]


def diagnose(hydro: HydroData, band: Band | None = None) -> list[Finding]:
    """What bears on a model of `band` (rad/s; by default all). A run tests stability itself."""
    band = hydro.checked_band((0.0, np.inf) if band is None else band)
    findings = list(_hydrostatics(hydro))
    if quality(hydro).factor.any():
        for test in _untrusted_top, _negative_damping, _spikes, _asymmetry, _coarse, _missing_tail:
            findings += test(hydro, band)
        if hydro.in_band(quality(hydro).band).sum() >= 8:
            kernel = retardation_kernel(hydro)
            findings += [*_causality(hydro, band, kernel), *_doubtful_added_mass_inf(hydro, kernel)]
    return findings


def _span(low: float, high: float) -> str:
    return f"at {low:.3g} rad/s" if low == high else f"from {low:.3g} to {high:.3g} rad/s"


def _untrusted_top(hydro: HydroData, band: Band) -> Iterator[Finding]:
    judged = quality(hydro)
    top, end = judged.band[1], float(hydro.omega[-1])
    if top == end or band[1] < top:
        return
    if top == hydro.omega[last_connected(hydro.omega)]:
        problem = (
            f"Only lone samples lie above {top:.3g} rad/s (to {end:.3g}), too far apart to fit."
        )
        remedy = "They are left out of the trusted band. Solve the frequencies between to use them."
        yield Finding("untrusted-band", (), (top, end), end / top - 1, problem, remedy)
        return
    remedy = "It is left out. A finer mesh with a lid would extend the range."
    if hydro.omega[hydro.in_band(band)][-1] > top:
        remedy = f"Fit below {top:.3g} rad/s, or solve again with a finer mesh and a lid."
    problem = f"The data is rough or its damping negative above {top:.3g} rad/s (to {end:.3g})."
    size = float(judged.negative[hydro.omega > top].max())
    yield Finding("untrusted-band", (), (top, end), size, problem, remedy)


def _negative_damping(hydro: HydroData, band: Band) -> Iterator[Finding]:
    judged = quality(hydro)
    damping = scaled(symmetric_part(hydro.damping), judged.factor)
    stretches: dict[tuple[str, ...], list[tuple[int, int, int]]] = {}
    for first, last in runs((judged.negative > _NOTICEABLE / 2) & hydro.in_band(band)):
        worst = first + int(judged.negative[first : last + 1].argmax())
        if judged.negative[worst] > _NOTICEABLE:
            names = tuple(hydro.dofs[k] for k in _culprits(damping[worst]))
            stretches.setdefault(names, []).append((first, last, worst))
    for names, found in stretches.items():
        low, high = float(hydro.omega[found[0][0]]), float(hydro.omega[found[-1][1]])
        counted = np.where(np.isin(hydro.dofs, names), judged.per_peak, judged.factor)
        deepest = symmetric_part(hydro.damping[[worst for *_, worst in found]])
        size = float(-np.linalg.eigvalsh(scaled(deepest, counted)).min())
        subject = f"The damping of {names[0]} is negative"
        if len(names) > 1:
            subject = f"The coupled damping of {' and '.join(names)} is negative"
        places = "in places " if len(found) > 1 else ""
        yield Finding(
            "negative-damping",
            names,
            (low, high),
            size,
            f"{subject} {places}{_span(low, high)}, down to −{size:.0%} of its peak.",
            "A passive model cannot follow it and differs by that much there. Refine the mesh if "
            "waves reach this band.",
        )


def _culprits(damping: Array) -> list[int]:
    """The degree of freedom whose own damping is negative, or else the pair that is together."""
    values, vectors = np.linalg.eigh(damping)
    if np.diag(damping).min() < values[0] / 2:
        return [int(np.diag(damping).argmin())]
    return sorted(np.argsort(-np.abs(vectors[:, 0]))[:2].tolist())


def _spikes(hydro: HydroData, band: Band) -> Iterator[Finding]:
    inside = hydro.in_band(band)
    spikes = [spike for spike in quality(hydro).spikes if inside[spike.sample]]
    for entry in dict.fromkeys((spike.row, spike.column) for spike in spikes):
        own = [spike for spike in spikes if (spike.row, spike.column) == entry]
        names = tuple(dict.fromkeys(hydro.dofs[k] for k in entry))
        omega = [float(hydro.omega[spike.sample]) for spike in own]
        largest = sorted(sorted(own, key=lambda spike: -spike.size)[:6], key=lambda s: s.sample)
        listed = ", ".join(f"{hydro.omega[spike.sample]:.3g}" for spike in largest)
        more = f" and {len(own) - len(largest)} more" if len(own) > len(largest) else ""
        held = quality(hydro).factor[list(entry)] / quality(hydro).per_peak[list(entry)]
        size = max(spike.size for spike in own) / float(held.prod())
        yield Finding(
            "spike",
            names,
            (omega[0], omega[-1]),
            size,
            f"The coefficients of {'-'.join(names)} have a spike at {listed} rad/s{more}, of up "
            f"to {size:.0%} of the peak damping: probably an irregular frequency.",
            "Such samples are distrusted and left out. A lid in the solver removes them.",
        )


def _asymmetry(hydro: HydroData, band: Band) -> Iterator[Finding]:
    judged = quality(hydro)
    inside = hydro.in_band(band) & hydro.in_band(judged.band) & judged.trusted
    response = scaled(hydro.radiation_response(np.zeros(1))[inside], judged.factor)
    gap = np.abs(response - response.swapaxes(1, 2))
    # Against the whole impedance, since a large added mass has a large error to match.
    own = np.sqrt(np.maximum(np.abs(diagonals(response)), 1.0))
    gap /= own[:, :, None] * own[:, None, :]
    if gap.max(initial=0) > 2.5 * _NOTICEABLE:
        _, i, j = np.unravel_index(gap.argmax(), gap.shape)
        where = hydro.omega[inside][gap[:, i, j] > gap.max() / 2]
        yield Finding(
            "asymmetry",
            (hydro.dofs[i], hydro.dofs[j]),
            (float(where[0]), float(where[-1])),
            float(gap.max()),
            f"The coupling of {hydro.dofs[i]} and {hydro.dofs[j]} differs between its two "
            f"directions by up to {gap.max():.0%} of their own terms "
            f"{_span(where[0], where[-1])}.",
            "At rest they must be equal, so their mean is used. A finer mesh brings them together.",
        )


def _missing_tail(hydro: HydroData, band: Band) -> Iterator[Finding]:
    judged = quality(hydro)
    if band[1] < hydro.omega[-1] or judged.band[1] < hydro.omega[-1]:
        return
    level = np.median(diagonals(hydro.damping)[-3:], axis=0) * judged.factor**2
    level = np.minimum(level, np.diag(hydro.damping[-1]) * judged.factor**2)
    if level.max() > 0.45:
        names = tuple(hydro.dofs[k] for k in np.flatnonzero(level > 0.45))
        end, size = float(hydro.omega[-1]), float(level.max())
        yield Finding(
            "missing-tail",
            names,
            (end, np.inf),
            size,
            f"The tail of the damping is missing: at the last frequency, {end:.3g} rad/s, that "
            f"of {', '.join(names)} is still up to {size:.0%} of its peak.",
            f"Extend the solver run to about {end * np.sqrt(size / 0.15):.2g} rad/s.",
        )


def _coarse(hydro: HydroData, band: Band) -> Iterator[Finding]:
    judged = quality(hydro)
    usable = judged.trusted & hydro.in_band(band) & hydro.in_band(judged.band)
    omega, damping = hydro.omega[usable], diagonals(hydro.damping[usable])
    peak = np.abs(damping).max(axis=0, initial=1e-300)
    jumps = np.abs(np.diff(damping, axis=0)) / peak * (judged.factor > 0)
    if jumps.max(initial=0) > 0.5:
        k, dof = np.unravel_index(jumps.argmax(), jumps.shape)
        low, high = float(omega[k]), float(omega[k + 1])
        yield Finding(
            "coarse-sampling",
            (hydro.dofs[dof],),
            (low, high),
            float(jumps.max()),
            f"The damping of {hydro.dofs[dof]} changes by {jumps.max():.0%} of its peak between "
            f"neighbouring samples, {_span(low, high)}.",
            f"Solve about every {(high - low) * 0.15 / jumps.max():.1g} rad/s there.",
        )


def _causality(hydro: HydroData, band: Band, kernel: Kernel) -> Iterator[Finding]:
    """The damping fixes the added mass, but for a constant (Kramers and Kronig)."""
    judged = quality(hydro)
    # Near the top, the comparison would mostly measure the guessed tail.
    usable = judged.trusted & hydro.in_band(band) & (hydro.omega < 0.7 * judged.band[1])
    if usable.sum() < 5:
        return
    omega = hydro.omega[usable]
    implied = -kernel.dt * np.sin(np.outer(omega, kernel.time)) @ diagonals(kernel.values)
    stated = omega[:, None] * (diagonals(hydro.added_mass[usable]) - np.diag(kernel.added_mass_inf))
    gap = scipy.ndimage.median_filter(
        np.abs(stated - implied) * judged.factor**2, size=(5, 1), mode="mirror"
    )
    if gap.max() > 0.15:
        dof = int(gap.max(axis=0).argmax())
        where = omega[gap[:, dof] > gap.max() / 2]
        yield Finding(
            "causality",
            (hydro.dofs[dof],),
            (float(where[0]), float(where[-1])),
            float(gap.max()),
            f"The added mass of {hydro.dofs[dof]} does not match its damping "
            f"{_span(where[0], where[-1])}: they break causality by {gap.max():.0%} of the peak.",
            "No model can follow both. Check the units, the scaling of the damping, and the mesh.",
        )


def _hydrostatics(hydro: HydroData) -> Iterator[Finding]:
    """In long waves the heave force tends to the heave stiffness."""
    if hydro.excitation is None or hydro.stiffness is None or hydro.omega.size < 2:
        return
    for k in (k for k, name in enumerate(hydro.dofs) if motion_of(name) == "heave"):
        first, second = np.abs(hydro.excitation[:2, 0, k])
        limit = first + (first - second) / ((hydro.omega[1] / hydro.omega[0]) ** 2 - 1)
        stated = hydro.stiffness[k, k]
        if abs(limit - first) < 0.05 * first and abs(stated - limit) > 0.07 * limit:
            yield Finding(
                "hydrostatics",
                (hydro.dofs[k],),
                None,
                float(abs(stated / limit - 1)),
                f"The hydrostatic stiffness of {hydro.dofs[k]} is {stated:.4g} N/m, but the force "
                f"of long waves implies {limit:.4g}.",
                "Compute the hydrostatics for this body alone, with the same mesh and density.",
            )


def _static_instability(hydro: HydroData) -> Iterator[Finding]:
    if hydro.stiffness is None:
        return
    restoring = hydro.stiffness + (0 if hydro.extra_stiffness is None else hydro.extra_stiffness)
    # A motion that feels no restoring force cannot run away, whatever it does to the others.
    restoring = restoring * np.any(restoring, axis=1)
    inertia = np.abs(np.diag(hydro.added_mass[0] + (0 if hydro.mass is None else hydro.mass)))
    unit = symmetric_part(scaled(restoring, np.maximum(inertia, 1e-6 * inertia.max()) ** -0.5))
    values, vectors = np.linalg.eigh(unit)
    noise = 1e-4 * np.abs(values).max()
    if values[0] < -noise:
        own = np.flatnonzero(np.diag(unit) < -noise).tolist()
        culprits = own or sorted(np.argsort(-np.abs(vectors[:, 0]))[:2].tolist())
        names = tuple(hydro.dofs[k] for k in culprits)
        listed = ", ".join(f"{restoring[k, k]:.4g}" for k in culprits)
        yield Finding(
            "static-instability",
            names,
            None,
            float(-values[0] / np.abs(values).max()),
            f"The hydrostatics are statically unstable in {' and '.join(names)}, where the "
            f"stiffness is {listed} in SI units.",
            "If they leave out the weight, as files made for OpenFAST do, set add_weight. "
            "Otherwise check the centre of gravity, or add the mooring.",
        )


def _doubtful_added_mass_inf(hydro: HydroData, kernel: Kernel) -> Iterator[Finding]:
    judged = quality(hydro)
    if hydro.added_mass_inf is None:
        return
    stated = np.diag(hydro.added_mass_inf)
    estimate = np.diag(kernel.added_mass_inf)
    usable = usable_samples(hydro, judged.band)
    # The estimate rests on a guessed tail; a third of that tail's share is its uncertainty.
    doubt = 2 / np.pi * np.abs(np.diag(hydro.damping[usable][-1])) / hydro.omega[usable][-1] / 3
    gap = np.abs(stated - estimate)
    doubtful = (judged.factor > 0) & (gap > 0.025 * np.abs(estimate)) & (gap > doubt)
    if doubtful.any():
        relative = np.where(doubtful, gap / np.maximum(np.abs(estimate), 1e-300), 0.0)
        k = int(relative.argmax())
        yield Finding(
            "added-mass-inf",
            tuple(hydro.dofs[k] for k in np.flatnonzero(doubtful)),
            None,
            float(relative[k]),
            f"The stated infinite-frequency added mass of {hydro.dofs[k]}, {stated[k]:.4g}, is "
            f"{relative[k]:.1%} from the {estimate[k]:.4g} that the damping implies.",
            "Let the fit estimate it, or check the mesh at the waterline.",
        )
