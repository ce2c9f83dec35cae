"""A user's own force, called from the compiled time loop."""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seasim.arrays import Array, checked
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.simulation import sections
from seasim.simulation.force_interface import Force

_DOUBLES = ctypes.POINTER(ctypes.c_double)
# The time, n, the position, the velocity, and the total to add to. It returns 1 when it is done.
_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_double, ctypes.c_int64, *[_DOUBLES] * 3)


@dataclass(frozen=True, eq=False)
class CustomForce(Force):
    """``function(time, position, velocity)`` returns a force (n,), in SI units.

    numba compiles it if it can; otherwise it runs as Python, which is far slower. It is called
    more than once a step, and with trial values, so it must not keep a state of its own: a
    controller with memory belongs in a `Stepper` loop.
    """

    function: Callable[[float, Array, Array], Any]
    name: str = field(default="custom", kw_only=True)
    errors: list[Exception] = field(default_factory=list, init=False, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        """Compiled code is at an address in this process; another one compiles its own."""
        return {name: value for name, value in vars(self).items() if name != "_kept"}

    def rows(self, hydro: HydroData) -> dict[int, Array]:
        if not callable(self.function):
            raise InputError(f"{self.name}: function must be callable, not {self.function!r}.")
        value = self.function(0.0, np.zeros(hydro.n), np.zeros(hydro.n))
        checked(f"What the function of '{self.name}' returns", value, (hydro.n,))
        return {
            sections.CALLBACKS: np.array(
                [[ctypes.cast(self._callback[0], ctypes.c_void_p).value]], float
            )
        }

    @property
    def _callback(self) -> tuple[Any, Any]:
        # Threads may compile at once, and all must take the one copy that is kept alive.
        return vars(self).get("_kept") or vars(self).setdefault("_kept", self._compiled())

    def _compiled(self) -> tuple[Any, Any]:
        """The C function, and what must stay alive with it."""
        import numba
        from numba import carray, types

        def wrapping(function: Any, as_array: Any) -> Any:
            def call(time: float, n: int, position: Any, velocity: Any, total: Any) -> int:
                force = function(
                    time, as_array(position, (n,)).copy(), as_array(velocity, (n,)).copy()
                )
                if len(force) != n:
                    return 0
                for i in range(n):
                    total[i] += force[i]
                return 1

            return call

        try:
            compiled = (
                self.function
                if hasattr(self.function, "py_func")
                else numba.njit(self.function, boundscheck=True)
            )
            signature = types.int64(
                types.float64, types.int64, *[types.CPointer(types.float64)] * 3
            )
            wrapper = numba.cfunc(signature)(wrapping(compiled, carray))
        except Exception:  # numba raises many kinds for what it cannot compile
            warn(
                f"numba cannot compile the function of '{self.name}', so it runs slowly, as Python."
            )
        else:
            return wrapper.ctypes, wrapper
        plain = wrapping(self.function, np.ctypeslib.as_array)

        def guarded(*arguments: Any) -> int:
            try:
                return plain(*arguments)
            except Exception as error:  # it cannot pass through compiled code, so it waits here
                self.errors.append(error)
                return 0

        return _SIGNATURE(guarded), None
