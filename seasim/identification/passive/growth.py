"""Grow one decoupled block, an oscillator at a time."""

from dataclasses import dataclass, replace

import numpy as np

from seasim.arrays import Array
from seasim.identification.passive.oscillators import Oscillators, cholesky_like
from seasim.identification.passive.refinement import Target, refine
from seasim.identification.passive.slow_damping import SlowLimit

_DAMPING_RATIOS = (0.015, 0.04, 0.1, 0.2, 0.4, 0.8)
_TRIED = 3
_LITTLE_GAIN = 0.6
_SLOWER = 0.6
_MOST_FOR_HOLDING, _TO_SPARE = 6, 0.9
MOST_OSCILLATORS = 60


@dataclass(frozen=True, eq=False)
class Stage:
    """A model, and its squared error over all the samples."""

    model: Oscillators
    cost: float


class Growth:
    """The ever larger models of one block.

    The search sees the thinned samples of `search`, with their weights times `emphasis`; each
    stage is judged on those of `judge`.
    """

    def __init__(
        self, search: Target, judge: Target, own_inertia: bool | None, emphasis: Array | float = 1.0
    ) -> None:
        self.plain, self.judge, self.emphasis = search, judge, emphasis
        self.may_free_inertia = own_inertia is None
        start = Oscillators.none(len(search.inertia))
        if own_inertia:
            # Fast poles and A∞ can stand in for each other, and A∞ would come out arbitrary.
            limits = replace(search.limits, radius=search.limits.radius * _SLOWER)
            self.plain = replace(search, limits=limits)
            start = replace(start, G=cholesky_like(search.inertia))
        self.stages = [self._stage(start)]

    @property
    def search(self) -> Target:
        return replace(self.plain, weight=self.plain.weight * self.emphasis)

    @property
    def last(self) -> Stage:
        return self.stages[-1]

    def _stage(self, model: Oscillators) -> Stage:
        return Stage(model, self.judge.cost(model))

    def grow(self, most: int) -> None:
        """Add one oscillator, or up to `most` where the block is so large that steps are dear."""
        model = self.last.model
        large = _is_large(model)
        if large:
            for _ in range(min(most, 1 + len(model) // 6, MOST_OSCILLATORS - len(model))):
                model = _starts(self.search, model, 1)[0]
        else:
            starts = _starts(self.search, model, _TRIED)
            model = min((refine(self.search, start, 5) for start in starts), key=self.search.cost)
        model = refine(self.search, model, 12 if large else 40, 5e-3 if large else 3e-3)
        self.stages.append(self._stage(model))
        if self.search.cost(model) < 0.3 * self.plain.cost(model):
            self.emphasis = self.emphasis**0.5  # the error has fled to where it counted least
        if np.abs(model.poles()).max() > 0.8 * self.search.limits.radius:
            self.free_inertia(0.8)  # a runaway pole is added mass in disguise

    def grow_by_one(self) -> None:
        """Add one oscillator. Where that gains little, an A∞ of the block's own may gain more."""
        before = self.last.cost
        self.grow(1)
        if self.last.cost > _LITTLE_GAIN * before:
            self.free_inertia(0.5)

    def free_inertia(self, shrink: float) -> bool:
        """Start again with an A∞ of the block's own, if that shrinks the cost by this factor."""
        if not self.may_free_inertia:
            return False
        model, to_beat = self.last.model, shrink * self.last.cost
        trial = refine(self.search, replace(model, G=cholesky_like(self.search.inertia)), 12)
        if self.judge.cost(trial) >= to_beat:
            return False
        rival = Growth(self.plain, self.judge, True, self.emphasis)
        if rival.search.limits.allows(trial.poles()):
            rival.stages = [self._stage(trial)]
        while len(rival.last.model) < len(model) and rival.last.cost >= to_beat:
            rival.grow(len(model) - len(rival.last.model))
        self.may_free_inertia = False
        if rival.last.cost < self.last.cost:
            self.plain, self.emphasis, self.stages = rival.plain, rival.emphasis, rival.stages
        return self.stages is rival.stages

    def polished(self, *, with_emphasis: bool = False) -> Stage:
        iterations = 10 if _is_large(self.last.model) else 40
        target = self.search if with_emphasis else self.plain
        stage = self._stage(refine(target, self.last.model, iterations, 5e-4))
        return stage if stage.cost < self.last.cost else self.last

    def heedless_of_outliers(self, emphasis: Array) -> Stage:
        """Reweighted for Cauchy's loss, so that what no model can follow does not bend the rest."""
        model, samples = self.last.model, replace(self.judge, limits=self.plain.limits)
        for _ in range(3):
            misfit = np.linalg.norm(samples.residual(model), axis=(1, 2))
            weight = samples.weight * emphasis / (1 + (misfit / np.median(misfit) / 3) ** 2)
            model = refine(replace(samples, weight=weight), model, 6)
        return self._stage(model)

    def holding(self, limit: SlowLimit, start: Stage) -> Oscillators:
        """Keep to `limit`, with the few more oscillators that it takes to fit no worse."""
        model = start.model
        if not limit.is_passed(model):
            return model
        target = replace(self.plain, slow=replace(limit, weight=np.sqrt(start.cost)))
        if model.G is not None:  # A∞ stays, or the new oscillators would trade against it
            change = target.s[:, None, None] * (model.G @ model.G.T - target.inertia)
            target, model = (
                replace(target, response=target.response - change),
                replace(model, G=None),
            )
        for added in range(_MOST_FOR_HOLDING + 1):
            model = refine(target, _starts(target, model, 1)[0] if added else model, 12, 5e-3)
            held = replace(model, G=start.model.G)
            if self.judge.cost(held) <= _TO_SPARE * start.cost and not limit.is_passed(held):
                return held
        return start.model


def _is_large(model: Oscillators) -> bool:
    return model.parameters().size > 300


def _starts(target: Target, model: Oscillators, count: int) -> list[Oscillators]:
    """`model` with one more oscillator, at each of the places that best explain its residual."""
    inside = np.unique(np.quantile(target.omega, np.linspace(0, 1, 60)))
    omega, ratio = map(np.ravel, np.meshgrid([*inside, 1.3, 1.8, 2.5], _DAMPING_RATIOS))
    poles = omega * (-ratio + 1j * np.sqrt(1 - ratio**2))
    allowed = -poles.real > 1.3 * target.limits.least_decay(poles.imag)
    allowed &= omega < 0.8 * target.limits.radius
    omega, damping = omega[allowed], -2 * poles.real[allowed]
    shapes = target.s / (target.s**2 + damping[:, None] * target.s + omega[:, None] ** 2)
    energy = np.abs(shapes) ** 2 @ target.weight
    overlap = np.tensordot(shapes.conj() * target.weight, target.residual(model), 1).real
    values, vectors = np.linalg.eigh(overlap)
    # Too much damping is a lead as well: coupled to the others, an oscillator can cut a notch.
    scores = np.concatenate([values[:, -1], -0.7 * values[:, 0]]) / np.sqrt(np.tile(energy, 2))
    starts: list[Oscillators] = []
    while len(starts) < count and np.isfinite(scores).any():
        notch, k = divmod(int(scores.argmax()), omega.size)
        strength = abs(values[k, 0] / 10 if notch else values[k, -1]) / energy[k]
        drive: Array = vectors[k, :, 0 if notch else -1] * np.sqrt(strength + 1e-14)
        starts.append(model.with_oscillator(omega[k], damping[k], drive))
        alike = np.abs(shapes @ (shapes[k].conj() * target.weight)) ** 2 > 0.5 * energy * energy[k]
        scores[np.tile(alike, 2)] = -np.inf
    return starts
