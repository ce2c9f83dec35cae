"""A vessel that advances one step at a time, for a controller or a real-time loop."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, positive
from seasim.errors import InputError, warn
from seasim.simulation.engines.choice import engine_for
from seasim.simulation.model.vessel import Vessel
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
            self._engine = engine_for(vessel, context, start)
        self._elevation = self._loading and self._loading.elevation
        self._position = self._engine.position
        self._velocity = self._engine.velocity
        self._held, self._shape = self._engine.record["held"], (vessel.n,)
        self._advance = self._engine.step
        self._steps = self._attend_at = self._refill_at = 0
        self._warned = False

    def step(self, force: Any = None) -> None:
        """Advance by `dt`, with `force` (n,) in N and N m held over the step."""
        if type(force) is np.ndarray and force.dtype is _FLOAT and force.shape == self._shape:
            self._held[...] = force
        else:
            self._held[...] = (
                0.0 if force is None else checked("force", np.atleast_1d(force), self._shape)
            )
        if self._steps >= self._attend_at:
            self._attend()
        if status := self._advance():
            self._attend_at = self._refill_at = (
                0  # the kernel may have stopped part of the way through
            )
            self._engine.check(status)
        self._steps += 1

    def _attend(self) -> None:
        """What is too dear for every step: sample the forces, and look at the step's error."""
        if self._steps >= self._refill_at:
            self._refill_at = self._steps + self._engine.refill()
        self._attend_at = min(self._refill_at, 2 * self._steps + 16)
        for breach in [] if self._warned else step_breaches(self._engine.unresolved):
            self._warned = True
            warn(str(breach))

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
        return np.concatenate([[self._steps], *(x.ravel() for x in self._engine.changing)])

    def restore_state(self, state: Any) -> None:
        """Go back to a saved state, of this stepper or of one made with the same arguments."""
        ends = np.cumsum([1, *(array.size for array in self._engine.changing)])
        (steps,), *saved = np.split(checked("state", state, (int(ends[-1]),)), ends[:-1])
        if steps < 0 or not steps.is_integer():
            raise InputError("state must be an array from save_state.")
        self._steps = int(steps)
        self._attend_at = 0
        self._refill_at = 0
        self._engine.record["done"] = self._steps * self._engine.substeps
        for array, values in zip(self._engine.changing, saved, strict=True):
            array[...] = values.reshape(array.shape)

    def __reduce__(self) -> Any:
        raise TypeError("A Stepper cannot be copied or pickled. Use save_state and restore_state.")
