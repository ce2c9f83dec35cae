"""What a force gives to the engines."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.simulation import sections
from seasim.simulation.sections import Sections

if TYPE_CHECKING:
    from seasim.simulation.loading import Loading

# The values at times (first + k)·step, for k below count: (count, n).
Sampler = Callable[[float, int, int], Array]
# By name, a unit and values (nt,).
Signals = dict[str, tuple[str, Array]]


@dataclass(frozen=True, eq=False, kw_only=True)
class Force:
    """The base of every force. `name` labels it in results; by default it is the kind."""

    name: str = field(default="force")

    @property
    def is_linear(self) -> bool:
        """Whether `linear_part` is all of it."""
        return False

    def rows(self, hydro: HydroData) -> dict[int, Array]:
        """What the kernel needs for the part that depends on the motion, by section."""
        return {}

    def in_time(
        self, hydro: HydroData, loading: "Loading | None", duration: float
    ) -> Sampler | None:
        """The part that depends on time alone."""
        return None

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        """The stiffness and damping, each (n, n), at rest at `position`."""
        return np.zeros((hydro.n, hydro.n)), np.zeros((hydro.n, hydro.n))

    def fastest_rate(self, hydro: HydroData, per_inertia: Array) -> float:
        """The rate in 1/s that a step must resolve in the part that is not linear."""
        return 0.0

    def signals(self, hydro: HydroData, position: Array, velocity: Array) -> Signals:
        """What it records beside the force itself."""
        return {}


def merged_rows(forces: Sequence[Force], hydro: HydroData) -> dict[int, Array]:
    merged: dict[int, Array] = {}
    for force in forces:
        rows = force.rows(hydro)
        if sections.LINES in rows:  # each line points into the table that all lines share
            rows[sections.LINES][:, -1] += len(merged.get(sections.LINE_TABLE, ()))
        merged |= {k: np.vstack([merged[k], v]) if k in merged else v for k, v in rows.items()}
    return merged


def evaluate(
    forces: Sequence[Force], hydro: HydroData, time: Array, position: Array, velocity: Array
) -> Array:
    """The sum of the parts that depend on the motion: (nt, n). NaN beyond a mooring's table."""
    from seasim.simulation.kernels import evaluate_forces

    packed, total = Sections(merged_rows(forces, hydro)), np.zeros(position.shape)
    evaluate_forces(
        packed.buffer, packed.layout, time, np.array(position), np.array(velocity), total
    )
    return total
