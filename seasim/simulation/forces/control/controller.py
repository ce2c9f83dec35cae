"""`Controller`: a user's law, sampled at its own period."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, positive, whole
from seasim.errors import InputError, check_choice, naming, warn
from seasim.simulation.bodies.assembly import tuple_of
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context, OperatingPoint
from seasim.simulation.elements.description import Description
from seasim.simulation.elements.interface import Force, LinearPart
from seasim.simulation.forces.control.law import compiled_law, packed, replaces_commands
from seasim.simulation.forces.control.linear_system import is_system, linear_law, sampled_system
from seasim.simulation.forces.control.running import Running, Settings

_LONGEST_DELAY = 1e6  # samples


@dataclass(frozen=True, eq=False)
class Controller(Force):
    """It is sampled at 0, `period`, 2·`period` and so on, and its commands are held in between.

    Attributes
    ----------
    law : ``law(time, measured, commands, state, parameters)`` fills `commands`, which holds the
        last ones, from `measured`. Both are arrays in SI units, in the order named below. numba
        compiles it if it can. Or a python-control or SciPy system from `measured` to `commands`.
    measures : motions, such as ``"heave"``, ``"heave.velocity"`` or ``"heave.acceleration"``;
        signals, such as ``"pto.force"``; ``"elevation"`` and ``"heave.wave_force"``. The last two
        are known ahead, as in ``"elevation+2.5"`` for 2.5 s.
    commands : a force on a motion, such as ``"heave.force"``, or an input, such as ``"pto.force"``.
    period : s; by default a discrete system's own.
    state, parameters : numbers or arrays by name, which the law reads as ``state.NAME``. Each run
        begins with this `state`, and the law may change it.
    noise : the standard deviation of the white noise in each sample, by the name measured.
    delay : s, a whole number of periods: one for all, or by the name measured.
    seed : of the noise.

    It records each command, and each number of its state, as in ``controller.heave.force``.
    """

    law: Any
    measures: Sequence[str]
    commands: Sequence[str]
    period: float | None = None
    _: KW_ONLY
    state: Mapping[str, Any] = field(default_factory=dict)
    parameters: Mapping[str, Any] = field(default_factory=dict)
    noise: Mapping[str, float] = field(default_factory=dict)
    delay: float | Mapping[str, float] = 0.0
    seed: int = 0
    name: str = "controller"
    _settings: Settings = field(init=False, repr=False)

    def __post_init__(self) -> None:
        with naming(self.label):
            assign(self, measures=_names("measures", self.measures))
            assign(self, commands=_names("commands", self.commands))
            assign(self, _settings=self._checked())

    def _checked(self) -> Settings:
        law, state, parameters = self.law, self.state, self.parameters
        if is_system(law):
            law, (state, parameters, period) = linear_law, self._of_system()
        elif callable(law):
            law = getattr(law, "py_func", law)  # to be compiled anew, with its indices checked
            period = positive("period", self.period)
        else:
            raise InputError(f"law must be a function or a linear system, not {self.law!r}.")
        for_all = not isinstance(self.delay, Mapping)
        delay = dict.fromkeys(self.measures, self.delay) if for_all else self.delay
        return Settings(
            law=law,
            measures=self.measures,
            commands=self.commands,
            period=period,
            state=packed("state", state),
            parameters=packed("parameters", parameters),
            noise=self._by_sensor("noise", self.noise),
            delays=[_in_samples(x, period) for x in self._by_sensor("delay", delay)],
            seed=whole("seed", self.seed, 0),
        )

    def _of_system(self) -> tuple[dict[str, Array], dict[str, Array], float]:
        """Its state, its matrices and its period."""
        if self.state or self.parameters:
            raise InputError("a linear system has no state or parameters to give. Leave them out.")
        matrices, period = sampled_system(self.law, self.period)
        if (shape := matrices["D"].shape) != (len(self.commands), len(self.measures)):
            raise InputError(
                f"the system has {shape[1]} inputs and {shape[0]} outputs, but there are "
                f"{len(self.measures)} measures and {len(self.commands)} commands. Name "
                "one for each."
            )
        return dict.fromkeys(("x", "following"), np.zeros(len(matrices["A"]))), matrices, period

    def _by_sensor(self, key: str, given: Any) -> list[float]:
        if not isinstance(given, Mapping):
            raise InputError(f"{key} must give a value for a name, as in {{'heave': 0.01}}.")
        for name in given:
            check_choice(key, name, self.measures)
        return [positive(key, given.get(name, 0.0), or_zero=True) for name in self.measures]

    def describe(self, context: Context) -> Description:
        return Description(opaque=True, period=self._settings.period)

    def linearise(self, point: OperatingPoint, covariance: Array | None = None) -> LinearPart:
        """None: the linearised vessel is the open loop."""
        return LinearPart.zero(point.context.hydro.n)

    def check(self, context: Context) -> None:
        super().check(context)
        settings = self._settings
        if replaces_commands(settings.law):
            warn(
                f"The law of {self.label} gives the name of its commands to a new value, which "
                "commands nothing. Write into them, as in commands[:] = force."
            )
        if not compiled_law(settings.law, settings.state.dtype, settings.parameters.dtype):
            warn(f"numba cannot compile the law of {self.label}, so it runs slowly, as Python.")

    def bind(self, context: Context) -> Binding:
        return Running(self._settings, context, self.label).binding()


def _names(key: str, given: Any) -> tuple[str, ...]:
    names = tuple_of(given)
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"{key} must be a list of names, not {given!r}.")
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{key} has '{twice[0]}' twice. Keep one.")
    return names


def _in_samples(delay: float, period: float) -> int:
    count = delay / period
    if not (count < _LONGEST_DELAY and math.isclose(count, round(count), abs_tol=1e-6)):
        raise InputError(
            f"delay ({delay:g} s) must be a whole number of periods ({period:g} s), up to "
            f"{_LONGEST_DELAY:g}. Round it, or shorten the period."
        )
    return round(count)
