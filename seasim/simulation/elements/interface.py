"""What a force gives to the engines. `docs/contributing.md` shows how to write one."""

import copy
import dataclasses
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol, Self

import numpy as np

from seasim.arrays import Array, assign
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.frames import BodyFrame
from seasim.memo import once_for_each
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.compiled.records import Record
from seasim.simulation.water.field import Field
from seasim.simulation.water.flow import Water
from seasim.simulation.water.loading import Loading
from seasim.simulation.water.turned_waves import WaveGains
from seasim.waves import Current

# The values at times (first + k)·step, for k below count: (count, n).
Sampler = Callable[[float, float, int], Array]
DRIFT, SUM_FREQUENCIES = "the mean drift force", "the sum-frequency force"


class CompiledFunction(Protocol):
    """A function with the signature of `force_function`."""

    @property
    def address(self) -> int: ...


@dataclass(frozen=True, eq=False)
class Conditions:
    """What a force is about to meet. With the data alone, it is only checked or held at rest.

    Attributes
    ----------
    loading : the waves; None in calm water.
    duration : s.
    step : s between the accepted steps.
    start : (n,) the position at the first of them.
    begin : s, the time of that first step.
    near : (n,) the equilibrium, as far as it is known. A force that `rests_otherwise` must be right
        there.
    velocity : (n,) at the first step; None is at rest.
    """

    hydro: HydroData
    loading: Loading | None = None
    duration: float = np.inf
    step: float = 0.0
    start: Array | None = None
    begin: float = 0.0
    near: Array | None = None
    velocity: Array | None = None

    @property
    def start_velocity(self) -> Array:
        return np.zeros(self.hydro.n) if self.velocity is None else self.velocity

    def water(self, currents: Sequence[Current] = (), depth: float | None = None) -> Water:
        """The waves, for a force that needs their flow. The `depth` is by default the data's."""
        if self.hydro.speed:
            raise InputError("The flow is not known under way. Leave out what needs it.")
        return Water.of(self.loading, self.hydro.g, depth or self.hydro.water_depth, currents)


@dataclass(frozen=True, eq=False)
class Kernel:
    """The compiled part of a force, made anew for each run.

    Attributes
    ----------
    function : gives the force. It is called with trial motions too, so it may change `state` only
        where that holds a first guess.
    record : what `function` reads.
    signals : the unit of each signal that it writes, by name and in order.
    accept : advances `state`, once for each accepted step and after `function` has seen it.
    state : an array of `record`, or several, that hold as floats all that the force remembers.
    bodies : those whose poses it reads. Its moments on them are about the earth-fixed axes, and
        any others are about the Euler-rate axes.
    inertia : a (6, 6) array of `record`, in which `function` writes its added mass at this pose,
        on the first of `bodies`. It stands in for `Force.added_mass` where the inertia is exact.
    field : what `function` reads the waves from.
    """

    function: CompiledFunction
    record: Record
    signals: Mapping[str, str] = dataclasses.field(default_factory=dict)
    accept: CompiledFunction | None = None
    state: Array | tuple[Array, ...] = ()
    bodies: Sequence[BodyFrame] = ()
    field: Field | None = None
    inertia: Array | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Force:
    """The base of every force. `name` labels it in results; by default it is the kind."""

    name: str = "force"
    # Nothing is known of an opaque force: it may depend on time, or be what holds the vessel.
    opaque: ClassVar[bool] = False
    # A force that moors has a steady pull, which spare buoyancy is there to carry.
    moors: ClassVar[bool] = False
    # Water that presses on the exact pose is as strong as the inertia, which must then tilt too.
    wets_the_hull: ClassVar[bool] = False
    # What the vessel tells a force, on a copy of it. The first needs `feels_current`.
    currents: ClassVar[tuple[Current, ...]] = ()
    assembly: ClassVar[Assembly | None] = None

    def told(self, **circumstances: Any) -> Self:
        other = copy.copy(self)
        assign(other, **circumstances)
        return other

    def on(self, assembly: Assembly) -> Self:
        """Told of the `assembly`. An opaque force needs none, and keeps its compiled code."""
        return self if self.opaque else self.told(assembly=assembly)

    def assembly_of(self, hydro: HydroData) -> Assembly:
        """Its vessel's bodies, joints and mode shapes; with no vessel, the data's bodies alone."""
        return self.assembly or _alone(hydro)

    @property
    def label(self) -> str:
        """What messages call it."""
        return f"'{self.name}'"

    @property
    def feels_current(self) -> bool:
        return False

    @property
    def balances_weight(self) -> bool:
        """Whether it has the hull float at the solver's draught, whatever its mass."""
        return False

    @property
    def includes(self) -> tuple[str, ...]:
        """Parts of the physics, such as `DRIFT`, that no other force may count again."""
        return ()

    @property
    def rests_otherwise(self) -> bool:
        """Whether a simpler kernel stands for it outside a run, and is exact only `near`."""
        return False

    @property
    def is_linear(self) -> bool:
        """Whether `linear_part` and `added_mass` are all of it."""
        return False

    def check(self, hydro: HydroData) -> None:
        """Refuse data that it does not suit."""
        self.kernel(Conditions(hydro))

    def kernel(self, conditions: Conditions) -> Kernel | None:
        """The part that depends on the position and the velocity."""
        return None

    def in_time(self, conditions: Conditions) -> Sampler | None:
        """The part that depends on time alone."""
        return None

    def over_steps(self, conditions: Conditions) -> Sampler | None:
        """`in_time` for an engine, which takes the force as linear from each sample to the next."""
        return self.in_time(conditions)

    def wave_gains(self, loading: Loading) -> WaveGains | None:
        """What takes the place of an `in_time` that comes from the waves, on a hull that turns."""
        return None

    @property
    def from_waves(self) -> bool:
        """Whether it has `wave_gains`. It then acts in the axes of the solver's other terms."""
        return type(self).wave_gains is not Force.wave_gains

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        """The kernel's stiffness and damping, each (n, n), at rest at `position`."""
        return np.zeros((hydro.n, hydro.n)), np.zeros((hydro.n, hydro.n))

    def added_mass(self, hydro: HydroData) -> Array:
        """(n, n): the part that depends on the acceleration, which joins the inertia."""
        return np.zeros((hydro.n, hydro.n))

    @property
    def takes_waves(self) -> bool:
        """Whether it has a `linear_wave_force`."""
        return False

    def linear_wave_force(self, hydro: HydroData, position: Array) -> Array:
        """(nf, nh, n): what the kernel takes from a metre of each small wave of the data."""
        return np.zeros((1, 1, hydro.n))

    def buoys(self, hydro: HydroData) -> BodyFrame | None:
        """The body whose hydrostatics and `linear_wave_force` it gives in place of the data's."""
        return None

    def brings(self, hydro: HydroData, mass: Array) -> list["Force"]:
        """The forces that must act along with it, on a vessel of that `mass`."""
        return []

    def follows_waves(self, hydro: HydroData) -> list[str]:
        """The bodies on which it meets the waves where they have moved to."""
        return []

    def damps(self, hydro: HydroData) -> Array:
        """(n,): whether it damps each motion in a way that `linear_part` cannot show."""
        return np.zeros(hydro.n, dtype=bool)

    def fastest_rate(self, hydro: HydroData, per_inertia: Array) -> float:
        """The rate in 1/s that a step must resolve in the part that is not linear."""
        return 0.0

    def failure(self, when: str) -> InputError:
        """The error to raise when its kernel has failed. `when` is such as "at 12 s"."""
        return InputError(f"The force '{self.name}' failed {when}. Check its values.")

    def fault(self, hydro: HydroData, kernel: Kernel) -> str:
        """What the `kernel` that failed can add to that error."""
        return ""


@once_for_each
def _alone(hydro: HydroData) -> Assembly:
    return Assembly(copy.copy(hydro))  # or the memo would keep its own key alive
