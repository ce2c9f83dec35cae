"""The names that forces written for release 033b8fb import, as an adapter to today's elements."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.frames import BodyFrame
from seasim.simulation.compiled.records import Record
from seasim.simulation.elements import interface
from seasim.simulation.elements.binding import Binding, CompiledFunction, Sampler
from seasim.simulation.elements.context import Context, OperatingPoint, context_of
from seasim.simulation.elements.description import Description
from seasim.simulation.water.field import Field

Conditions = Context
_NOT_CALLED = (
    *("moors", "has_axes", "wets_the_hull", "tilts_inertia", "feels_current", "balances_weight"),
    *("includes", "rests_otherwise", "wave_gains", "takes_waves", "linear_wave_force", "buoys"),
    *("on_vessel", "brings", "follows_waves", "damps", "fault"),
)


@dataclass(frozen=True, eq=False)
class Kernel:
    """The first fields of a `Binding`, whose `memory` is its `state`."""

    function: CompiledFunction
    record: Record
    signals: Mapping[str, str] = dataclasses.field(default_factory=dict)
    accept: CompiledFunction | None = None
    state: Array | tuple[Array, ...] = ()
    bodies: Sequence[BodyFrame] = ()
    field: Field | None = None


class Force(interface.Force):
    """Gives a subclass's methods below to the engines. New forces derive from its base instead."""

    opaque = False

    def __init_subclass__(cls) -> None:
        if names := [name for name in _NOT_CALLED if name in vars(cls)]:
            warn(
                f"{cls.__name__} has {', '.join(names)}, which seasim no longer calls. Give that "
                "by bind, describe or linearise, as docs/contributing.md shows."
            )
        if check := vars(cls).get("check"):  # it takes the data, and not a context
            cls.check = lambda self, given: check(self, _as_context(given).hydro)  # type: ignore[method-assign,assignment]

    def check(self, context: Context | HydroData) -> None:
        self.bind(_as_context(context))

    def kernel(self, conditions: Context) -> Kernel | None:
        return None

    def in_time(self, conditions: Context) -> Sampler | None:
        return None

    def over_steps(self, conditions: Context) -> Sampler | None:
        return None

    def failure(self, when: str) -> InputError:
        return InputError(f"The force {self.label} failed {when}. Check its values.")

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        return np.zeros((hydro.n, hydro.n)), np.zeros((hydro.n, hydro.n))

    def added_mass(self, hydro: HydroData) -> Array:
        return np.zeros((hydro.n, hydro.n))

    def fastest_rate(self, hydro: HydroData, per_inertia: Array) -> float:
        return 0.0

    def bind(self, context: Context) -> Binding:
        kernel = self.kernel(context)
        return Binding(
            *(vars(kernel).values() if kernel else ()),
            in_time=self.in_time(context),
            over_steps=self.over_steps(context),
            explain=self.failure,
        )

    def describe(self, context: Context) -> Description:
        return Description(
            linear=self.is_linear,
            opaque=self.opaque,
            added_mass=self.added_mass(context.hydro),
            fastest_rate=lambda per_inertia: self.fastest_rate(context.hydro, per_inertia),
        )

    def linearise(
        self, point: OperatingPoint, covariance: Array | None = None
    ) -> interface.LinearPart:
        return interface.LinearPart(*self.linear_part(point.context.hydro, point.position))


def _as_context(given: Context | HydroData) -> Context:
    return given if isinstance(given, Context) else context_of(given)
