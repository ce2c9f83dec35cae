"""The table of Gramian pairs: Unneland (2007), chapter 5. Letters follow the thesis.

Each function gives the Gramian on the input side. That on the output side is the same function
of the transposed system.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg

from seasim.arrays import Array, symmetric_part
from seasim.errors import InputError

Filter = tuple[Array, Array, Array, Array]

# A radiation model has D = 0, and both Riccati equations need its inverse. These stand in for
# it, on the scale of the peak. The spectral methods bound a relative error, so theirs is the
# level below which an error counts as absolute.
_PASSIVE_FEEDTHROUGHS = (1e-7, 1e-6, 1e-5)
_SPECTRAL_FEEDTHROUGH = 0.1


@dataclass(frozen=True, eq=False)
class System:
    """One decoupled block of the scaled model, and the scalar filter that weights it."""

    A: Array
    B: Array
    C: Array
    weight: Filter | None = None

    @property
    def transposed(self) -> "System":
        return replace(self, A=self.A.T, B=self.C.T, C=self.B.T)


Gramian = Callable[[System], Array]


def controllability(system: System) -> Array:
    """A P + P Aᵀ + B Bᵀ = 0."""
    return linalg.solve_continuous_lyapunov(system.A, -system.B @ system.B.T)


def _riccati(A: Array, B: Array, C: Array, J: Array) -> Array:
    """The least R with A R + R Aᵀ + (R Cᵀ − B) J⁻¹ (C R − Bᵀ) = 0."""
    return linalg.solve_continuous_are(A.T, C.T, np.zeros_like(A), -J, s=-B)


def required_supply(system: System) -> Array:
    """The Gramian of the positive-real lemma (5.43)."""
    for feedthrough in _PASSIVE_FEEDTHROUGHS:
        try:
            return _riccati(system.A, system.B, system.C, 2 * feedthrough * np.eye(len(system.C)))
        except (linalg.LinAlgError, ValueError):
            continue
    raise InputError(
        "The Riccati equation of this model cannot be solved. Use the method 'passive'."
    )


def spectral(system: System) -> Array:
    """The required supply of the phase system whose right spectral factor is the model (5.77)."""
    D = _SPECTRAL_FEEDTHROUGH * np.eye(len(system.C))
    H = system.B.T @ controllability(system.transposed) + D.T @ system.C
    try:
        return _riccati(system.A, system.B, H, D.T @ D)
    except (linalg.LinAlgError, ValueError):
        raise InputError("This model has no usable spectral factor. Use another method.") from None


def weighted(system: System) -> Array:
    """The model's part of the controllability Gramian with the filter on each input (5.142)."""
    assert system.weight is not None
    a, b, c, d = (np.kron(np.eye(system.B.shape[1]), matrix) for matrix in system.weight)
    A = np.block([[system.A, system.B @ c], [np.zeros((len(a), len(system.A))), a]])
    states = len(system.A)
    return controllability(System(A, np.vstack([system.B @ d, b]), c))[:states, :states]


@dataclass(frozen=True)
class Pair:
    inputs: Gramian
    outputs: Gramian

    def of(self, system: System) -> tuple[Array, Array]:
        return symmetric_part(self.inputs(system)), symmetric_part(self.outputs(system.transposed))

    @property
    def positive_real(self) -> bool:
        """One Gramian of the positive-real lemma is enough to keep passivity (Theorem 5.3)."""
        return required_supply in (self.inputs, self.outputs)

    @property
    def stores_on_outputs(self) -> bool:
        """Whether the output side's Gramian is the stored energy, and not the other's inverse."""
        return self.outputs is required_supply


PAIRS = {
    "lyapunov": Pair(controllability, controllability),
    "riccati": Pair(required_supply, required_supply),
    "left-spectral": Pair(controllability, spectral),
    "right-spectral": Pair(spectral, controllability),
    "mixed": Pair(controllability, required_supply),
    "mixed-dual": Pair(required_supply, controllability),
    "weighted-input": Pair(weighted, required_supply),
    "weighted-output": Pair(required_supply, weighted),
}
