"""A vessel that advances one step at a time, for a controller or a real-time loop."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, finite, positive
from seasim.errors import InputError, check_choice, warn
from seasim.simulation.elements.ports import motion_inputs
from seasim.simulation.engines.choice import engine_for
from seasim.simulation.logbook import ROWS, Logbook
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.readings import has_readings
from seasim.simulation.recording import Recorder
from seasim.simulation.result import Result
from seasim.simulation.start import check_engine, meeting, start_of
from seasim.simulation.theory_limits import setting_breaches
from seasim.simulation.theory_limits.sampling import step_breaches
from seasim.simulation.water.loading import Loading
from seasim.threads import one_blas_thread
from seasim.waves import Sea

_FLOAT = np.dtype(float)
_DEFAULT_PERIODS = 1080  # three hours of a 10 s sea


class Stepper:
    """The state-space engine, by hand.

    Parameters
    ----------
    dt : s.
    initial_position, initial_velocity, initial_joints : as in `simulate`.
    duration : s. It fixes an irregular sea's record as it does in `simulate`; by default 1,080
        peak periods. Stepping may go on past it, and the record then repeats.
    """

    def __init__(
        self,
        vessel: Vessel,
        sea: Sea | None = None,
        dt: float | None = None,
        *,
        initial_position: Any = None,
        initial_velocity: Any = None,
        initial_joints: Mapping[str, Any] | None = None,
        duration: float | None = None,
    ) -> None:
        vessel, sea = meeting(vessel, sea)
        self.vessel, self.dt = vessel, positive("dt", dt)
        duration = math.inf if duration is None else positive("duration", duration)
        with one_blas_thread():
            # A controller may be what makes the vessel stable, so that is not checked.
            check_engine(vessel, "state-space")
            self._loading = None
            if sea is not None:
                span = sea.record_length(_DEFAULT_PERIODS) if math.isinf(duration) else duration
                self._loading = Loading(vessel.wave_data, sea, span)
            for breach in setting_breaches(vessel, self._loading):
                warn(str(breach))
            start, velocity = start_of(vessel, initial_position, initial_velocity, initial_joints)
            context = replace(
                vessel.context,
                loading=self._loading,
                duration=duration,
                step=self.dt,
                start=start.position,
                velocity=velocity,
            )
            self._balanced = has_readings(vessel)
            self._engine = engine_for(vessel, context, start, with_forces=self._balanced, live=True)
        self._elevation = self._loading and self._loading.elevation
        self._position = self._engine.position
        self._velocity = self._engine.velocity
        self._held = self._engine.record["held"]
        self._shape = (vessel.n,)
        self._known_inputs = set(self.inputs)
        self._commanded = np.zeros(vessel.n)  # on the motions
        self._pushes: Array | None = None  # the same, once any has been commanded
        self._changing = [*self._engine.changing, self._commanded]
        self._steps = self._attend_at = self._refill_at = 0
        self._warned = False
        self._log = Logbook(self._engine, self._balanced)
        self._log.begin_at(0)
        self._page = self._log.page_for(0)

    def step(self, force: Any = None, commands: Mapping[str, float] | None = None) -> None:
        """Advance by `dt`.

        Parameters
        ----------
        force : (n,) in N and N m, held over this step.
        commands : by name, new values of `inputs`, which hold until they are commanded again.
        """
        if type(force) is np.ndarray and force.dtype is _FLOAT and force.shape == self._shape:
            self._held[...] = force
        else:
            self._held[...] = (
                0.0 if force is None else checked("force", np.atleast_1d(force), self._shape)
            )
        if self._steps >= self._attend_at:
            self._attend()
        if commands is not None:
            self._command(commands)
        if self._pushes is not None:
            self._held += self._pushes
        page = self._page
        row = self._steps + 1 - page.first
        if status := page.fill(row, row + 1):
            self._attend_at = self._refill_at = 0  # it may have stopped part of the way through
            self._engine.check(status)
        if page.applied is not None:
            page.applied[row] = self._held
        self._steps += 1

    def _attend(self) -> None:
        """What is too dear for every step: sample the forces, and look at the step's error."""
        if self._steps >= self._refill_at:
            self._refill_at = self._steps + self._engine.refill()
        self._page = self._log.page_for(self._steps + 1)
        self._attend_at = min(self._refill_at, 2 * self._steps + 16, self._page.first + ROWS - 1)
        for breach in [] if self._warned else step_breaches(self._engine.unresolved):
            self._warned = True
            warn(str(breach))

    @property
    def inputs(self) -> dict[str, str]:
        """The unit of each name that `step` takes among its `commands`."""
        ports = self._engine.forces.ports
        spare = {k: each.unit for k, each in ports.inputs.items() if k not in ports.commanded_by}
        return motion_inputs(self.vessel.dofs) | spare

    def _command(self, commands: Mapping[str, float]) -> None:
        ports = self._engine.forces.ports
        if not isinstance(commands, Mapping):
            raise InputError("commands must give a value for each name, as in {'pto.force': 1e4}.")
        for name in commands.keys() - self._known_inputs:
            if controller := ports.commanded_by.get(name):
                raise InputError(f"commands: {controller.label} commands '{name}'. Leave it out.")
            check_choice("commands", name, self.inputs)
        values = {name: finite(f"The command '{name}'", x) for name, x in commands.items()}
        for name, value in values.items():
            if name in ports.inputs:
                ports.inputs[name].value[0] = value
            else:
                self._commanded[self.vessel.dofs.index(name.removesuffix(".force"))] = value
                self._pushes = self._commanded
        if values.keys() & ports.inputs.keys():
            self._engine.take_up_inputs()

    @property
    def signals(self) -> dict[str, float]:
        """Each one's value at the end of the last step, in SI units."""
        self._write_present_row()
        if not self._balanced:
            (chunk,) = self._log.chunks(self._steps, self._steps)
            row = [] if chunk.outputs is None else chunk.outputs[0].tolist()
            return dict(zip(self._engine.forces.signal_units, row, strict=False))
        self._watcher.begin = self.time
        now = self._watcher.whole(self._log.chunks(self._steps, self._steps), 1)
        return {name: float(values[0]) for name, values in now.signals.items()}

    def result(self) -> Result:
        """The motions and the signals so far, with a row for each step.

        After `restore_state` it goes on from there: with the earlier rows if this stepper went
        through that state, and otherwise without them.
        """
        self._write_present_row()
        first = self._log.first
        if self._log.has_dropped:
            warn(f"A Stepper keeps only its last steps, so this begins at {first * self.dt:g} s.")
        chunks = self._log.chunks(first, self._steps)
        return self._recorder(first).whole(chunks, self._steps + 1 - first)

    def _write_present_row(self) -> None:
        if self._log.first > self._steps:  # it has not moved since it was restored
            self._refill_at = self._steps + self._engine.refill()
            self._log.begin_at(self._steps)

    def _recorder(self, first: int) -> Recorder:
        engine, columns = self._engine, list(range(self.vessel.n))
        inertia = engine.inertia if self._balanced else None
        run = self.vessel, self._loading, engine.forces, "state-space", self.dt
        return Recorder(*run, columns, inertia, with_forces=False, begin=first * self.dt)

    @cached_property
    def _watcher(self) -> Recorder:
        return self._recorder(0)

    @property
    def time(self) -> float:
        return self._steps * self.dt

    @property
    def position(self) -> Array:
        """(n,) m and rad: a copy, which later steps leave alone."""
        return self._position.copy()

    @property
    def velocity(self) -> Array:
        """(n,) m/s and rad/s: a copy."""
        return self._velocity.copy()

    @property
    def elevation(self) -> float:
        """The wave at the origin, in m."""
        return (
            float(self._elevation.sample(self.dt, self._steps, 1)[0, 0]) if self._elevation else 0.0
        )

    def save_state(self) -> Array:
        """Everything that changes as it steps, as one plain array."""
        return np.concatenate([[self._steps], *(x.ravel() for x in self._changing)])

    def restore_state(self, state: Any) -> None:
        """Go back to a saved state, of this stepper or of one made with the same arguments."""
        ends = np.cumsum([1, *(array.size for array in self._changing)])
        (steps,), *saved = np.split(checked("state", state, (int(ends[-1]),)), ends[:-1])
        if steps < 0 or not steps.is_integer():
            raise InputError("state must be an array from save_state.")
        last, self._steps = self._steps, int(steps)
        self._attend_at = 0
        self._refill_at = 0
        self._engine.record["done"] = self._steps * self._engine.substeps
        for array, values in zip(self._changing, saved, strict=True):
            array[...] = values.reshape(array.shape)
        self._pushes = self._commanded if self._commanded.any() else None
        if not self._log.has(self._steps, last, np.array([self._position, self._velocity])):
            self._log.begin_at(self._steps, is_written=False)

    def __reduce__(self) -> Any:
        raise TypeError("A Stepper cannot be copied or pickled. Use save_state and restore_state.")
