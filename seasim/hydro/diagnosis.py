"""What is wrong with the coefficients, in words that a user can act on."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array, Band, diagonals, runs, symmetric_part
from seasim.hydro.data import HydroData
from seasim.hydro.ogilvie import retardation_kernel
from seasim.hydro.quality import quality, usable_samples
from seasim.hydro.scaling import scaled

_NOTICEABLE = 0.02  # of the peak


@dataclass(frozen=True)
class Finding:
    """One thing that is doubtful about the data.

    Attributes
    ----------
    kind : a short fixed name, such as ``negative-damping``.
    dofs : the degrees of freedom concerned.
    band : where, in rad/s; None if it does not depend on frequency.
    size : how large, as a fraction of the peak or of the stated value.
    problem, remedy : a sentence each.
    """

    kind: str
    dofs: tuple[str, ...]
    band: Band | None
    size: float
    problem: str
    remedy: str

    @property
    def message(self) -> str:
        return f"{self.problem} {self.remedy}"


def diagnose(hydro: HydroData, band: Band | None = None) -> list[Finding]:
    """What is doubtful about the added mass and damping in `band` (rad/s; default: all)."""
    band = hydro.checked_band((0.0, np.inf) if band is None else band)
    if not quality(hydro).factor.any():
        return []
    checks = (
        _untrusted_top,
        _negative_damping,
        _spikes,
        _asymmetry,
        _missing_tail,
        _doubtful_added_mass_inf,
    )
    return [finding for check in checks for finding in check(hydro, band)]


def _span(low: float, high: float) -> str:
    return f"at {low:.3g} rad/s" if low == high else f"from {low:.3g} to {high:.3g} rad/s"


def _untrusted_top(hydro: HydroData, band: Band) -> Iterator[Finding]:
    judged = quality(hydro)
    top, end = judged.band[1], float(hydro.omega[-1])
    if top == end or band[1] < top:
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
        size = float(max(judged.negative[worst] for *_, worst in found))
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
        size = max(spike.size for spike in own)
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


def _doubtful_added_mass_inf(hydro: HydroData, band: Band) -> Iterator[Finding]:
    judged = quality(hydro)
    if hydro.added_mass_inf is None or hydro.in_band(judged.band).sum() < 8:
        return
    stated = np.diag(hydro.added_mass_inf)
    estimate = np.diag(retardation_kernel(hydro).added_mass_inf)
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
