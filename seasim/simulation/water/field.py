"""The Python side of a compiled `FIELD`: where its columns lie, and the call that refills it."""

import ctypes
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.simulation.compiled.records import Record
from seasim.simulation.water.compiled.fields import FIELD
from seasim.waves.local import Bands, LocalSea, Spread
from seasim.waves.record import spline_gain
from seasim.waves.seas import Components

_MOST_VALUES, _TOO_MANY_VALUES = 1.2e7, 1e8  # of a block, as a rule and at all
_ERROR, _RADIANS_A_CELL = 2e-3, 0.4  # of the elevation; of the usual wave
_TOO_MANY_FACTORS = 4e7
_FINER = 0.6
_NEGLIGIBLE = 1e-10
_FEWEST_HOPS = 3  # cells that a hull may move before its lattice follows
_REFILL = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)
# Fills a block, given each part's waves at the middle column, and the middle level.
Filler = Callable[[Array, list[Array], int], None]


@dataclass(frozen=True, eq=False)
class Columns:
    """A column at `centre` + each of `seconds` + each of `firsts`, which are (count, 2) m.

    In a lattice they are `cell` (2,) m apart and square to that, and they follow the hull.
    """

    centre: Array
    firsts: Array
    seconds: Array
    dimensions: int = 0
    cell: Array | None = None
    hop: int = 0

    @classmethod
    def at(cls, places: Array) -> "Columns":
        centre = (places.min(axis=0) + places.max(axis=0)) / 2
        return cls(centre, places - centre, np.zeros((1, 2)))

    @classmethod
    def around(
        cls,
        centre: Array,
        reach: float,
        parts: Sequence[Components],
        bands: Bands,
        weights: Any = 1.0,
        *,
        for_products: bool = False,
    ) -> "Columns":
        """For points within `reach` m of a hull that starts near `centre`.

        `weights` say how much each band matters. A lattice `for_products` of waves has no exact
        spline, so it is finer, with a spare column on each side.
        """
        size = bands.spacing(bands.k, np.asarray(weights), 4, _ERROR)
        size = min(size, _RADIANS_A_CELL / bands.usual_k) * (_FINER if for_products else 1)
        angles = np.radians(np.concatenate([np.ravel(waves.heading) for waves in parts]))
        long_crested = np.abs(np.sin(angles - angles[0])).max() < 1e-9
        x, y = cell = size * np.array([np.cos(angles[0]), np.sin(angles[0])])
        hop = max(math.ceil(reach / size / (2 if long_crested else 8)), _FEWEST_HOPS)
        half = math.ceil(reach / size) + hop + 1 + for_products
        steps = np.arange(-half, half + 1.0)[:, None]
        if long_crested:
            return cls(centre, steps * cell, np.zeros((1, 2)), 1, cell, hop)
        return cls(centre, steps * cell, steps * [-y, x], 2, cell, hop)

    @property
    def count(self) -> int:
        return len(self.firsts) * len(self.seconds)

    @property
    def reach(self) -> float:
        return float(np.hypot(*self.firsts.T).max())

    def factors(self, spread: Spread, *, as_spline: bool) -> tuple[Array, Array]:
        """From the waves at the middle to those at `firsts` and at `seconds`: (nw, nh, count)."""
        if spread.omega.size * spread.angle.shape[1] * len(self.firsts) > _TOO_MANY_FACTORS:
            raise InputError(
                f"The flow at {self.count} places over {2 * self.reach:.3g} m would fill the "
                "memory. Ask for fewer or closer places at a time, or leave out the spreading."
            )
        firsts = spread.travel(self.firsts)
        if as_spline and self.cell is not None:
            off = spread.angle - np.arctan2(*self.cell[::-1])
            size = float(np.hypot(*self.cell))
            for part in (np.cos(off), np.sin(off))[: self.dimensions]:
                k = np.minimum(np.abs(spread.k[:, None] * part), np.pi / size)
                firsts = firsts / spline_gain(k, size, 3)[..., None]
        return firsts, spread.travel(self.seconds)


def at_columns(amplitudes: Array, factors: tuple[Array, Array]) -> Array:
    """Sum `amplitudes` (nw, nh) over the headings at each column: (columns, nw)."""
    firsts, seconds = factors
    summed = (amplitudes[..., None] * seconds).swapaxes(1, 2) @ firsts
    return summed.reshape(len(summed), -1).T


def single(values: Array) -> Array:
    """Real beside imaginary parts in single precision, whose products take half the time."""
    parts = np.ascontiguousarray(values, dtype=np.complex64).view(np.float32)
    parts[np.abs(parts) < _NEGLIGIBLE * np.abs(parts).max()] = 0.0  # they would underflow, slowly
    return parts


class Field:
    """`quantities` at `levels` (whole lanes) in each of `columns`, for one run.

    `filler` is given the waves of a block, and returns the function that fills each. The first
    quantities come `with_rates`. `anchor` is all that it remembers.
    """

    def __init__(
        self,
        parts: Sequence[Components],
        bands: Bands,
        columns: Columns,
        filler: Callable[[LocalSea], Filler],
        *,
        quantities: int,
        levels: int,
        ramp: float,
        with_rates: int = 0,
        ramp_power: int = 1,
        level_hop: int = 0,
        beyond: float = 0.0,
        memory: float = 0.0,
    ) -> None:
        """The waves must hold `beyond` the columns by so many m, and for a `memory` in s."""
        width, cell = quantities * columns.count * levels, columns.cell
        stride = 0.0 if cell is None else 2 / bands.usual_k  # m between the places of records
        reach = columns.reach + beyond + stride / 2
        sea = LocalSea(parts, bands, reach, int(_MOST_VALUES / width), memory)
        if width * sea.knots > _TOO_MANY_VALUES:
            raise InputError(
                f"The waves are too short to follow over {2 * columns.reach:.3g} m. Check the "
                "units of the hull and of the sea, or leave out the spreading."
            )
        along = np.zeros(2) if cell is None else cell / (cell @ cell)
        self.record = record = Record(
            FIELD,
            quantities=quantities,
            with_rates=with_rates,
            columns=columns.count,
            levels=levels,
            intervals=sea.intervals,
            ramp_power=ramp_power,
            dimensions=columns.dimensions,
            side=len(columns.firsts),
            hop=columns.hop,
            **dict(zip(("x", "y", "along_x", "along_y"), (*columns.centre, *along), strict=True)),
            level_hop=level_hop,
            anchor=np.zeros(3),
            loaded=np.full(3, np.nan),
            spacing=sea.spacing,
            ramp=ramp,
            time=np.nan,
            block=np.zeros((quantities, columns.count, sea.knots, levels)),
            weights=np.zeros(12),
            now=np.zeros((columns.count, (quantities + with_rates) * levels)),
            stamps=np.zeros((columns.count, 2)),
        )
        self.anchor, fill = record["anchor"], filler(sea)
        self.errors = errors = list[BaseException]()

        # It must not hold `self`, or each run's block would wait for the garbage collector.
        def refill(interval: int) -> int:
            try:
                along, across, level = record["loaded"] = record["anchor"]
                moved = base = np.zeros(2)
                if cell is not None:
                    moved = along * cell + across * np.array([-cell[1], cell[0]])
                    base = np.round(moved / stride) * stride
                waves = sea.amplitudes(interval, columns.centre + base, moved - base)
                fill(record["block"], waves, int(level))
                record["stamps"] = np.nan
            except BaseException as error:  # it cannot pass through compiled code, so it waits here
                errors.append(error)
                record["loaded"] = np.nan
                return 0
            return 1

        self._refill = _REFILL(refill)
        record["refill"] = ctypes.cast(self._refill, ctypes.c_void_p).value

    def raise_any_error(self) -> None:
        if self.errors:
            raise self.errors.pop()
