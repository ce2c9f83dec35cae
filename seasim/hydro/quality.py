"""Which samples of the coefficients can be trusted, judged from the data alone."""

from dataclasses import dataclass

import numpy as np
import scipy

from seasim.arrays import Array, Band, diagonals, symmetric_part
from seasim.hydro.data import HydroData
from seasim.hydro.dofs import rigid_bodies
from seasim.hydro.scaling import held_down, inverse_scale, roughness, scaled
from seasim.memo import once_for_each

# Sizes are fractions of the peak damping of the degrees of freedom concerned.
SPIKE = 0.04
NEGATIVE = 0.05
_TOLERABLE = 0.1
_GIANT = 20.0
_FAINT = 2e-4
_REACH = 3  # neighbours on each side that vouch for a sample


@dataclass(frozen=True)
class Spike:
    """One sample that leaves the curve of its neighbours in entry (row, column)."""

    sample: int
    row: int
    column: int
    size: float


@dataclass(frozen=True)
class Resonance:
    """A narrow pole: its frequency and decay rate in rad/s, and whether it adds damping."""

    omega: float
    decay: float
    adds_damping: bool


@dataclass(frozen=True, eq=False)
class Quality:
    """What is known of each sample.

    Attributes
    ----------
    factor : (n,) the scale of each motion: `per_peak`, but lower for one that hardly counts.
    per_peak : (n,) 1/√(peak damping), with spikes passed over; 0 where nothing radiates.
    negative : (nf,) how far the least eigenvalue of the scaled damping lies below zero.
    trusted : (nf,) False for a spike, or a short dip to clearly negative damping.
    band : the trusted band, in rad/s.
    faded : rad/s above which little is radiated; the top of the data if that is never so.
    """

    factor: Array
    per_peak: Array
    negative: Array
    spikes: tuple[Spike, ...]
    resonances: tuple[Resonance, ...]
    trusted: Array
    band: Band
    faded: float


def trusted_band(hydro: HydroData) -> Band:
    """The band, in rad/s, above which the solver's errors outweigh what its samples tell."""
    return quality(hydro).band


def default_fit_band(hydro: HydroData) -> Band:
    """The trusted band, less any faint tail: states spent there would not move the vessel."""
    return 0.0, min(trusted_band(hydro)[1], float(quality(hydro).faded))


def band_or_trusted(hydro: HydroData, band: Band | None) -> Band:
    return hydro.checked_band(trusted_band(hydro) if band is None else band)


def usable_samples(hydro: HydroData, band: Band) -> Array:
    """The samples in `band` that are trusted; all of them if too few would be left."""
    # Merged grids leave frequencies that differ only by rounding.
    inside = hydro.in_band(band) & (
        np.diff(hydro.omega, prepend=-np.inf) > 1e-6 * min(band[1], hydro.omega[-1])
    )
    usable = inside & quality(hydro).trusted
    return usable if usable.sum() >= max(4, inside.sum() // 2) else inside


@once_for_each
def quality(hydro: HydroData) -> Quality:
    """Judge the samples of `hydro`."""
    omega = hydro.omega
    damping = scipy.ndimage.median_filter(symmetric_part(hydro.damping), (3, 1, 1), mode="mirror")
    steady = diagonals(damping)
    factor = inverse_scale(omega, damping, hydro.dofs)
    # The yaw of a faceted body of revolution is the mesh's noise, and says nothing of the rest.
    peak = np.abs(steady).max(axis=0)
    for *_, roll, pitch, yaw in rigid_bodies(hydro.dofs).values():
        if peak[yaw] < _FAINT * min(peak[roll], peak[pitch]):
            factor[yaw] = 0.0
    per_peak, factor = factor, held_down(hydro, omega, damping, factor)
    response = hydro.radiation_response(np.median(hydro.added_mass, axis=0))
    response = scaled(symmetric_part(response), factor)
    negative = np.maximum(-np.linalg.eigvalsh(response.real)[:, 0], 0.0)
    trusted = np.ones(omega.size, dtype=bool)
    if omega.size <= 2 * _REACH + 1 or not factor.any():
        return Quality(
            factor, per_peak, negative, (), (), trusted, (0.0, float(omega[-1])), omega[-1]
        )

    spikes, resonances = _spikes_and_resonances(omega, response, negative)
    trusted[[spike.sample for spike in spikes]] = False
    level = np.clip(steady * factor**2, 0.0, 1.0)[:, factor > 0]
    defect = np.maximum(negative, _unexplained_roughness(omega, response, trusted))
    for spike in spikes:
        # One sample can be left out, so it costs less than noise that goes on.
        defect[spike.sample] = min(defect[spike.sample], _TOLERABLE)
        if spike.size > _GIANT and level[spike.sample :].max() < 0.5:
            defect[omega > 0.8 * omega[spike.sample]] = np.inf  # its skirts reach far down
    top = float(omega[min(_last_worthwhile(level, defect), last_connected(omega))])
    trusted &= negative - scipy.ndimage.median_filter(negative, size=15, mode="mirror") < NEGATIVE
    return Quality(
        factor, per_peak, negative, spikes, resonances, trusted, (0.0, top), _faded(omega, level)
    )


def _neighbours(samples: Array, position: int) -> Array:
    start = min(max(position - _REACH, 0), samples.size - 2 * _REACH - 1)
    return np.delete(samples[start : start + 2 * _REACH + 1], position - start)


def _departure(omega: Array, values: Array, sample: int, others: Array) -> tuple[Array, Array]:
    """How far a sample lies from a cubic through its neighbours, and how far they do."""
    x = omega[others] - omega[sample]
    basis = np.vander(x / np.abs(x).max(), 4, increasing=True)
    inverse = np.linalg.pinv(basis)
    coefficients = inverse @ values[others]
    scatter = np.linalg.norm(values[others] - basis @ coefficients, axis=0)
    # At the ends of the range the cubic extrapolates, which magnifies the scatter.
    return np.abs(values[sample] - coefficients[0]), scatter * max(1, np.linalg.norm(inverse[0]))


def _spikes_and_resonances(
    omega: Array, response: Array, negative: Array
) -> tuple[tuple[Spike, ...], tuple[Resonance, ...]]:
    rows, columns = np.triu_indices(response.shape[1])
    entries = response[:, rows, columns]
    spikes: list[Spike] = []
    resonances: dict[int, Resonance] = {}
    samples = np.arange(omega.size)
    # A large spike hides the smaller ones beside it, so look again once it is out.
    while samples.size > 2 * _REACH + 1:
        rough = roughness(omega[samples], entries[samples]).max(axis=1)
        suspects = np.flatnonzero(scipy.ndimage.maximum_filter1d(rough, 3) > SPIKE / 4)
        found: dict[int, Spike] = {}
        for position in suspects.tolist():
            sample, others = int(samples[position]), _neighbours(samples, position)
            distance, scatter = _departure(omega, entries, sample, others)
            entry = int(distance.argmax())
            if distance[entry] < SPIKE or sample in resonances:
                continue
            if position == 0 and omega[others[0]] > 1.5 * omega[sample]:
                continue  # too far below its neighbours for them to vouch for it
            inner = _REACH <= position < samples.size - _REACH
            window = np.sort(np.append(others, sample))
            pole = None
            if inner and distance[entry] > scatter[entry]:
                pole = _resonance(omega[window], entries[window, entry], scatter[entry])
            # A pole far narrower than the samples is an irregular frequency of the solver, and
            # so is a fairly narrow one that takes a motion's own damping away.
            least = 0.5 if pole and rows[entry] == columns[entry] and not pole.adds_damping else 0.1
            resolved = pole is not None and pole.decay > least * np.diff(omega[window]).mean()
            if pole is not None and resolved and negative[window].max() < SPIKE:
                resonances[sample] = pole
            elif distance[entry] > (4 if inner else 12) * scatter[entry] or (pole and not resolved):
                place = int(rows[entry]), int(columns[entry])
                found[position] = Spike(sample, *place, float(distance[entry]))
        worst = [
            position
            for position, spike in found.items()
            if all(spike.size >= found.get(position + step, spike).size for step in (-1, 1))
        ]
        if not worst:
            break
        spikes += [found[position] for position in worst]
        samples = np.delete(samples, worst)
    return tuple(sorted(spikes, key=lambda spike: spike.sample)), tuple(resonances.values())


def _resonance(omega: Array, values: Array, scatter: float) -> Resonance | None:
    """The stable pole that explains a window's middle sample and its skirts, if one does.

    A true resonance moves its neighbours as causality demands. A bad sample leaves them be.
    """
    spacing = (omega[_REACH + 1] - omega[_REACH - 1]) / 2
    x = (omega - omega[_REACH]) / spacing
    smooth = np.vander(x, 3)
    rough = np.eye(x.size) - smooth @ np.linalg.pinv(smooth)
    poles = (1j * np.linspace(-1, 1, 81) - np.geomspace(0.04, 1.5, 30)[:, None]).ravel()
    shapes = rough @ (1 / (1j * x[:, None] - poles))
    target = rough @ values
    explained = np.abs(target.conj() @ shapes) ** 2 / np.sum(np.abs(shapes) ** 2, axis=0)
    best = poles[explained.argmax()]
    left = np.sqrt(max(np.sum(np.abs(target) ** 2) - explained.max(), 0.0))
    if left > 0.35 * scatter:
        return None
    adds = bool(np.vdot(shapes[:, explained.argmax()], target).real > 0)
    return Resonance(float(omega[_REACH] + best.imag * spacing), float(-best.real * spacing), adds)


def _unexplained_roughness(omega: Array, response: Array, trusted: Array) -> Array:
    """Roughness beyond what the damping nearby can account for, which breaks causality."""
    own = diagonals(response)[trusted]
    allowed = 0.15 * scipy.ndimage.maximum_filter1d(np.maximum(own.real, 0.0), 3, axis=0)
    noise = roughness(omega[trusted], own) / 2  # rough neighbours double a sample's distance
    excess = np.full(omega.size, np.inf)
    excess[trusted] = np.maximum(noise - allowed, 0.0).max(axis=1)
    return excess


def _last_worthwhile(level: Array, defect: Array) -> int:
    """The top sample at which the running balance of signal against defects is best."""
    signal = level.mean(axis=1)
    balance = np.cumsum(np.sqrt(signal) + 0.01 - np.minimum((defect / _TOLERABLE) ** 2, 4.0))
    # The main radiation is never given up, whatever is wrong with it.
    peak = int(np.median(level.argmax(axis=0)))
    halved = np.append(signal[peak:] < signal[peak] / 2, True)
    least = max(peak + int(halved.argmax()) - 1, 2 * _REACH)
    return least + int(balance[least:].argmax())


def last_connected(omega: Array) -> int:
    """The last sample before any that stand alone far above the rest, with no curve between."""
    gaps = np.diff(omega)
    for k in range(max(omega.size - 1 - _REACH, 2 * _REACH), omega.size - 1):
        # Evenly spaced periods leave a last gap of at most three times the one before.
        far = 1.35 if k == omega.size - 2 else 1.6  # several can still trace a coarse curve
        if gaps[k] > 4 * gaps[:k].max() and omega[k + 1] > far * omega[k]:
            return k
    return omega.size - 1


def _faded(omega: Array, level: Array) -> float:
    strong = (level.mean(axis=1) > 0.07) | (level.max(axis=1) > 0.2)
    strong |= omega < 3 * np.median(omega[level.argmax(axis=0)])
    return float(omega[min(max(np.flatnonzero(strong)[-1] + 1, 2 * _REACH), omega.size - 1)])
