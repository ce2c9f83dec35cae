"""`Mooring`: a network of lines, as a force."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, ClassVar

import numpy as np

from seasim.arrays import Array, assign, checked, positive, symmetric_part
from seasim.errors import DivergenceError, InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER
from seasim.hydro.frames import whole_body
from seasim.hydro.travel import warn_if_misplaced
from seasim.memo import once_for_each
from seasim.simulation.elements.interface import Conditions, Force, Kernel
from seasim.simulation.elements.table import ForceTable, stiffness_by_differences
from seasim.simulation.forces.mooring.line import MooringLine
from seasim.simulation.forces.mooring.moving import MovingLines, Surroundings
from seasim.simulation.forces.mooring.network import Network
from seasim.simulation.forces.mooring.plausible import (
    check_rest,
    warn_of_false_seabed,
    warn_of_lost_friction,
    warn_of_other_water,
)
from seasim.simulation.forces.mooring.still import Rest, still_kernel, unbalanced
from seasim.waves.current import tabulated


@dataclass(frozen=True, eq=False)
class Mooring(Force):
    """`lines` as exact elastic catenaries, or as lumped masses that move.

    For line N it records `lineN` and `lineN.anchor`, the tensions at its fairlead and its anchor;
    `lineN.uplift`, its upward pull on that anchor; and `lineN.on_seabed`, a length.

    Attributes
    ----------
    dynamic : whether the lines move, with their own inertia and drag.
    ballasted : whether the hull floats at its design draught with the lines attached, so that
        their pull at rest is already balanced. Otherwise it sinks until it carries them.
    depth : of the flat seabed, m. By default it is at each line's anchor.
    friction : the coefficient on the seabed.
    rho, g : by default those of the coefficients.
    current : (3,) m/s at all depths, instead of the sea's `Current`. Only moving lines feel either,
        as they do the next three.
    seabed_stiffness, seabed_damping : Pa/m and Pa s/m. By default the damping is critical.
    friction_damping : N s/m on each node, times `friction`, at speeds too low for it to slide.
    reach : has no effect.
    still_water : whether the lines leave out the sea's `Current`, as MoorDyn's do by default.
    """

    lines: Sequence[MooringLine]
    _: KW_ONLY
    dynamic: bool = False
    ballasted: bool = False
    depth: float | None = None
    friction: float = 0.0
    rho: float | None = None
    g: float | None = None
    current: Any = (0.0, 0.0, 0.0)
    seabed_stiffness: float = 3e6
    seabed_damping: float | None = None
    friction_damping: float | None = None
    reach: float | None = None
    still_water: bool = False
    name: str = "mooring"
    moors: ClassVar[bool] = True

    def __post_init__(self) -> None:
        assign(self, lines=tuple(self.lines), current=checked("current", self.current, (3,)))
        if not self.lines or not all(isinstance(line, MooringLine) for line in self.lines):
            raise InputError("A mooring needs a list of one or more MooringLine.")
        if self.dynamic not in (True, False):
            raise InputError(f"dynamic must be True or False, not {self.dynamic!r}.")
        may_be_zero = "friction", "seabed_damping", "friction_damping"
        for key in "depth", "rho", "g", "seabed_stiffness", "reach", *may_be_zero:
            if (value := getattr(self, key)) is not None:
                assign(self, **{key: positive(key, value, or_zero=key in may_be_zero)})

    @property
    def balances_weight(self) -> bool:
        return self.ballasted

    @property
    def feels_current(self) -> bool:
        return self.dynamic and not self.still_water

    def check(self, hydro: HydroData) -> None:
        network = _network(self, hydro)
        for frame in network.frames:
            warn_if_misplaced(hydro, frame)
        warn_of_other_water(network, hydro)
        check_rest(rest := Rest.at(network, np.zeros(hydro.n)))
        if self.depth is None:
            warn_of_false_seabed(rest)
        if self.friction and not self.dynamic:
            warn_of_lost_friction(rest)
        if self.current.any() and not self.dynamic:
            warn(f"The current of '{self.name}' has no effect, unless dynamic = true.")

    def kernel(self, conditions: Conditions) -> Kernel:
        hydro = conditions.hydro
        start = conditions.start
        near = conditions.near
        network = _network(self, hydro)
        position = near if start is None else start
        if not self.dynamic or position is None:
            lifts = _lifts(self, hydro, False)
            return still_kernel(network, self._friction_at_rest, lifts, start is not None)
        lifts = _lifts(self, hydro, True)
        lines = MovingLines(network, self._surroundings(hydro), position, lifts)
        if start is not None:
            return lines.kernel(conditions.step, conditions.begin)
        # The catenaries, and at each fairlead what the masses and the current add to them there.
        kernel = still_kernel(network, 0.0, lifts, False)
        held = slice(len(network.free), None)
        more = lines.pulls - lines.catenaries.pulls
        kernel.record["points"]["load"][held] = [*map(tuple, more[held])]
        return kernel

    @property
    def rests_otherwise(self) -> bool:
        return self.dynamic

    @property
    def _friction_at_rest(self) -> float:
        return 0.0 if self.dynamic else self.friction

    def _surroundings(self, hydro: HydroData) -> Surroundings:
        if self.current.any() and self.currents:
            raise InputError(f"Both '{self.name}' and the sea have a current. Keep the sea's.")
        depth = self.depth or -_network(self, hydro).seabeds.min()
        seabed = self.seabed_stiffness, self.seabed_damping, self.friction, self.friction_damping
        return Surroundings(tuple(self.current), tabulated(self.currents, depth), *seabed)

    def rest(self, hydro: HydroData, position: Any) -> Rest:
        """The catenaries at one `position` (n,), with their `shape`s and their points' `places`."""
        position = checked("position", position, (hydro.n,))
        lifts = _lifts(self, hydro, False)
        return Rest.at(_network(self, hydro), position, self._friction_at_rest, lifts)

    def force(self, hydro: HydroData, position: Any) -> Array:
        """The catenaries' force at each `position` (..., n), about the moved reference point."""
        position = checked("position", position, (*np.shape(position)[:-1], hydro.n))
        table = ForceTable([self], Conditions(hydro))
        rows = np.reshape(position, (-1, hydro.n))
        outputs = table.along(np.zeros(len(rows)), rows, np.zeros(rows.shape), with_loads=True)
        return table.loads(outputs)[self.name].reshape(np.shape(position))

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        stiffness = symmetric_part(stiffness_by_differences(self, hydro, position))
        return stiffness, np.zeros_like(stiffness)

    def damps(self, hydro: HydroData) -> Array:
        held = [k for frame in _network(self, hydro).frames for k in frame.six]
        return np.isin(np.arange(hydro.n), held) & self.dynamic

    def fastest_rate(self, hydro: HydroData, per_inertia: Array) -> float:
        """To a sudden motion a moving line is a damper, whose size is its impedance."""
        if not self.dynamic:
            return 0.0
        damping = np.zeros((hydro.n, hydro.n))
        network = _network(self, hydro)
        for line, ends in zip(self.lines, network.ends, strict=True):
            impedance = np.sqrt(line.axial_stiffness * line.mass_per_length)
            for point in (network.points[k] for k in ends):
                if point.body is not None:
                    moves = whole_body(hydro, point.body).motion_at(point.position, hydro.n)[:3]
                    damping += max(line.damping_ratio, 1) * impedance * moves.T @ moves
        return float(np.abs(np.linalg.eigvals(per_inertia @ damping)).max())

    def fault(self, hydro: HydroData, kernel: Kernel) -> str:
        network = _network(self, hydro)
        k = int(kernel.record["failed"])
        if kernel.accept is None:
            return unbalanced(network, kernel.record)
        return f"Line {network.numbers[k]} moves too violently to follow. Check it, and the loads."

    def failure(self, when: str) -> InputError:
        return DivergenceError(f"The run stopped {when}, in '{self.name}'.")


@once_for_each
def _network(mooring: Mooring, hydro: HydroData) -> Network:
    rho = mooring.rho or hydro.rho or SEA_WATER
    g = mooring.g or hydro.g
    return Network(mooring.lines, mooring.assembly_of(hydro), mooring.depth, rho, g)


@once_for_each
def _lifts(mooring: Mooring, hydro: HydroData, moving: bool) -> Array | None:
    """(points,) N: what the ballast of a hull in still water leaves for each of its fairleads."""
    if not mooring.ballasted:
        return None
    network = _network(mooring, hydro)
    start = np.zeros(hydro.n)
    if moving:
        calm = replace(mooring._surroundings(hydro), current=(0, 0, 0), profile=tabulated((), 0))
        return -MovingLines(network, calm, start, None).pulls[:, 2]
    return -Rest.at(network, start, mooring._friction_at_rest).pulls[:, 2]
