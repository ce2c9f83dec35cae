"""`Plant`: a linear system whose inputs, outputs and states have names."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from seasim.arrays import Array, Band, assign, checked
from seasim.radiation.linear import frequency_response, poles_of
from seasim.radiation.system import python_control

ELEVATION = "elevation"


@dataclass(frozen=True, eq=False, repr=False)
class Plant:
    """ẋ = A x + B u, y = C x + D u, for small changes from equilibrium, in SI units and radians.

    Attributes
    ----------
    inputs, outputs, states : their names, in order.
    advance : s. A hull feels a wave before it reaches the origin, so the input ``"elevation"`` at
        time t is the wave there at t + `advance`.
    band : (low, high) in rad/s, over which the vessel's data hold.
    """

    A: Array
    B: Array
    C: Array
    D: Array
    inputs: Sequence[str]
    outputs: Sequence[str]
    states: Sequence[str]
    _: KW_ONLY
    band: Band
    advance: float = 0.0

    def __post_init__(self) -> None:
        u, y, x = len(self.inputs), len(self.outputs), len(self.states)
        for name, shape in {"A": (x, x), "B": (x, u), "C": (y, x), "D": (y, u)}.items():
            assign(self, **{name: checked(name, getattr(self, name), shape, largest=np.inf)})
        assign(self, inputs=list(self.inputs), outputs=list(self.outputs), states=list(self.states))

    @cached_property
    def poles(self) -> Array:
        """(states,) complex, in rad/s."""
        return poles_of(self.A)

    def response(self, omega: Any) -> Array:
        """C (iωI − A)⁻¹ B + D at `omega` (nf,) rad/s: (nf, outputs, inputs), complex.

        Times exp(iω·`advance`), the column of the elevation holds the RAOs.
        """
        return frequency_response(self.A, self.B, self.C, np.atleast_1d(omega)) + self.D

    def to_scipy(self) -> Any:
        """As a `scipy.signal.StateSpace`, which has no names."""
        from scipy.signal import StateSpace

        return StateSpace(*self._matrices())

    def to_control(self) -> Any:
        """As a python-control `StateSpace`. That allows no '.' in a name, so each becomes '_'."""
        names = {
            key: [name.replace(".", "_") for name in getattr(self, key)]
            for key in ("inputs", "outputs", "states")
        }
        return python_control().ss(*self._matrices(), **names)

    def _matrices(self) -> list[Array]:
        return [matrix.copy() for matrix in (self.A, self.B, self.C, self.D)]

    def __repr__(self) -> str:
        return f"Plant({len(self.states)} states, inputs {self.inputs}, outputs {self.outputs})"
