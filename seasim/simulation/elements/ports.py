"""The wires from signals to sampled elements, and from those to other elements' inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, suggest
from seasim.hydro.dofs import is_rotation
from seasim.simulation.compiled.records import array_field
from seasim.simulation.elements.binding import Binding, Input, Sampling
from seasim.simulation.elements.compiled.sampling import EARLY, SAMPLED, WIRE

if TYPE_CHECKING:
    from seasim.simulation.elements.interface import Force


def motion_inputs(dofs: Sequence[str]) -> dict[str, str]:
    """The unit of the force that can be commanded on each degree of freedom, by its name."""
    turns = zip(dofs, is_rotation(dofs), strict=True)
    return {f"{name}.force": "N m" if turn else "N" for name, turn in turns}


def first_sample(begin: float, period: float) -> float:
    """The number of the first at or after `begin` s."""
    return float(np.ceil(begin / period - EARLY))


@dataclass(frozen=True, eq=False)
class _Sampled:
    entry: int
    sampling: Sampling
    clock: Array  # (1,) the number of its next sample


class Ports:
    """Of the `bindings` in a table's order, whose `signals` are in the order of its outputs."""

    def __init__(
        self, bindings: Mapping["Force", Binding], signals: list[str], begin: float
    ) -> None:
        self._signals = signals
        self.inputs: dict[str, Input] = {
            f"{element.name}.{name}": each
            for element, binding in bindings.items()
            for name, each in binding.inputs.items()
        }
        self.commanded_by: dict[str, Force] = {}
        self._sampled = []
        for entry, (element, binding) in enumerate(bindings.items()):
            if sampling := binding.sampling:
                self._check(element, sampling)
                clock = np.array([first_sample(begin, sampling.period)])
                self._sampled.append(_Sampled(entry, sampling, clock))

    def _check(self, element: "Force", sampling: Sampling) -> None:
        for name in sampling.reads:
            if name not in self._signals:
                advice = suggest(name, [*sampling.own_ports[0], *self._signals])
                raise InputError(f"{element.label} measures '{name}', which is not known. {advice}")
        for name in sampling.writes:
            if name not in self.inputs:
                advice = suggest(name, [*sampling.own_ports[1], *self.inputs])
                raise InputError(f"{element.label} commands '{name}', which is no input. {advice}")
            if (other := self.commanded_by.setdefault(name, element)) is not element:
                raise InputError(
                    f"{other.label} and {element.label} both command '{name}'. Keep one."
                )

    @property
    def is_sampled(self) -> bool:
        return bool(self._sampled)

    @property
    def changing(self) -> list[Array]:
        """The inputs and the clocks."""
        return [*(each.value for each in self.inputs.values()), *(s.clock for s in self._sampled)]

    def entries(self, outputs: Array) -> Array:
        """Of `SAMPLED`, for a table with those `outputs`. They are good while this is kept."""
        self._wires, rows = [], []
        for each in self._sampled:
            sampling = each.sampling
            reads = [(outputs[self._signals.index(k) :], to) for k, to in sampling.reads.items()]
            writes = [(value, self.inputs[k].value) for k, value in sampling.writes.items()]
            wires = [
                np.array([(array_field(a), array_field(b)) for a, b in x], WIRE)
                for x in (reads, writes)
            ]
            self._wires += wires
            function = each.entry, sampling.update.address, sampling.period
            rows.append((*function, array_field(each.clock), *map(array_field, wires)))
        return np.array(rows, SAMPLED)
