"""A user's own force, called from the compiled time loop."""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numba
import numpy as np

from seasim.arrays import Array, checked
from seasim.errors import InputError, warn
from seasim.simulation.compiled.force_calls import (
    C_SIGNATURE,
    DONE,
    FAILED,
    SIGNATURE,
)
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context, OperatingPoint
from seasim.simulation.elements.description import (
    Description,
)
from seasim.simulation.elements.interface import Force, LinearPart


class _InPython:
    """A Python function at an address that compiled code can call."""

    def __init__(self, function: Callable[..., int]) -> None:
        self._callback = C_SIGNATURE(function)
        self.address = ctypes.cast(self._callback, ctypes.c_void_p).value


@dataclass(frozen=True, eq=False)
class CustomForce(Force):
    """``function(time, position, velocity)`` returns a force (n,), in SI units.

    numba compiles it if it can; otherwise it runs as Python, which is far slower. It is called
    more than once a step, and with trial values, so it must not keep a state of its own: a
    law with memory is a `Controller`.
    """

    function: Callable[[float, Array, Array], Any]
    name: str = field(default="custom", kw_only=True)
    errors: list[Exception] = field(default_factory=list, init=False, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        """Compiled code is at an address in this process; another one compiles its own."""
        return {name: value for name, value in vars(self).items() if name != "_kept"}

    def check(self, context: Context) -> None:
        hydro = context.hydro
        if not callable(self.function):
            raise InputError(f"{self.name}: function must be callable, not {self.function!r}.")
        value = self.function(0.0, np.zeros(hydro.n), np.zeros(hydro.n))
        checked(f"What the function of '{self.name}' returns", value, (hydro.n,))
        super().check(context)

    def bind(self, context: Context) -> Binding:
        # Threads may compile at once, and all must take the one copy that is kept alive.
        kept = vars(self).get("_kept") or vars(self).setdefault("_kept", self._compiled())
        return Binding(kept, explain=self._failure)

    def describe(self, context: Context) -> Description:
        return Description(opaque=True)

    def linearise(self, point: OperatingPoint, covariance: Array | None = None) -> LinearPart:
        """None is known, since the function may depend on time."""
        return LinearPart.zero(point.context.hydro.n)

    def _failure(self, when: str) -> InputError:
        error = self.errors.pop() if self.errors else None
        cause = f"raised {error!r}" if error else "raised an error, or did not return n numbers"
        failure = InputError(f"The function of '{self.name}' {cause}, {when}.")
        failure.__cause__ = error
        return failure

    def _compiled(self) -> Any:
        function = self.function
        try:
            if not hasattr(function, "py_func"):
                function = numba.njit(function, boundscheck=True)
            return numba.cfunc(SIGNATURE)(_as_force(function, numba.carray))
        except Exception:  # numba raises many kinds for what it cannot compile
            warn(
                f"numba cannot compile the function of '{self.name}', so it runs slowly, as Python."
            )
        plain = _as_force(self.function, np.ctypeslib.as_array)

        def guarded(*arguments: Any) -> int:
            try:
                return plain(*arguments)
            except Exception as error:  # it cannot pass through compiled code, so it waits here
                self.errors.append(error)
                return FAILED

        return _InPython(guarded)


def _as_force(function: Any, as_array: Any) -> Callable[..., int]:
    """The user's function, with the signature of all forces."""

    def call(
        address: int,
        time: float,
        n: int,
        position: Array,
        velocity: Array,
        load: Array,
        signals: Array,
    ) -> int:
        force = function(time, as_array(position, (n,)).copy(), as_array(velocity, (n,)).copy())
        if len(force) != n:
            return FAILED
        for i in range(n):
            load[i] = force[i]
        return DONE

    return call
