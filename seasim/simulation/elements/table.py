"""The forces of one run, as the table of addresses that compiled code goes through."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.simulation.bodies.compiled.poses import BODY
from seasim.simulation.compiled.algebra import entries_of
from seasim.simulation.compiled.records import Record, array_field, record_at, vector
from seasim.simulation.elements.compiled import calls
from seasim.simulation.elements.compiled.calls import ENTRY, TABLE, accept, evaluate
from seasim.simulation.elements.interface import Conditions, Force, Kernel


class ForceTable:
    """The kernels of `forces`.

    With `about` (n,), the total leaves out their linear parts at that position. A row of
    outputs holds every signal and load; `signals`, `loads` and `turning` pick its columns.
    """

    def __init__(
        self, forces: Sequence[Force], conditions: Conditions, about: Array | None = None
    ) -> None:
        self.n = conditions.hydro.n
        self.conditions = conditions
        self._kernels = {f: kernel for f in forces if (kernel := f.kernel(conditions))}
        self.is_linear = all(force.is_linear for force in self._kernels)
        states = [
            k.state if isinstance(k.state, tuple) else (k.state,) for k in self._kernels.values()
        ]
        self.states = [array.view(float) for own in states for array in own]
        self.states += [k.field.anchor for k in self._kernels.values() if k.field]
        self.signal_units = {
            f"{force.name}.{name}": unit
            for force, kernel in self._kernels.items()
            for name, unit in kernel.signals.items()
        }
        self._about = about
        self._bodies = [
            np.array([force.assembly_of(conditions.hydro).record(b) for b in kernel.bodies], BODY)
            for force, kernel in self._kernels.items()
        ]

    @cached_property
    def record(self) -> Record:
        n = self.n
        entries = []
        signal = 0
        load = len(self.signal_units)
        for kernel, bodies in zip(self._kernels.values(), self._bodies, strict=True):
            functions = kernel.function.address, kernel.accept.address if kernel.accept else 0
            inertia = (0, 0, 0) if kernel.inertia is None else array_field(kernel.inertia)
            places = kernel.record.address, load, signal
            entries.append((*functions, *places, array_field(bodies), inertia))
            signal = signal + len(kernel.signals)
            load = load + n
        linear = np.zeros((2, n, n))
        for force in self._kernels if self._about is not None else ():
            linear += force.linear_part(self.conditions.hydro, np.asarray(self._about))
        record = Record(
            TABLE,
            entries=np.array(entries, ENTRY),
            outputs=np.zeros(load + n),
            stiffness=entries_of(linear[0]),
            damping=entries_of(linear[1]),
            **self._for_poses(),
        )
        record["address"] = record.address
        return record

    def _for_poses(self) -> dict[str, Any]:
        posing = [force for force, kernel in self._kernels.items() if kernel.bodies]
        if not posing:
            return {}
        bodies = np.concatenate(self._bodies)
        return {
            "bodies": bodies[np.unique(bodies["pose"], return_index=True)[1]],
            "position": posing[0].assembly_of(self.conditions.hydro).posed(np.zeros(self.n)),
            "find_poses": calls.find_poses.address,
            "turn_moments": calls.turn_moments.address,
        }

    def kernel_of(self, name: str) -> Kernel | None:
        return next((kernel for f, kernel in self._kernels.items() if f.name == name), None)

    def width(self, with_loads: bool) -> int:
        """The columns of the outputs that a run keeps."""
        return self.record["outputs"].size if with_loads else len(self.signal_units)

    def signals(self, outputs: Array) -> dict[str, Array]:
        return dict(zip(self.signal_units, outputs.T, strict=False))

    def loads(self, outputs: Array) -> dict[str, Array]:
        firsts = self.record["entries"]["load"]
        return {
            force.name: outputs[:, first : first + self.n]
            for force, first in zip(self._kernels, firsts, strict=True)
        }

    def turning(self, outputs: Array) -> Array:
        """What the loads gain about the Euler-rate axes."""
        return outputs[:, -self.n :]

    def at_rest(self, positions: Array) -> Array:
        """The total (k, n) at each of `positions` (k, n), or NaN where a force fails."""
        return self.at_start(positions, np.zeros(np.shape(positions)))

    def at_start(self, positions: Array, velocities: Array) -> Array:
        """`at_rest`, but at `velocities` (k, n)."""
        totals = np.zeros(np.shape(positions))
        if self._kernels:
            motion = (np.array(x, float, order="C") for x in (positions, velocities))
            _at_start(self.record.address, *motion, totals)
        return totals

    def along(self, time: Array, position: Array, velocity: Array, with_loads: bool) -> Array:
        """The outputs over a motion whose every row is an accepted step."""
        outputs = np.empty((len(time), self.width(with_loads)))
        if outputs.size:
            motion = (np.array(x, float, order="C") for x in (position, velocity))
            if (rows := _along(self.record.address, time, *motion, outputs)) < len(time):
                raise self.failure(f"at {time[rows]:.6g} s")
        return outputs

    def failure(self, when: str) -> InputError:
        force, kernel = list(self._kernels.items())[self.record["failed"]]
        if kernel.field:
            kernel.field.raise_any_error()
        error = force.failure(when)
        if fault := force.fault(self.conditions.hydro, kernel):
            error.args = (f"{error} {fault}",)
        return error


def stiffness_by_differences(force: Force, hydro: HydroData, position: Array) -> Array:
    """(n, n), with the vessel at rest."""
    table = ForceTable([force], Conditions(hydro, near=position))
    nudges = 1e-5 * np.eye(hydro.n)
    slope = (table.at_rest(position - nudges) - table.at_rest(position + nudges)).T / 2e-5
    if np.isnan(slope).any():
        raise table.failure("at rest")
    return slope


def damping_by_differences(force: Force, hydro: HydroData, position: Array) -> Array:
    """(n, n), with the vessel at rest."""
    table = ForceTable([force], Conditions(hydro, near=position))
    nudges = 1e-7 * np.eye(hydro.n)
    there = np.tile(position, (hydro.n, 1))
    return (table.at_start(there, -nudges) - table.at_start(there, nudges)).T / 2e-7


@compiled("the forces")
def _at_start(address: int, positions: Array, velocities: Array, totals: Array) -> None:
    table = record_at(address, TABLE)
    for k in range(len(positions)):
        if not evaluate(table, 0.0, positions[k], velocities[k], totals[k]):
            totals[k] = np.nan


@compiled("the forces")
def _along(address: int, time: Array, q: Array, v: Array, outputs: Array) -> int:
    """Returns the count of rows before any failure."""
    table = record_at(address, TABLE)
    total = np.empty(q.shape[1])
    written = vector(table.outputs)
    for k in range(len(time)):
        if not (evaluate(table, time[k], q[k], v[k], total) and accept(table, time[k], q[k], v[k])):
            return k
        for i in range(outputs.shape[1]):
            outputs[k, i] = written[i]
    return len(time)
