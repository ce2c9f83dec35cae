"""What every state-space model here can do, whatever it stands for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked
from seasim.radiation.linear import frequency_response, impulse_response, poles_of

_HYDRODYN_LIMIT = 0.9  # |pole|·dt


def python_control() -> Any:
    try:
        import control
    except ImportError:
        raise ImportError("This needs python-control. Install it: pip install control") from None
    return control


class LinearSystem:
    """ẋ = A x + B u, y = C x."""

    A: Array
    B: Array
    C: Array

    def _check_matrices(self, outputs: int | None, inputs: int | None) -> None:
        """Freeze A, B and C. With no count of outputs, they match the inputs."""
        B = checked("B", self.B, (None, inputs), largest=np.inf)
        A = checked("A", self.A, (len(B), len(B)), largest=np.inf)
        assign(
            self, A=A, B=B, C=checked("C", self.C, (outputs or B.shape[1], len(B)), largest=np.inf)
        )

    @property
    def states(self) -> int:
        return len(self.A)

    @cached_property
    def poles(self) -> Array:
        """(states,) complex, in rad/s."""
        return poles_of(self.A)

    def response(self, omega: Any) -> Array:
        """C (iωI − A)⁻¹ B at `omega` (nf,) rad/s: (nf, outputs, inputs), complex."""
        return frequency_response(self.A, self.B, self.C, np.atleast_1d(omega))

    def impulse_response(self, dt: float, count: int) -> Array:
        """C exp(At) B at t = 0, dt, … seconds: (count, outputs, inputs)."""
        return impulse_response(self.A, self.B, self.C, dt, count)

    @cached_property
    def largest_hydrodyn_step(self) -> float:
        """The longest step, in s, at which HydroDyn's explicit integrator stays stable.

        That is the fourth-order Adams-Bashforth-Moulton scheme. It holds up to |pole|·dt = 0.9,
        and less for a pole with very light damping, so its roots are checked for each pole.
        """
        if not self.states:
            return np.inf
        steps = _HYDRODYN_LIMIT / np.abs(self.poles).max() * np.linspace(0.01, 1, 100)
        z = np.multiply.outer(steps, np.unique(self.poles))[..., None] / 24
        predicted = [1, 0, 0, 0] + z * [55, -59, 37, -9]
        companion = np.zeros((*z.shape[:2], 4, 4), dtype=complex) + np.eye(4, k=-1)
        companion[..., 0, :] = [1, 0, 0, 0] + z * (9 * predicted + [19, -5, 1, 0])
        grows = np.abs(np.linalg.eigvals(companion)).max(axis=(1, 2)) > 1 + 1e-12
        return float(np.append(0.0, steps)[grows.argmax() if grows.any() else -1])

    def to_scipy(self) -> Any:
        """The model as a `scipy.signal.StateSpace`."""
        from scipy.signal import StateSpace

        return StateSpace(*self._with_feedthrough())

    def to_control(self) -> Any:
        """The model as a python-control `StateSpace`."""
        return python_control().ss(*self._with_feedthrough())

    def _with_feedthrough(self) -> tuple[Array, ...]:
        return self.A.copy(), self.B.copy(), self.C.copy(), np.zeros((len(self.C), self.B.shape[1]))


@dataclass(frozen=True, eq=False)
class StateSpace(LinearSystem):
    """Any ẋ = A x + B u, y = C x."""

    A: Array
    B: Array
    C: Array

    def __post_init__(self) -> None:
        self._check_matrices(len(self.C), None)
