"""`Binding`: what an element gives to the engines for one run."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Protocol

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro.frames import BodyFrame
from seasim.simulation.compiled.records import Record
from seasim.simulation.water.field import Field

# The values at times (first + k)·step, for k below count: (count, n).
Sampler = Callable[[float, float, int], Array]
_NOTHING = np.dtype([("unused", np.int64)])


class CompiledFunction(Protocol):
    """A function with the signature of `force_function`."""

    @property
    def address(self) -> int: ...


@dataclass(frozen=True, eq=False)
class Input:
    """What can be commanded. `value` (1,) is a view of the record, which holds its first value."""

    unit: str
    value: Array


@dataclass(frozen=True, eq=False)
class State:
    """What is integrated in time. The function reads `value`, and writes `rate`.

    Each is a (1,) view of the record, which holds the value at the start and in equilibrium.
    """

    unit: str
    value: Array
    rate: Array


@dataclass(frozen=True, eq=False)
class Sampling:
    """`update` is called at each multiple of `period` s, once the motion there is final.

    Attributes
    ----------
    reads : by the name of another element's signal, the (1,) view that is given it beforehand.
    writes : by the name of another element's input, the (1,) view that it is given afterwards.
    own_ports : the other names that it could read, and write, for the remedy of a misspelt one.
    """

    update: CompiledFunction
    period: float
    reads: Mapping[str, Array]
    writes: Mapping[str, Array]
    own_ports: tuple[Sequence[str], Sequence[str]] = (), ()


@dataclass(frozen=True, eq=False)
class Binding:
    """It is made anew for each run, so no run sees another's state.

    Attributes
    ----------
    function : gives the force that depends on the motion. It is called with trial motions too, so
        it may change `memory` only where that holds a first guess.
    record : what `function` reads.
    signals : the unit of each signal that it writes, by name and in order.
    accept : advances `memory`, once for each accepted step and after `function` has seen it.
    memory : an array of `record`, or several, that hold as floats all else that it remembers.
    bodies : those whose poses it reads. Its moments on them are about the earth-fixed axes, and
        any others are about the Euler-rate axes.
    field : what `function` reads the waves from.
    inertia : a (6, 6) array of `record`, in which `function` writes its added mass at this pose,
        on the first of `bodies`. It stands in for the described one where the inertia is exact.
    observes : the bodies whose poses it only reads, so that its moments stay on the coordinates.
    inputs : by name, what a controller can command.
    states : by name, those that have a rate. They are recorded as signals, and are in the plant.
    sampling : if it is sampled. Its description must give the same period.
    in_time : the force that depends on time alone.
    over_steps : that force for an engine, which takes it as linear from each sample to the next.
        By default it is the same.
    from_waves : whether it is one of the solver's wave forces, and so acts in the solver's axes.
    explain : gives the error for a `function` that has failed, from a time such as "at 12 s".
    """

    function: CompiledFunction | None = None
    record: Record = dataclasses.field(default_factory=lambda: Record(_NOTHING))
    signals: Mapping[str, str] = dataclasses.field(default_factory=dict)
    accept: CompiledFunction | None = None
    memory: Array | tuple[Array, ...] = ()
    bodies: Sequence[BodyFrame] = ()
    field: Field | None = None
    _: KW_ONLY
    inertia: Array | None = None
    observes: Sequence[BodyFrame] = ()
    inputs: Mapping[str, Input] = dataclasses.field(default_factory=dict)
    states: Mapping[str, State] = dataclasses.field(default_factory=dict)
    sampling: Sampling | None = None
    in_time: Sampler | None = None
    over_steps: Sampler | None = None
    from_waves: bool = False
    explain: Callable[[str], InputError] | None = None
