"""The elements of one run, as the table of addresses that compiled code goes through."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled
from seasim.errors import InputError
from seasim.simulation.bodies.compiled.poses import BODY
from seasim.simulation.compiled.algebra import entries_of
from seasim.simulation.compiled.records import Record, array_field, record_at, vector
from seasim.simulation.elements.binding import Binding, Sampler
from seasim.simulation.elements.compiled import calls, sampling, states
from seasim.simulation.elements.compiled.calls import ENTRY, TABLE, accept, evaluate, sample
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.ports import Ports

if TYPE_CHECKING:
    from seasim.simulation.elements.interface import Force, LinearPart


class ElementTable:
    """The `elements`, each bound for one run.

    The total leaves out any linear parts that the engine has `carried`. A row of outputs holds
    every signal and load; `signals`, `loads` and `turning` pick its columns.
    """

    def __init__(
        self,
        elements: Sequence["Force"],
        context: Context,
        carried: Mapping["Force", "LinearPart"] | None = None,
    ) -> None:
        self.n = context.hydro.n
        self.context = context
        self.bindings = {element: element.bind(context) for element in elements}
        self.compiled = {each: bound for each, bound in self.bindings.items() if bound.function}
        bindings = self.compiled.values()
        kept = [b.memory if isinstance(b.memory, tuple) else (b.memory,) for b in bindings]
        self._kept = [array.view(float) for own in kept for array in own]
        self._kept += [binding.field.anchor for binding in bindings if binding.field]
        self.states = {
            f"{element.name}.{name}": state
            for element, binding in self.compiled.items()
            for name, state in binding.states.items()
        }
        self.signal_units = {
            f"{element.name}.{name}": unit
            for element, binding in self.compiled.items()
            for name, unit in binding.signals.items()
        }
        if twice := self.signal_units.keys() & self.states.keys():
            raise InputError(f"'{min(twice)}' is a state and a signal. A state is recorded anyway.")
        self.signal_units |= {name: state.unit for name, state in self.states.items()}
        self.ports = Ports(self.compiled, list(self.signal_units), context.begin)
        for name, element in self.ports.commanded_by.items():
            if (signal := f"{element.name}.{name}") in self.signal_units:
                self.signal_units[signal] = self.ports.inputs[name].unit
        self._carried = [carried[each] for each in self.compiled] if carried else []
        self._bodies = [
            np.array([*map(context.assembly.record, binding.bodies)], BODY) for binding in bindings
        ]

    def samplers(self, from_waves: bool, over_steps: bool = False) -> list[Sampler]:
        """Of the forces that depend on time alone, and are the solver's wave forces or are not."""
        bindings = [each for each in self.bindings.values() if each.from_waves == from_waves]
        found = [(over_steps and each.over_steps) or each.in_time for each in bindings]
        return [sampler for sampler in found if sampler]

    @cached_property
    def record(self) -> Record:
        n = self.n
        entries = []
        signal = 0
        load = len(self.signal_units)
        for binding, bodies in zip(self.compiled.values(), self._bodies, strict=True):
            addresses = [
                each.address if each else 0
                for each in (binding.function, binding.accept, binding.record)
            ]
            inertia = (0, 0, 0) if binding.inertia is None else array_field(binding.inertia)
            entries.append((*addresses, load, signal, array_field(bodies), inertia))
            signal += len(binding.signals)
            load += n
        nothing = np.zeros((n, n))
        record = Record(
            TABLE,
            entries=np.array(entries, ENTRY),
            outputs=np.zeros(load + n),
            stiffness=entries_of(sum((part.stiffness for part in self._carried), nothing)),
            damping=entries_of(sum((part.damping for part in self._carried), nothing)),
            **self._for_poses(),
        )
        record["address"] = record.address
        if self.ports.is_sampled:
            record.renew("sampled", self.ports.entries(record["outputs"]))
            exact = self.context.assembly.exact
            record["sample"] = (sampling.sample_posed if exact else sampling.sample_linear).address
        if self.states and self.context.step:  # outside a run they keep their values
            self._integrate_states(record)
        return record

    def _integrate_states(self, record: Record) -> None:
        signals = record["outputs"][len(self.signal_units) - len(self.states) :]
        views = [(s.value, s.rate, signals[k:]) for k, s in enumerate(self.states.values())]
        self._integral = Record(
            states.STATES,
            each=np.array([tuple(map(array_field, own)) for own in views], states.STATE),
            values=[state.value[0] for state in self.states.values()],
            rates=np.zeros(len(views)),
            times=np.full(2, self.context.begin),
        )
        self._kept += [view for value, rate, _ in views for view in (value, rate)]
        self._kept += [self._integral[name] for name in ("values", "rates", "times")]
        record["states"] = self._integral.address
        record["advance"] = states.advance.address

    @property
    def remembers(self) -> bool:
        """Whether any element must see every step."""
        return bool(self._kept or self.states)

    @property
    def changing(self) -> list[Array]:
        """All that changes in a run."""
        _ = self.record  # which makes room for the states' integrals
        return [*self._kept, *self.ports.changing]

    def _for_poses(self) -> dict[str, Any]:
        frames = [
            frame for each in self.compiled.values() for frame in (*each.bodies, *each.observes)
        ]
        if not frames:
            return {}
        bodies = np.array([*map(self.context.assembly.record, frames)], BODY)
        return {
            "bodies": bodies[np.unique(bodies["pose"], return_index=True)[1]],
            "position": self.context.assembly.posed(np.zeros(self.n)),
            "find_poses": calls.find_poses.address,
            "turn_moments": calls.turn_moments.address,
        }

    def binding_of(self, name: str) -> Binding:
        """Of the element of that name; an empty one if there is none."""
        return next((b for each, b in self.bindings.items() if each.name == name), Binding())

    def width(self, with_loads: bool) -> int:
        """The columns of the outputs that a run keeps."""
        return self.record["outputs"].size if with_loads else len(self.signal_units)

    def signals(self, outputs: Array) -> dict[str, Array]:
        return dict(zip(self.signal_units, outputs.T, strict=False))

    def loads(self, outputs: Array) -> dict[str, Array]:
        firsts = self.record["entries"]["load"]
        return {
            force.name: outputs[:, first : first + self.n]
            for force, first in zip(self.compiled, firsts, strict=True)
        }

    def turning(self, outputs: Array) -> Array:
        """What the loads gain about the Euler-rate axes."""
        return outputs[:, -self.n :]

    def at_rest(self, positions: Array) -> Array:
        """The total (k, n) at each of `positions` (k, n), or NaN where a force fails."""
        return self.totals_at(positions, np.zeros(np.shape(positions)))

    def totals_at(self, positions: Array, velocities: Array, time: float = 0.0) -> Array:
        """`at_rest`, but at `velocities` (k, n)."""
        totals = np.zeros(np.shape(positions))
        if self.compiled:
            motion = (np.array(x, float, order="C") for x in (positions, velocities))
            _totals(self.record.address, float(time), *motion, totals)
        return totals

    def total_at(self, time: float, position: Array, velocity: Array) -> Array:
        """(n,), or NaN if a force fails. The outputs are then those of this motion."""
        return self.totals_at(position[None], velocity[None], time)[0]

    def begin(self, position: Array, velocity: Array) -> Array:
        """The total (n,) at the start of a run, after the first samples; NaN if a force fails."""
        total = self.total_at(self.context.begin, position, velocity)
        if self.ports.is_sampled and not np.isnan(total).any():
            motion = (np.array(x, float) for x in (position, velocity))
            _sample_at(self.record.address, self.context.begin, *motion, total)
        return total

    def along(self, time: Array, position: Array, velocity: Array, with_loads: bool) -> Array:
        """The outputs over a motion whose every row is an accepted step."""
        outputs = np.empty((len(time), self.width(with_loads)))
        if outputs.size:
            motion = (np.array(x, float, order="C") for x in (position, velocity))
            if (rows := _along(self.record.address, time, *motion, outputs)) < len(time):
                raise self.failure(f"at {time[rows]:.6g} s")
        return outputs

    def failure(self, when: str) -> InputError:
        element, binding = list(self.compiled.items())[self.record["failed"]]
        if binding.field:
            binding.field.raise_any_error()
        if binding.explain:
            return binding.explain(when)
        return InputError(f"The force {element.label} failed {when}. Check its values.")


@compiled("the forces")
def _totals(address: int, time: float, positions: Array, velocities: Array, totals: Array) -> None:
    table = record_at(address, TABLE)
    for k in range(len(positions)):
        if not evaluate(table, time, positions[k], velocities[k], totals[k]):
            totals[k] = np.nan


@compiled("the controllers")
def _sample_at(address: int, time: float, q: Array, v: Array, total: Array) -> None:
    if not sample(record_at(address, TABLE), time, q, v, total):
        total[:] = np.nan


@compiled("the forces")
def _along(address: int, time: Array, q: Array, v: Array, outputs: Array) -> int:
    """Returns the count of rows before any failure."""
    table = record_at(address, TABLE)
    total = np.empty(q.shape[1])
    written = vector(table.outputs)
    for k in range(len(time)):
        if not (evaluate(table, time[k], q[k], v[k], total) and accept(table, time[k], q[k], v[k])):
            return k
        if not sample(table, time[k], q[k], v[k], total):
            return k
        for i in range(outputs.shape[1]):
            outputs[k, i] = written[i]
    return len(time)
