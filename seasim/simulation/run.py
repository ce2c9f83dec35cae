"""`simulate`: one call for both engines."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from seasim.arrays import Array, largest_by_column, positive
from seasim.errors import DivergenceError, InputError, warn
from seasim.hydro.dofs import index_of, is_rotation
from seasim.limits import check_steps
from seasim.simulation.bodies.linkage import Placement
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.engines.choice import engine_for
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.engines.linear import linear_chunks
from seasim.simulation.engines.step_by_step import StepByStep
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.readings import has_readings
from seasim.simulation.recording import Recorder
from seasim.simulation.result import Result
from seasim.simulation.stability import (
    check_bounded,
    check_dynamic_stability,
    check_static_stability,
)
from seasim.simulation.start import check_engine, meeting, start_of
from seasim.simulation.theory_limits import setting_breaches
from seasim.simulation.theory_limits.breach import Breach
from seasim.simulation.theory_limits.motion import MotionWatch
from seasim.simulation.theory_limits.sampling import energy_breaches, row_breaches, step_breaches
from seasim.simulation.time_step import shortest_period, shortest_sample, step_and_stride
from seasim.simulation.water.loading import Loading
from seasim.threads import one_blas_thread
from seasim.waves import Sea

_CHUNK = 2**14  # rows
_MOST_VALUES = 1e9  # 8 GB
# How much finer to step, in turn, while a force proves too stiff. A convolution pays the square.
_FINER = {"state-space": (1, 4, 16, 64, 256), "convolution": (1, 3, 9)}


@dataclass(frozen=True, eq=False)
class _Attempt:
    """A run at one size of step. `engine` is None for the exact solution of a linear vessel."""

    recorder: Recorder
    chunks: Iterator[Chunk]
    watch: MotionWatch
    engine: StepByStep | None

    @property
    def unresolved(self) -> str | None:
        return self.engine.unresolved if self.engine else None


@dataclass(eq=False)
class Run:
    """The arguments of `simulate`, and the run that they describe, whole or in stretches."""

    vessel: Vessel
    sea: Sea | None = None
    duration: float | None = None
    dt: float | None = None
    _: KW_ONLY
    engine: str = "state-space"
    memory: float | None = None
    initial_position: Any = None
    initial_velocity: Any = None
    initial_joints: Mapping[str, Any] | None = None
    output_step: float | None = None
    channels: Sequence[str] | None = None
    record_forces: bool = False

    def __post_init__(self) -> None:
        check_engine(self.vessel, self.engine, self.memory)
        self.vessel, self.sea = meeting(self.vessel, self.sea)
        with one_blas_thread():
            check_static_stability(self.vessel)
            if self.engine == "state-space" and self.vessel.is_linear:
                check_dynamic_stability(self.vessel, self._seconds)

    @cached_property
    def rows(self) -> int:
        step = math.prod(self._steps)
        seconds = self._seconds
        if step > seconds:
            raise InputError(
                f"dt ({step:g} s) is longer than duration ({seconds:g} s). Shorten it."
            )
        return int(min(seconds / step, 1e18) + 1e-6) + 1

    @property
    def values(self) -> int:
        """About how many numbers the whole result holds."""
        per_motion = 7 + len(self.vessel.forces) if self.record_forces else 2
        readings = 13 * (len(self.vessel.assembly.points) + len(self.vessel.assembly.joints))
        return self.rows * (2 + per_motion * len(self._columns) + readings)

    def whole(self) -> Result:
        if self.values > _MOST_VALUES:
            raise InputError(
                f"{self._size}, whose result would pass the limit of 8 GB. Give a longer "
                "output_step, or fewer channels."
            )
        as_it_comes = self._columns == list(range(self.vessel.n)) and not self._balanced
        with self._explaining():
            for finer in _FINER[self.engine]:
                self._last = self._attempt(self.rows if as_it_comes else _CHUNK, finer)
                result = self._last.recorder.whole(self._last.chunks, self.rows)
                if not self._last.unresolved:
                    break
            if not self._in_closed_form:
                check_bounded(self.vessel, result, result.velocity)
        return result

    def stretches(self) -> Iterator[Result]:
        """Successive results, none of which is long."""
        speeds = []
        with self._explaining():
            self._last = self._attempt(_CHUNK, 1)
            for result in self._last.recorder.stretches(self._last.chunks):
                speeds.append(largest_by_column(result.velocity))
                yield result
            if not self._in_closed_form:
                check_bounded(self.vessel, result, np.array(speeds))

    @property
    def breaches(self) -> list[Breach]:
        """The limits of the theory that were passed, once it has run."""
        last = self._last
        found = [*self._breaches_at_start, *last.watch.breaches(), *step_breaches(last.unresolved)]
        return found + energy_breaches(last.recorder.energy)

    @cached_property
    def _breaches_at_start(self) -> list[Breach]:
        rows = row_breaches(self.vessel, self._loading, math.prod(self._steps))
        return setting_breaches(self.vessel, self._loading) + rows

    @cached_property
    def _loading(self) -> Loading | None:
        return None if self.sea is None else Loading(self.vessel.wave_data, self.sea, self._seconds)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        """A run that diverges names any impossible input, which is the likelier cause."""
        try:
            with one_blas_thread():
                yield
        except DivergenceError as error:
            if causes := [str(found) for found in self._breaches_at_start if found.impossible]:
                raise DivergenceError(f"{causes[0]} {error}") from None
            raise

    @cached_property
    def _seconds(self) -> float:
        return positive("duration", self.duration)

    @cached_property
    def _steps(self) -> tuple[float, int]:
        sample = shortest_sample(self.vessel)
        return step_and_stride(self._period, self._seconds, self.dt, self.output_step, sample)

    @cached_property
    def _start(self) -> tuple[Placement, Array]:
        given = self.initial_position, self.initial_velocity, self.initial_joints
        return start_of(self.vessel, *given)

    @cached_property
    def _period(self) -> float:
        """The shortest that the rows should resolve, in s."""
        spin = 0.0
        if self.initial_velocity is not None:
            spin = np.abs(self._start[1][is_rotation(self.vessel.dofs)]).max(initial=0.0)
        return shortest_period(self.vessel, self.sea, float(spin))

    @property
    def _balanced(self) -> bool:
        """Whether each row's forces must be worked out."""
        return self.record_forces or has_readings(self.vessel)

    @cached_property
    def _columns(self) -> list[int]:
        dofs = self.vessel.dofs
        if not (names := dofs if self.channels is None else dict.fromkeys(self.channels)):
            raise InputError("channels is empty. Name at least one degree of freedom.")
        return [index_of(name, dofs, "channels") for name in names]

    @property
    def _size(self) -> str:
        step = math.prod(self._steps)
        return f"duration {self._seconds:g} s at dt = {step:g} s gives {self.rows:.3g} steps"

    @property
    def _in_closed_form(self) -> bool:
        load = self.vessel.steady_load
        carried = np.abs(load @ self.vessel.free).max() <= 1e-9 * np.abs(load).max()
        linear = self.vessel.is_linear and bool(carried)
        return self.engine == "state-space" and linear and not self._balanced

    @cached_property
    def _context(self) -> Context:
        """What every attempt shares, so that it is checked and warned of once."""
        check_steps(self._seconds, self._steps[0])
        dt, (start, velocity) = self._steps[0], self._start
        context = replace(
            self.vessel.context,
            loading=self._loading,
            duration=self._seconds,
            step=dt,
            start=start.position,
            velocity=velocity,
        )
        self._warn_of_doubtful_settings(dt)
        return context

    def _attempt(self, rows_a_chunk: int, finer: int) -> _Attempt:
        vessel = self.vessel
        context = self._context
        dt, every = self._steps
        loading = context.loading
        start, velocity = self._start
        balanced = self._balanced
        context = replace(context, step=dt / finer)
        engine = None
        inertia = None
        if self._in_closed_form:
            forces = ElementTable(vessel.forces, context)
            state = np.array([start.position, velocity])
            chunks = linear_chunks(vessel, loading, dt * every, self.rows, state, rows_a_chunk)
        else:
            engine = engine_for(
                vessel,
                context,
                start,
                every * finer,
                by_convolution=self.engine == "convolution",
                memory=self.memory,
                with_forces=balanced,
            )
            forces = engine.forces
            chunks = engine.chunks(self.rows, balanced, rows_a_chunk)
            inertia = engine.inertia if balanced else None
        kept = self._columns, inertia, self.record_forces
        recorder = Recorder(vessel, loading, forces, self.engine, dt * every, *kept)
        watch = MotionWatch(vessel, loading, dt * every, self._period)
        return _Attempt(recorder, watch.watching(chunks), watch, engine)

    def _warn_of_doubtful_settings(self, dt: float) -> None:
        if self.sea is not None and self.sea.ramp_duration > 0.501 * self._seconds:
            warn(
                f"The waves take {self.sea.ramp_duration:.3g} s to ramp in, and the run lasts only "
                f"{self._seconds:g} s. Lengthen it, or give a shorter ramp."
            )
        period = self._period
        if self.engine == "convolution" and not self.vessel.assembly.exact and dt > period / 20:
            warn(
                f"dt = {dt:g} s is coarse for the convolution engine: it lengthens a period of "
                f"{period:.3g} s by {(2 * math.pi * dt / period) ** 2 / 12:.1%}. Use "
                f"{period / 50:.2g} s or less, or the state-space engine."
            )


def simulate(
    vessel: Vessel,
    sea: Sea | None = None,
    duration: float | None = None,
    dt: float | None = None,
    *,
    engine: str = "state-space",
    memory: float | None = None,
    initial_position: Any = None,
    initial_velocity: Any = None,
    initial_joints: Mapping[str, Any] | None = None,
    output_step: float | None = None,
    channels: Sequence[str] | None = None,
    record_forces: bool = False,
) -> Result:
    """Solve Cummins' equation, by default from rest.

    Parameters
    ----------
    sea : the waves and any `Current`; None is calm water.
    duration : s.
    dt : s; by default about a fortieth of the shortest wave or natural period.
    engine : ``"state-space"`` is exact for a linear vessel at any `dt`. ``"convolution"`` works
        from the data alone. Its error, and that of any nonlinear force, falls as dt².
    memory : s of history that the convolution keeps; by default until its kernel has decayed.
    initial_position : (n,) m and rad from the static equilibrium, held until t = 0.
    initial_velocity : (n,) m/s and rad/s; or by the names of some motions and joints, and then all
        else moves as little as it can. The water is still until t = 0.
    initial_joints : by name, each joint's angle or travel from the pose as drawn, in rad or m. A
        universal has two, and a ball a rotation vector. The other joints stay as at rest.
    output_step : s between the rows kept, a whole multiple of `dt`.
    channels : the degrees of freedom to keep; by default all.
    record_forces : keep each force's history, the exact acceleration and the energy balance.

    It warns of a hull, a sea or a motion that is past the limits of linear theory.
    """
    with one_blas_thread():
        run = Run(
            vessel,
            sea,
            duration,
            dt,
            engine=engine,
            memory=memory,
            initial_position=initial_position,
            initial_velocity=initial_velocity,
            initial_joints=initial_joints,
            output_step=output_step,
            channels=channels,
            record_forces=record_forces,
        )
        if run.memory is not None and run.engine != "convolution":
            warn("memory has no effect on the state-space engine. Leave it out.")
        result = run.whole()
    for breach in run.breaches:
        warn(str(breach))
    return result
