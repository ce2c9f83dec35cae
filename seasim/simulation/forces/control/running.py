"""A controller in one run: its record, its wires, what it knows beforehand, and why it stopped."""

import ctypes
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.simulation.compiled.force_calls import DONE, FAILED
from seasim.simulation.compiled.records import Record
from seasim.simulation.elements.binding import Binding, Sampling
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.ports import first_sample, motion_inputs
from seasim.simulation.forces.control.compiled import loop
from seasim.simulation.forces.control.law import PythonLaw, compiled_law
from seasim.simulation.forces.control.sensors import Sensor, noise_at, own_sensors, sensor_for

_KNOWN = 2**14  # samples of the waves and the noise at a time
_REFILL = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)
_DIFFERENCED = loop.ACCELERATION, loop.POINT_ACCELERATION, loop.FELT


@dataclass(frozen=True, eq=False)
class Settings:
    """A `Controller`'s, checked. `state` and `parameters` are structured; `delays` in samples."""

    law: Callable[..., Any]
    measures: Sequence[str]
    commands: Sequence[str]
    period: float
    state: Array
    parameters: Array
    noise: Sequence[float]
    delays: Sequence[int]
    seed: int


class Running:
    """Its `binding` keeps it alive. Messages call it `label`."""

    def __init__(self, settings: Settings, context: Context, label: str) -> None:
        if context.step:  # so that rounding in the period does not grow to a whole step
            steps = max(round(settings.period / context.step), 1)
            settings = replace(settings, period=steps * context.step)
        self.settings, self.context, self.label = settings, context, label
        assembly, user = context.assembly, f"{label} measures"
        self._own = own_sensors(assembly)
        found = [sensor_for(name, self._own, assembly, user) for name in settings.measures]
        self._wired = [k for k, sensor in enumerate(found) if sensor is None]
        self._sensors = [sensor or Sensor() for sensor in found]
        self._motions = {name: k for k, name in enumerate(motion_inputs(context.hydro.dofs))}
        self._shown = _numbers_of(settings.state.dtype)
        self.record = record = self._record()
        layouts = settings.state.dtype, settings.parameters.dtype
        self._in_python = PythonLaw(settings.law, record, *layouts)
        self._compiled = compiled_law(settings.law, *layouts)
        self._refill = _REFILL(self._fill_known)
        self._error: BaseException | None = None
        record["address"] = record.address
        record["law"] = (self._compiled or self._in_python).address
        record["refill"] = ctypes.cast(self._refill, ctypes.c_void_p).value

    def _record(self) -> Record:
        settings, assembly, count = self.settings, self.context.assembly, len(self._sensors)
        sensors = np.zeros(count, loop.SENSOR)
        strokes = np.zeros((count, assembly.hydro.n))
        for k, (sensor, delay) in enumerate(zip(self._sensors, settings.delays, strict=True)):
            point = sensor.point.record() if sensor.point else sensors["point"][k]
            sensors[k] = sensor.kind, sensor.index, point, delay
            strokes[k] = 0.0 if sensor.stroke is None else sensor.stroke
        return Record(
            loop.CONTROLLER,
            period=settings.period,
            g=assembly.hydro.g,
            sensors=sensors,
            strokes=strokes,
            **dict.fromkeys(("given", "measured"), np.zeros(count)),
            known=np.zeros((0, count)),
            rates=np.zeros((count, loop.RATES_SIZE)),
            times=[np.nan, 0.0],
            history=np.zeros((max(settings.delays, default=0) + 1, count)),
            commands=np.zeros(len(settings.commands)),
            state=settings.state.view(float),
            parameters=settings.parameters.view(float),
            motions=[self._motions.get(name, loop.NOT_A_MOTION) for name in settings.commands],
            shown=list(self._shown.values()),
        )

    def binding(self) -> Binding:
        settings, record, assembly = self.settings, self.record, self.context.assembly
        units = motion_inputs(assembly.hydro.dofs)
        sampling = Sampling(
            loop.update,
            settings.period,
            reads={settings.measures[k]: record["given"][k : k + 1] for k in self._wired},
            writes={
                name: record["commands"][k : k + 1]
                for k, name in enumerate(settings.commands)
                if name not in self._motions
            },
            own_ports=(list(self._own), list(self._motions)),
        )
        return Binding(
            loop.hold,
            record,
            signals={name: units.get(name, "") for name in (*settings.commands, *self._shown)},
            accept=loop.accept if any(s.kind in _DIFFERENCED for s in self._sensors) else None,
            memory=tuple(
                record[name]
                for name in ("rates", "times", "history", "commands", "state", "parameters")
            ),
            observes=assembly.whole if any(sensor.point for sensor in self._sensors) else (),
            sampling=sampling,
            explain=self._failure,
        )

    def _fill_known(self, sample: int) -> int:
        settings, loading = self.settings, self.context.loading
        first, known = sample - sample % _KNOWN, np.zeros((_KNOWN, len(self._sensors)))
        try:
            for k, (sensor, noise) in enumerate(zip(self._sensors, settings.noise, strict=True)):
                known[:, k] = sensor.offset
                if sensor.waves and loading:
                    known[:, k] += sensor.waves.at(loading, settings.period, first, _KNOWN)
                if noise:
                    known[:, k] += noise * noise_at(settings.seed, self.label, k, first, _KNOWN)
        except BaseException as error:  # it cannot pass through compiled code, so it waits here
            self._error = error
            return FAILED
        self.record.renew("known", known)
        self.record["known_from"] = first
        return DONE

    def _failure(self, when: str) -> InputError:
        record, state = self.record, self.record["state"].view(self.settings.state.dtype)
        values = dict(zip(self.settings.commands, record["commands"], strict=True))
        faults = [f"commanded {x} for '{name}'" for name, x in values.items() if not np.isfinite(x)]
        names = state.dtype.names
        faults += [
            f"made state.{x} infinite or NaN" for x in names if not np.isfinite(state[x]).all()
        ]
        if not (faults or self._error or self._in_python.error):
            # Compiled code cannot say what it raised, so Python is asked the same.
            taken = record["times"][loop.TAKEN] - 1
            first = first_sample(self.context.begin, self.settings.period)
            self._in_python.call(float((first + taken) * self.settings.period))
        error = self._error or self._in_python.error
        if error is not None and not isinstance(error, Exception):
            raise error  # such as the user's interrupt
        cause = f"raised {error!r}" if error else faults[0] if faults else "raised an error"
        failure = InputError(f"The law of {self.label} {cause} {when}. Correct it.")
        failure.__cause__ = error
        return failure


def _numbers_of(layout: np.dtype) -> dict[str, int]:
    """The place among its floats of each field that is one number."""
    fields = (layout.fields or {}).items()
    return {name: at // 8 for name, (kind, at, *_) in fields if not kind.shape and name[0] != "_"}
