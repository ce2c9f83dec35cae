"""The undisturbed flow under a sea, laid out for compiled code."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import check_choice, warn
from seasim.simulation.water.field import Columns, Field, Filler, at_columns, single
from seasim.simulation.water.loading import Loading
from seasim.waves import Current
from seasim.waves.current import tabulated
from seasim.waves.depths import Levels
from seasim.waves.local import Bands, LocalSea
from seasim.waves.seas import Components

STRETCHINGS = None, "vertical", "wheeler"  # in the order of `compiled.flows`
_LARGEST_CREST = 8.0  # standard deviations


def check_stretching(stretching: str | None) -> None:
    if stretching is not None:
        check_choice("stretching", stretching, filter(None, STRETCHINGS))


@dataclass(frozen=True, eq=False)
class Water:
    """The `parts` of a sea, which grow over `ramp` s, and its currents, in `depth` m."""

    parts: Sequence[Components]
    ramp: float
    g: float
    depth: float
    currents: Sequence[Current] = ()

    @classmethod
    def of(
        cls,
        loading: Loading | None,
        g: float,
        depth: float | None,
        currents: Sequence[Current] = (),
    ) -> "Water":
        if loading is None:
            return cls((), 0.0, g, depth or np.inf, currents)
        if depth is None:
            warn(
                f"{loading.hydro.label} does not give the water's depth, so the flow is that of "
                "deep water. Give the depth where the data is read."
            )
        return cls(loading.waves, loading.sea.ramp_duration, g, depth or np.inf, currents)

    @cached_property
    def bands(self) -> Bands:
        return Bands(self.parts, self.g, self.depth)

    @property
    def highest_crest(self) -> float:
        """m, which no wave will pass."""
        sizes = np.concatenate([[0.0], *(np.abs(waves.amplitude) for waves in self.parts)])
        return float(min(sizes.sum(), _LARGEST_CREST * np.linalg.norm(sizes) / np.sqrt(2)))


class Flow:
    """For the points of one force in one run. `fields` fill its compiled `FLOW`.

    Parameters
    ----------
    places : (count, 3) m in the global axes. `own_columns` (count,) says where each finds its flow.
    pivot : (3,) m, about which they turn as they follow a hull. With None they stay in place.
    velocity, acceleration, head : what is needed. Stretching and accelerations bring the head.
    """

    def __init__(
        self,
        water: Water,
        places: Array,
        pivot: Array | None,
        stretching: str | None = None,
        *,
        velocity: bool = False,
        acceleration: bool = False,
        head: bool = False,
    ) -> None:
        self.field: Field | None = None
        self.own_columns = np.zeros(len(places), int)
        self.fields: dict[str, Any] = {
            "stretching": STRETCHINGS.index(stretching),
            "per_depth": 1 / water.depth,
            "current": tabulated(water.currents, water.depth),
        }
        if not (water.highest_crest and len(places)):
            return
        bands = water.bands
        head = head or acceleration or stretching is not None
        if pivot is None:
            distinct, which = np.unique(places[:, :2], axis=0, return_inverse=True)
            columns = Columns.at(distinct)
            self.own_columns = which.ravel()
            deepest = -places[:, 2].min() + water.highest_crest * (stretching == "wheeler")
        else:
            reach = float(np.linalg.norm(places - pivot, axis=1).max())
            columns = Columns.around(pivot[:2], reach, water.parts, bands)
            deepest = np.inf
        levels = Levels.fewest(bands, deepest if velocity or stretching else 0.0)
        self.field = Field(
            water.parts,
            bands,
            columns,
            partial(_filler, water, columns, levels, "uvw" * velocity + "h" * head),
            quantities=3 * velocity + head,
            levels=levels.count,
            ramp=water.ramp,
            with_rates=3 * acceleration,
        )
        address = self.field.record.address
        self.fields.update(field=address, head=3 * velocity, knee=levels.knee, scale=levels.scale)


def _filler(water: Water, columns: Columns, levels: Levels, kinds: str, sea: LocalSea) -> Filler:
    # From each wave's amplitude to every knot and level, real beside imaginary parts.
    evenly, oddly = (
        single((sea.turns().conj()[:, None] * fades).reshape(-1, sea.k.size)).T
        for fades in levels.coefficients(sea.k, water.depth)
    )
    factors = [columns.factors(spread, as_spline=True) for spread in sea.spreads]
    gains = []
    for spread in sea.spreads:
        speed = (water.g * spread.k / spread.omega)[:, None]
        angle = spread.angle
        gains.append(
            {"u": speed * np.cos(angle), "v": speed * np.sin(angle), "w": 1j * speed, "h": 1}
        )

    def fill(block: Array, waves: list[Array], level: int) -> None:
        for kind, values in zip(kinds, block, strict=True):
            each = zip(waves, gains, factors, strict=True)
            summed = np.hstack([at_columns(part * gain[kind], own) for part, gain, own in each])
            values.reshape(len(values), -1)[:] = single(summed) @ (oddly if kind == "w" else evenly)

    return fill
