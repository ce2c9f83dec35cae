"""Limits on the size of what is read, set well above what solvers produce."""

from seasim.errors import InputError

MOST_BYTES = 2**30
MOST_MODES = 600
MOST_VALUES = 2 * 10**8  # in one array of coefficients


def check_size(source: object, modes: int, values: float) -> None:
    """Refuse before anything is allocated."""
    if modes > MOST_MODES or values > MOST_VALUES:
        raise InputError(
            f"{source}: it declares {modes} degrees of freedom and {values:.3g} values, past the "
            f"limits of {MOST_MODES} and {MOST_VALUES:.0e}. It may be damaged; if not, split it."
        )
