"""A user's law at an address that compiled code can call."""

import ctypes
import dis
import inspect
import pickle
from collections.abc import Callable, Mapping
from itertools import pairwise
from numbers import Number
from threading import Lock
from typing import Any
from weakref import WeakKeyDictionary

import numba
import numpy as np

from seasim.arrays import Array, checked
from seasim.errors import InputError
from seasim.simulation.compiled.force_calls import DONE, FAILED
from seasim.simulation.compiled.records import Record, record_at, vector
from seasim.simulation.forces.control.compiled.loop import CONTROLLER

_SIGNATURE = numba.types.int64(numba.types.int64, numba.types.float64)
_C_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64, ctypes.c_double)
# A sweep varies the parameters' values, so a law is compiled once for each layout of them.
_COMPILED: WeakKeyDictionary[Any, dict[Any, Any]] = WeakKeyDictionary()
_LOCK = Lock()


def packed(key: str, given: Mapping[str, Any]) -> Array:
    """(1,) of a structured dtype, with a field of floats for each number or array."""
    if not isinstance(given, Mapping):
        raise InputError(f"{key} must give a value for each name, as in {{'gain': 2.0}}.")
    values = {}
    for name, value in given.items():
        if not (isinstance(name, str) and name.isidentifier() and not name.startswith("_")):
            raise InputError(f"{key}: {name!r} cannot be read as {key}.NAME. Rename it.")
        values[name] = checked(f"{key}.{name}", value, (None,) * _dimensions(value))
    fields = [(name, float, value.shape) for name, value in values.items()]
    return np.array([tuple(values.values()) or (0.0,)], fields or [("_unused", float, ())])


def _dimensions(value: Any) -> int:
    try:
        return np.ndim(value)
    except ValueError:
        return 2  # ragged rows, which `checked` explains


def compiled_law(law: Callable[..., Any], state: np.dtype, parameters: np.dtype) -> Any:
    """None if numba cannot compile it."""
    if not inspect.isfunction(law):
        return None
    with _LOCK:
        known = _COMPILED.setdefault(law, {})
        if (key := (state, parameters, _constants(law))) not in known:
            known[key] = _compile(law, state, parameters)
        return known[key]


def _constants(law: Any) -> tuple[bytes, ...]:
    """The numbers that it reads from outside itself. numba would not notice their change."""
    outer = inspect.getclosurevars(law)
    values = *outer.nonlocals.values(), *outer.globals.values()
    return tuple(pickle.dumps(x) for x in values if _is_numeric(x))


def _is_numeric(value: Any) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_numeric, value))
    return isinstance(value, Number | np.ndarray)


def _compile(law: Callable[..., Any], state: np.dtype, parameters: np.dtype) -> Any:
    function: Any = numba.njit(law, boundscheck=True)

    def call(address: int, time: float) -> int:
        controller = record_at(address, CONTROLLER)
        memory = record_at(controller.state.address, state)
        settings = record_at(controller.parameters.address, parameters)
        measured, commands = vector(controller.measured), vector(controller.commands)
        try:
            returned = function(time, measured, commands, memory, settings)
        except Exception:
            return FAILED
        return DONE if returned is None else FAILED

    try:
        return numba.cfunc(_SIGNATURE)(call)
    except Exception:  # numba raises many kinds for what it cannot compile
        return None


def replaces_commands(law: Any) -> bool:
    """Whether it gives its third argument's name to something else, which commands nothing."""
    if not inspect.isfunction(law) or law.__code__.co_argcount < 3:
        return False
    name = law.__code__.co_varnames[2]
    return any(
        step.opname.startswith("STORE_FAST")
        and name == np.ravel(step.argval)[0]
        and not (before.opname == "BINARY_OP" and before.argrepr.endswith("="))
        for before, step in pairwise(dis.get_instructions(law))
    )


class _Fields:
    """A structured value's fields as attributes. NumPy's own would hide one named as a method."""

    def __init__(self, values: Array) -> None:
        object.__setattr__(self, "_values", values)

    def __getattr__(self, name: str) -> Any:
        if name not in self._values.dtype.names:
            raise AttributeError(
                f"there is no '{name}' among {', '.join(self._values.dtype.names)}"
            )
        return self._values[name][0]

    def __setattr__(self, name: str, value: Any) -> None:
        getattr(self, name)
        self._values[name][0] = value


class PythonLaw:
    """The `law` on the arrays of one run's `record`. It keeps the `error` that it raised last."""

    def __init__(
        self, law: Callable[..., Any], record: Record, state: np.dtype, parameters: np.dtype
    ) -> None:
        self._law = law
        self.error: BaseException | None = None
        records = record["state"].view(state), record["parameters"].view(parameters)
        self._arguments = record["measured"], record["commands"], *map(_Fields, records)
        self._callback = _C_SIGNATURE(lambda _, time: self.call(time))
        self.address = ctypes.cast(self._callback, ctypes.c_void_p).value

    def call(self, time: float) -> int:
        try:
            if self._law(time, *self._arguments) is not None:
                raise TypeError("a law returns nothing, but writes as in commands[0] = 1.0")
        except BaseException as error:  # it cannot pass through compiled code, so it waits here
            self.error = error
            return FAILED
        return DONE
