"""Array types, and the checks that turn a user's numbers into trusted arrays."""

import math
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seasim.errors import InputError

Array = NDArray[Any]
Band = tuple[float, float]
LARGEST = 1e30  # of any input in SI units; its square and cube can still be formed


def checked(
    name: str,
    value: Any,
    shape: tuple[int | None, ...],
    dtype: type = float,
    largest: float = LARGEST,
) -> Array:
    """A finite, read-only copy of `value`. None in `shape` allows any length."""
    try:
        if dtype is float and np.iscomplexobj(value):
            raise TypeError
        array: Array = np.array(value, dtype=dtype, order="C")
    except (TypeError, ValueError, OverflowError):
        kind = "real" if dtype is float else "complex"
        raise InputError(f"{name} must be a rectangular array of {kind} numbers.") from None
    check_shape(name, array, shape)
    if not np.isfinite(array).all():
        place = [int(k) for k in np.argwhere(~np.isfinite(array))[0]]
        raise InputError(f"{name}{place} is {array[tuple(place)]}. Give finite numbers only.")
    if array.size and (size := np.abs(array).max()) > largest:
        raise _too_large(name, size)
    array.flags.writeable = False
    return array


def _too_large(name: str, size: float) -> InputError:
    return InputError(f"{name} reaches {size:.3g}, past the limit of {LARGEST:g}. Check its unit.")


def check_shape(name: str, array: Array, shape: tuple[int | None, ...]) -> None:
    if array.ndim != len(shape) or any(
        wanted not in (None, found) for wanted, found in zip(shape, array.shape, strict=True)
    ):
        needed = str(shape).replace("None", "any")
        raise InputError(f"{name} has shape {array.shape}, but it needs shape {needed}.")


def listed(value: Any) -> Any:
    """One value as a list of one. Unlike NumPy, it leaves ragged rows for `checked` to explain."""
    return value if isinstance(value, list | tuple) else np.atleast_1d(value).tolist()


def square_matrix(name: str, value: Any, n: int) -> Array:
    """An (n, n) matrix from a matrix, from its diagonal, or from one number when n is 1."""
    try:
        if np.ndim(value) < 2 and np.size(value) == n:
            value = np.diag(np.atleast_1d(value))
    except ValueError:
        pass  # ragged rows, which `checked` explains
    return checked(name, value, (n, n))


def finite(name: str, value: Any) -> float:
    try:
        number = math.nan if isinstance(value, str | bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{name} must be a finite number, but it is {value!r}.")
    if abs(number) > LARGEST:
        raise _too_large(name, number)
    return number


def positive(name: str, value: Any, *, or_zero: bool = False) -> float:
    number = finite(name, value)
    if number < 0 or (number == 0 and not or_zero):
        wanted = "zero or more" if or_zero else "above zero"
        raise InputError(f"{name} must be {wanted}, but it is {number:g}.")
    if number < 1 / LARGEST and not or_zero:
        raise InputError(
            f"{name} is {number:g}, below the limit of {1 / LARGEST:g}. Check its unit."
        )
    return number


def checked_band(band: Any) -> Band:
    try:
        low, high = map(float, band)
    except (TypeError, ValueError):
        low = high = math.nan
    if not 0 <= low < high:
        raise InputError(f"band must be (low, high) in rad/s, low first, but it is {band!r}.")
    return low, high


def fraction(name: str, value: Any) -> float:
    if positive(name, value) >= 1:
        raise InputError(f"{name} is a fraction below 1, but it is {value:g}. 2 % is written 0.02.")
    return float(value)


def whole(name: str, value: Any, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, but it is {value!r}.")
    return int(value)


def assign(instance: object, **fields: Any) -> None:
    """Set fields of a frozen dataclass from its ``__post_init__``."""
    for name, value in fields.items():
        object.__setattr__(instance, name, value)


def symmetric_part(matrices: Array) -> Array:
    return (matrices + np.swapaxes(matrices, -1, -2)) / 2


def diagonals(matrices: Array) -> Array:
    return np.diagonal(matrices, axis1=-2, axis2=-1)


def nearest_semidefinite(matrices: Array) -> Array:
    """The symmetric part of each real matrix, with its negative eigenvalues set to zero."""
    values, vectors = np.linalg.eigh(symmetric_part(matrices))
    return (vectors * np.maximum(values, 0.0)[..., None, :]) @ np.swapaxes(vectors, -1, -2)


def largest_by_column(values: Array) -> Array:
    """`abs(values).max(axis=0)`, which NumPy is slow to find among a few long columns."""
    group, n = 64, values.shape[1]
    grouped = len(values) // group * group
    wide = values[:grouped].reshape(-1, group * n)
    extremes = wide.max(axis=0, initial=0), wide.min(axis=0, initial=0), values[grouped:].ravel()
    return np.abs(np.concatenate(extremes)).reshape(-1, n).max(axis=0)


def runs(mask: Array) -> list[tuple[int, int]]:
    """The first and last index of each stretch of True values."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], mask.astype(int), [0]])))
    return [(int(first), int(stop) - 1) for first, stop in edges.reshape(-1, 2)]


def connected_groups(linked: Array) -> list[Array]:
    """The index sets into which a square boolean matrix of links falls apart."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    count, labels = connected_components(csr_array(linked), directed=False)
    return [np.flatnonzero(labels == label) for label in range(count)]
