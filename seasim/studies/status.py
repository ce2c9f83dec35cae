"""How a study tells its caller what it is doing."""

from collections.abc import Callable

from seasim.identification.problem import Progress

Status = Callable[[str], None]


def fit_progress(status: Status) -> Progress:
    return lambda states, error: status(f"Fitting: {states} states, error {error:.1%}")
