"""`ModeShapes`: how a flexible body's generalised modes move its points."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, listed
from seasim.errors import InputError

_BEYOND = 0.02  # of the table's extent, to which it is extrapolated
_MOST_PLACES = 3000


@dataclass(frozen=True, eq=False)
class ModeShapes:
    """A table of displacements, for a unit of each generalised mode.

    Attributes
    ----------
    places : (k, 3) m in the earth-fixed axes, as drawn; or (k,) for x alone. If they lie on a line
        or in a plane, a point beside that moves as the nearest one on it does.
    displacements : (k, modes, 3) in the body-fixed axes; or (k, modes) for z alone.
    modes : their names; by default all of the body's, in the data's order.
    body : a name, or a number from 1.

    Between the places it is a cubic spline, or its like in two and three dimensions.
    """

    places: Any
    displacements: Any
    _: KW_ONLY
    modes: Sequence[str] = ()
    body: str | int = 1

    def __post_init__(self) -> None:
        places = _in_space("places", self.places, 0, (None,))
        moves = _in_space("displacements", self.displacements, 2, (len(places), None))
        assign(self, places=places, displacements=moves, modes=tuple(listed(self.modes)))
        if not 2 <= len(places) == len(np.unique(places, axis=0)) <= _MOST_PLACES:
            raise InputError(
                f"Mode shapes need 2 to {_MOST_PLACES} places, all different, but "
                f"{len(np.unique(places, axis=0))} of these {len(places)} are. Correct the table."
            )

    @cached_property
    def _directions(self) -> Array:
        """(3, 1 to 3): those along which the places spread."""
        _, sizes, axes = np.linalg.svd(self.places - self.places.mean(axis=0), full_matrices=False)
        spanned = axes[sizes > 1e-6 * sizes[0]].T
        along_axes = np.eye(3)[:, np.ptp(self.places, axis=0) > 0]
        return along_axes if along_axes.shape == spanned.shape else spanned

    def at(self, place: Array) -> Array:
        """(modes, 3): the displacements of one `place` (3,)."""
        from scipy.interpolate import RBFInterpolator

        known = self.places @ self._directions
        wanted = place @ self._directions
        outside = np.maximum(known.min(axis=0) - wanted, wanted - known.max(axis=0))
        if outside.max() > _BEYOND * np.ptp(known, axis=0).max():
            x, y, z = place
            raise InputError(
                f"The point ({x:g}, {y:g}, {z:g}) is {outside.max():.3g} m outside the table of "
                "mode shapes. Extend the table, or check that its places are in earth-fixed metres."
            )
        return RBFInterpolator(known, self.displacements, kernel="cubic")(wanted[None])[0]


def _in_space(name: str, given: Any, axis: int, shape: tuple[int | None, ...]) -> Array:
    """Vectors of that `shape`, from themselves or from their parts along one `axis`."""
    try:
        alone = np.ndim(given) == len(shape)
    except ValueError:
        alone = False  # ragged rows, which `checked` explains
    values = checked(f"Mode shapes: {name}", given, shape if alone else (*shape, 3))
    return values[..., None] * np.eye(3)[axis] if alone else values
