"""`Mooring`: a network of lines, as a force."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, InitVar, dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, finite, positive, symmetric_part
from seasim.errors import DivergenceError, InputError, check_choice, warn
from seasim.hydro.data import SEA_WATER
from seasim.hydro.travel import warn_if_misplaced
from seasim.memo import once_for_each
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context, OperatingPoint, context_of
from seasim.simulation.elements.description import (
    Description,
    Physics,
    those,
)
from seasim.simulation.elements.interface import Force, LinearPart
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.forces.mooring.line import MooringLine
from seasim.simulation.forces.mooring.moving import MovingLines, Surroundings
from seasim.simulation.forces.mooring.network import Network, line_numbers
from seasim.simulation.forces.mooring.plausible import (
    check_rest,
    warn_of_false_seabed,
    warn_of_lost_friction,
    warn_of_other_water,
)
from seasim.simulation.forces.mooring.still import Rest, still_kernel, unbalanced
from seasim.waves import Current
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
    current_heading : degrees. With it, `current` is given as one speed towards that heading.
    breaking_load, breaks_at : for every line that has none, or for some lines by their numbers,
        as in ``{2: 1800.0}``. The `lines` then hold them.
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
    current_heading: InitVar[float | None] = None
    breaking_load: InitVar[Any] = None
    breaks_at: InitVar[Any] = None

    def __post_init__(self, current_heading: Any, breaking_load: Any, breaks_at: Any) -> None:
        if current_heading is not None:
            speed = finite("current, with a current_heading,", self.current)
            angle = np.radians(finite("current_heading", current_heading))
            assign(self, current=speed * np.array([np.cos(angle), np.sin(angle), 0.0]))
        assign(self, lines=tuple(self.lines), current=checked("current", self.current, (3,)))
        if not self.lines or not all(isinstance(line, MooringLine) for line in self.lines):
            raise InputError("A mooring needs a list of one or more MooringLine.")
        assign(self, lines=_with_values(self.lines, "breaking_load", breaking_load))
        assign(self, lines=_with_values(self.lines, "breaks_at", breaks_at))
        if self.dynamic not in (True, False):
            raise InputError(f"dynamic must be True or False, not {self.dynamic!r}.")
        may_be_zero = "friction", "seabed_damping", "friction_damping"
        for key in "depth", "rho", "g", "seabed_stiffness", "reach", *may_be_zero:
            if (value := getattr(self, key)) is not None:
                assign(self, **{key: positive(key, value, or_zero=key in may_be_zero)})

    def describe(self, context: Context) -> Description:
        network = _network(self, context.assembly)
        covers = {Physics.BALLAST: self.ballasted, Physics.CURRENT: self._feels_current}
        return Description(
            covers={Physics.MOORING, *those(covers)},
            omits=those({Physics.LINE_DYNAMICS: not self.dynamic}),
            exact_only_near=self.dynamic,  # catenaries stand for the masses
            damps=[k for frame in network.frames for k in frame.six] if self.dynamic else [],
            fastest_rate=partial(self._fastest_rate, context.assembly) if self.dynamic else None,
        )

    @property
    def _feels_current(self) -> bool:
        return self.dynamic and not self.still_water

    def check(self, context: Context) -> None:
        hydro = context.hydro
        network = _network(self, context.assembly)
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

    def bind(self, context: Context) -> Binding:
        network = _network(self, context.assembly)
        binding = self._lines_at(context, network)
        return replace(binding, explain=partial(self._failure, network, binding))

    def _lines_at(self, context: Context, network: Network) -> Binding:
        assembly, start = context.assembly, context.start
        position = context.near if start is None else start
        if not self.dynamic or position is None:
            lifts = _lifts(self, assembly, False)
            return still_kernel(network, self._friction_at_rest, lifts, start is not None)
        lifts = _lifts(self, assembly, True)
        lines = MovingLines(network, self._surroundings(network, context.currents), position, lifts)
        if start is not None:
            return lines.kernel(context.step, context.begin)
        # The catenaries, and at each fairlead what the masses and the current add to them there.
        binding = still_kernel(network, 0.0, lifts, False)
        held = slice(len(network.free), None)
        more = lines.pulls - lines.catenaries.pulls
        binding.record["points"]["load"][held] = [*map(tuple, more[held])]
        return binding

    @property
    def _friction_at_rest(self) -> float:
        return 0.0 if self.dynamic else self.friction

    def _surroundings(self, network: Network, currents: Sequence[Current]) -> Surroundings:
        currents = currents if self._feels_current else ()
        if self.current.any() and currents:
            raise InputError(f"Both '{self.name}' and the sea have a current. Keep the sea's.")
        depth = self.depth or -network.seabeds.min()
        seabed = self.seabed_stiffness, self.seabed_damping, self.friction, self.friction_damping
        return Surroundings(tuple(self.current), tabulated(currents, depth), *seabed)

    def rest(self, hydro: Any, position: Any) -> Rest:
        """The catenaries at one `position` (n,), with their `shape`s and their points' `places`.

        `hydro` is the data; or the `Vessel`, if that has mode shapes or large angles.
        """
        assembly = context_of(hydro).assembly
        position = checked("position", position, (assembly.hydro.n,))
        lifts = _lifts(self, assembly, False)
        return Rest.at(_network(self, assembly), position, self._friction_at_rest, lifts)

    def force(self, hydro: Any, position: Any) -> Array:
        """The catenaries' force at each `position` (..., n), about the moved reference point.

        `hydro` is as in `rest`.
        """
        table = ElementTable([self], context_of(hydro))
        position = checked("position", position, (*np.shape(position)[:-1], table.n))
        rows = np.reshape(position, (-1, table.n))
        outputs = table.along(np.zeros(len(rows)), rows, np.zeros(rows.shape), with_loads=True)
        return table.loads(outputs)[self.name].reshape(np.shape(position))

    def linearise(self, point: OperatingPoint, covariance: Array | None = None) -> LinearPart:
        part = super().linearise(point, covariance)
        return replace(part, stiffness=symmetric_part(part.stiffness))

    def _fastest_rate(self, assembly: Assembly, per_inertia: Array) -> float:
        """To a sudden motion a dynamic line is a damper, whose size is its impedance."""
        network, n = _network(self, assembly), assembly.hydro.n
        damping = np.zeros((n, n))
        for line, ends in zip(self.lines, network.ends, strict=True):
            impedance = np.sqrt(line.axial_stiffness * line.mass_per_length)
            for point in (network.points[k] for k in ends):
                if point.body is not None:
                    moves = assembly.named(point.body).motion_at(point.position, n)[:3]
                    damping += max(line.damping_ratio, 1) * impedance * moves.T @ moves
        return float(np.abs(np.linalg.eigvals(per_inertia @ damping)).max())

    def _failure(self, network: Network, binding: Binding, when: str) -> InputError:
        if binding.accept is None:
            fault = unbalanced(network, binding.record)
        else:
            number = network.numbers[int(binding.record["failed"])]
            fault = f"Line {number} moves too violently to follow. Check it, and the loads."
        return DivergenceError(f"The run stopped {when}, in '{self.name}'. {fault}")


@once_for_each
def _network(mooring: Mooring, assembly: Assembly) -> Network:
    hydro = assembly.hydro
    rho = mooring.rho or hydro.rho or SEA_WATER
    g = mooring.g or hydro.g
    return Network(mooring.lines, assembly, mooring.depth, rho, g)


@once_for_each
def _lifts(mooring: Mooring, assembly: Assembly, moving: bool) -> Array | None:
    """(points,) N: what the ballast of a hull in still water leaves for each of its fairleads."""
    if not mooring.ballasted:
        return None
    network = _network(mooring, assembly)
    start = np.zeros(assembly.hydro.n)
    if moving:
        calm = replace(
            mooring._surroundings(network, ()), current=(0, 0, 0), profile=tabulated((), 0)
        )
        return -MovingLines(network, calm, start, None).pulls[:, 2]
    return -Rest.at(network, start, mooring._friction_at_rest).pulls[:, 2]


def _with_values(lines: Sequence[MooringLine], key: str, values: Any) -> Sequence[MooringLine]:
    """`values` is None, one for each line that has none, or a mapping from lines' numbers."""
    if values is None:
        return lines
    numbers = [str(number) for number in line_numbers(lines)]
    if isinstance(values, Mapping):
        chosen = {str(number): value for number, value in values.items()}
    else:
        chosen = {k: values for k, x in zip(numbers, lines, strict=True) if getattr(x, key) is None}
    for number in chosen:
        check_choice(f"the line of {key}", number, numbers)
    return tuple(
        replace(line, **{key: chosen[number]}) if number in chosen else line
        for number, line in zip(numbers, lines, strict=True)
    )
