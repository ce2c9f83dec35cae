"""The second-order force of the waves, from full quadratic transfer functions.

A bilinear table makes the double sum over waves a quadratic form in one complex signal for each of
its frequencies. So the cost follows the size of the table, and not the number of waves.
"""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.dofs import is_rotation, motion_of
from seasim.hydro.quadratic import QuadraticTransfer
from seasim.hydro.quadratic_weights import (
    SAME_HEADING,
    at_the_hulls,
    frequency_weights,
    heading_weights,
)
from seasim.hydro.travel import body_numbers
from seasim.memo import once_for_each
from seasim.simulation.elements.binding import Binding, Sampler
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import (
    Description,
    Physics,
    those,
)
from seasim.simulation.elements.interface import Force
from seasim.simulation.model.acting import wave_binding
from seasim.simulation.water.loading import Loading
from seasim.simulation.water.turned_waves import WaveGains
from seasim.waves.record import Records, through_knots

_DOUBTFUL, _REFUSED = 0.02, 0.25  # of the waves' energy, outside the table
_DOUBTFUL_TAIL = 0.05  # of the force
# Radians between the times at which the force is formed, for its fastest and its usual frequency.
_AT_FASTEST, _AT_USUAL = 1.8, 0.6
_ROWS_AT_ONCE = 256
_NOISE = 1e-5  # of the largest force or moment: what a solver leaves where symmetry gives none


@dataclass(frozen=True, eq=False)
class SecondOrder(Force):
    """The force at the `difference` frequencies, with the mean drift, and at the `sum` frequencies.

    It needs `HydroData.difference_qtf` and `sum_qtf`, which `read` finds beside WAMIT's ``.1``.
    """

    difference: bool = True
    sum: bool = False
    _: KW_ONLY
    name: str = "second_order"

    @property
    def _kinds(self) -> list[str]:
        return [kind for kind in ("difference", "sum") if getattr(self, kind)]

    def describe(self, context: Context) -> Description:
        parts = {Physics.DRIFT: self.difference, Physics.SUM_FREQUENCIES: self.sum}
        return Description(covers=those(parts))

    def check(self, context: Context) -> None:
        hydro = context.hydro
        if not self._kinds:
            raise InputError(
                f"'{self.name}' has neither difference nor sum. Set one, or remove it."
            )
        hydro.check_at_rest()
        for kind in self._kinds:
            if getattr(hydro, f"{kind}_qtf") is None:
                faults = [
                    note for note in hydro.notes if f"{kind[0]}. " in note and "Left out" in note
                ]
                remedy = faults[0] if faults else f"Put WAMIT's .12{kind[0]} file beside the .1."
                raise InputError(f"There is no {kind}-frequency QTF in {hydro.label}. {remedy}")

    def bind(self, context: Context) -> Binding:
        return wave_binding(context, self._in_place, self._gains)

    def _in_place(self, loading: Loading) -> Sampler:
        parts = [_sampler(loading, kind) for kind in self._kinds]
        return lambda *times: np.sum([part(*times) for part in parts], axis=0)

    def _gains(self, loading: Loading) -> WaveGains:
        if self.sum:
            raise InputError(f"With large_yaw, '{self.name}' has no sum force. Set sum to false.")
        table = at_the_hulls(loading.hydro, "difference")

        def weights(headings: Array) -> Array:
            return heading_weights(table, headings.ravel()).reshape(*headings.shape, -1)

        if not weights(np.arange(360.0)).any(axis=1).all():
            raise InputError(
                "large_yaw needs the QTF from every side, with no gap over 45°. Solve more "
                "headings, or use the slow drift."
            )
        _checked_weights(loading, table, "difference")
        return WaveGains(
            table.omega,
            lambda omega: np.tensordot(frequency_weights(table, omega), table.values, (1, 1)),
            weights,
            lambda omega: frequency_weights(table, omega),
        )


def _checked_weights(loading: Loading, table: QuadraticTransfer, kind: str) -> tuple[Array, ...]:
    """Of every wave: its frequency, its energy, and its weights by frequency and by heading."""
    omega = np.concatenate([waves.omega for waves in loading.waves])
    energy = np.concatenate([np.abs(waves.amplitude) ** 2 for waves in loading.waves])
    headings = np.concatenate([np.broadcast_to(w.heading, w.omega.shape) for w in loading.waves])
    by_omega = frequency_weights(table, omega)
    by_heading = heading_weights(table, headings)
    _check_covered(table, kind, energy, by_omega, by_heading, headings)
    slides = np.array([motion_of(name) in ("surge", "sway") for name in loading.hydro.dofs])
    _warn_of_the_tail(table, kind, omega, energy, slides)
    return omega, energy, by_omega, by_heading


@once_for_each
def _sampler(loading: Loading, kind: str) -> Sampler:
    hydro, n = loading.hydro, loading.hydro.n
    table = at_the_hulls(hydro, kind)
    omega, energy, by_omega, by_heading = _checked_weights(loading, table, kind)
    by_omega *= by_heading.any(axis=1, keepdims=True)
    if not (inside := by_omega.any(axis=1) & (energy > 0)).any():
        return lambda step, first, count: np.zeros((count, n))
    lines, ways = (np.flatnonzero(each[inside].any(axis=0)) for each in (by_omega, by_heading))
    forms = table.values[np.ix_(ways, lines, lines)]
    gains = by_omega[:, lines]
    if np.ptp(by_heading[np.ix_(inside, ways)], axis=0).any():
        gains = np.hstack([gains, *(gains * by_heading[:, [way]] for way in ways)])
    else:
        forms = np.tensordot(by_heading[inside][0, ways], forms, 1)[None]
    exactly = _quadratic_form(hydro, loading.complex_at_hulls(gains), forms, kind)
    spacing = _spacing(kind, omega[inside], energy[inside], loading.sea.ramp_duration)
    return through_knots(exactly, spacing)


def _quadratic_form(hydro: HydroData, signals: Records, forms: Array, kind: str) -> Sampler:
    """Each hull has `signals` of all the waves, and then of any several headings apart."""
    size = np.abs(forms).max(axis=(0, 1, 2))
    turns = is_rotation(hydro.dofs)
    lines = forms.shape[1]
    largest = np.where(turns, size[turns].max(initial=0), size[~turns].max(initial=0))
    bodies = np.array(body_numbers(hydro))
    acts = size > _NOISE * largest
    motions = [np.flatnonzero(acts & (bodies == k)) for k in range(len(hydro.bodies))]
    # [heading and line, motion and line], so that one product takes a row of signals.
    matrices = [
        forms[..., own].swapaxes(2, 3).reshape(len(forms) * lines, own.size * lines)
        for own in motions
    ]

    def sample(step: float, first: float, count: int) -> Array:
        force = np.zeros((count, hydro.n))
        for begin in range(0, count, _ROWS_AT_ONCE):
            rows = min(_ROWS_AT_ONCE, count - begin)
            at_hulls = np.hsplit(
                signals.sample(step, first + begin, rows).view(complex), len(motions)
            )
            for waves, matrix, own in zip(at_hulls, matrices, motions, strict=True):
                weighted = (waves[:, -len(matrix) :] @ matrix).reshape(rows, own.size, lines)
                other = waves[:, :lines] if kind == "difference" else waves[:, :lines].conj()
                # Re(a·conj(b)) is the plain product of their real and imaginary parts.
                products = weighted.view(float) @ other.view(float)[..., None]
                force[begin : begin + rows, own] = products[..., 0]
        return force

    return sample


def _spacing(kind: str, omega: Array, energy: Array, ramp: float) -> float:
    mean = np.average(omega, weights=energy)
    if kind == "sum":
        fastest, usual = 2 * omega.max(), 2 * mean
    else:
        spread = math.sqrt(2 * np.average((omega - mean) ** 2, weights=energy))
        fastest = max(np.ptp(omega), mean / 2)
        usual = max(spread, 0.6 * mean)
    return float(min(_AT_FASTEST / fastest, _AT_USUAL / usual, ramp / 24 or math.inf))


def _check_covered(
    table: QuadraticTransfer,
    kind: str,
    energy: Array,
    by_omega: Array,
    by_heading: Array,
    headings: Array,
) -> None:
    shares = energy / energy.sum() if energy.any() else np.full(energy.size, 1 / energy.size)
    listed = ", ".join(f"{heading:g}" for heading in table.headings[:13])
    periods = 2 * np.pi / table.omega[[-1, 0]]
    for weights, held in (
        (by_heading, f"headings of {listed}°"),
        (by_omega, f"periods from {periods[0]:.3g} to {periods[1]:.3g} s"),
    ):
        outside = shares[~weights.any(axis=1)].sum()
        problem = f"{outside:.0%} of the sea's energy is outside the {kind} QTF, which has {held}"
        if outside > _REFUSED:
            raise InputError(f"{problem}. Choose a sea inside it, or extend the table.")
        if outside > _DOUBTFUL:
            warn(f"{problem}. Those waves exert no second-order force.")
    turned = (headings[shares > 0] - headings[shares.argmax()] + 180) % 360 - 180
    if np.ptp(turned) > SAME_HEADING:
        warn(
            f"Waves that cross are given the mean of the {kind} QTFs of their two headings, which "
            "is rough for wide angles."
        )


def _warn_of_the_tail(
    table: QuadraticTransfer, kind: str, omega: Array, energy: Array, slides: Array
) -> None:
    """Short waves push hardest, so a tail of little energy may carry much of the force."""
    diagonal = np.abs(np.diagonal(table.values, axis1=1, axis2=2)[:, slides]).max(axis=0, initial=0)
    force = energy * np.interp(omega, table.omega, diagonal.sum(axis=0))
    lost = force[omega > 1.001 * table.omega[-1]].sum()
    if lost > _DOUBTFUL_TAIL * force.sum():
        warn(
            f"The {kind} QTF ends at {table.omega[-1]:.3g} rad/s, and shorter waves would give "
            f"{lost / force.sum():.0%} of its horizontal force. Extend the table to include them."
        )
