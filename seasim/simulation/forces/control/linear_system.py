"""A python-control or SciPy system as a controller's law."""

from typing import Any

import numpy as np

from seasim.arrays import Array, positive
from seasim.errors import InputError


def is_system(law: Any) -> bool:
    """Whether it is a transfer function or a state-space system. Both are callable, as a law is."""
    return hasattr(law, "dt") and any(hasattr(law, name) for name in ("A", "num", "to_ss"))


def sampled_system(system: Any, period: float | None) -> tuple[dict[str, Array], float]:
    """Its discrete A, B, C and D, and its period in s. A continuous one goes by Tustin's rule."""
    from scipy.signal import cont2discrete

    system_period = system.dt
    stated = bool(system_period) and system_period is not True
    if stated and period is not None and not np.isclose(system_period, period, rtol=1e-9, atol=0):
        raise InputError(
            f"period is {period:g} s, but the system's is {system_period:g} s. Leave it out."
        )
    period = positive("period", system_period if stated else period)
    try:
        space = system.to_ss() if hasattr(system, "to_ss") else system
    except Exception as error:  # each library has its own
        raise InputError(f"The system has no state-space form ({error}). Give one.") from error
    A, B, C, D = (np.atleast_2d(np.asarray(getattr(space, name), float)) for name in "ABCD")
    if not A.size:  # a record's field cannot be empty
        A, B, C = np.zeros((1, 1)), np.zeros((1, D.shape[1])), np.zeros((len(D), 1))
    elif not system_period:
        if np.linalg.eigvals(A).real.max() * period >= 1:
            raise InputError("The system grows too fast to be sampled. Shorten the period.")
        A, B, C, D, _ = cont2discrete((A, B, C, D), period, method="bilinear")
    return {"A": A, "B": B, "C": C, "D": D}, period


def linear_law(time: float, measured: Array, commands: Array, state: Any, parameters: Any) -> None:
    """commands = C·x + D·measured, and then x = A·x + B·measured."""
    x, following = state.x, state.following
    for i in range(commands.size):
        commands[i] = 0.0
        for k in range(x.size):
            commands[i] += parameters.C[i, k] * x[k]
        for k in range(measured.size):
            commands[i] += parameters.D[i, k] * measured[k]
    for i in range(x.size):
        following[i] = 0.0
        for k in range(x.size):
            following[i] += parameters.A[i, k] * x[k]
        for k in range(measured.size):
            following[i] += parameters.B[i, k] * measured[k]
    for i in range(x.size):
        x[i] = following[i]
