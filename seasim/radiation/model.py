"""A state-space model of the fluid's memory."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np

from seasim.arrays import Array, Band, assign, checked, square_matrix
from seasim.errors import InputError
from seasim.hydro.dofs import default_names
from seasim.radiation.passivity import Certificate, certify
from seasim.radiation.properties import Properties, properties
from seasim.radiation.system import LinearSystem


@dataclass(frozen=True, eq=False, repr=False)
class RadiationModel(LinearSystem):
    """K(s) = C (sI − A)⁻¹ B, from velocity to the force that opposes it, in SI units.

    Attributes
    ----------
    A, B, C : (states, states), (states, n) and (n, states).
    added_mass_inf : (n, n) the A∞ that belongs with this model; None leaves it to the data.
    own_added_mass_inf : whether that A∞ was estimated, and so is not the data's.
    dofs : n names.
    method : how the model was made.
    band : the band of the fit, in rad/s.
    error : the fit's error over every sample in the band, as a fraction.
    distance_to_passive : the same measure, from the data to the nearest passive data. No passive
        model can have a smaller error.
    change : `error`'s measure against the model from which this one was repaired or reduced.
    singular_values : of a reduction, largest first.
    error_bound : of a Lyapunov reduction: the most that the scaled response can have changed.
    motions : (n, k) the only motions for which the model holds, such as those that a vessel's
        joints and locks leave free; None for all.
    notes : what the fit chose or could not do.
    """

    A: Array
    B: Array
    C: Array
    added_mass_inf: Array | None = None
    _: KW_ONLY
    own_added_mass_inf: bool = False
    dofs: tuple[str, ...] = ()
    method: str = "given"
    band: Band | None = None
    error: float | None = None
    distance_to_passive: float | None = None
    change: float | None = None
    singular_values: Array | None = None
    error_bound: float | None = None
    motions: Array | None = None
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self._check_matrices(None, None)
        n = len(self.C)
        assign(self, dofs=tuple(map(str, self.dofs)) or default_names(n), notes=tuple(self.notes))
        if len(self.dofs) != n:
            raise InputError(f"dofs has {len(self.dofs)} names, but B has {n} columns.")
        if self.added_mass_inf is not None:
            assign(self, added_mass_inf=square_matrix("added_mass_inf", self.added_mass_inf, n))
        if self.singular_values is not None:
            assign(self, singular_values=checked("singular_values", self.singular_values, (None,)))
        if self.motions is not None:
            assign(self, motions=checked("motions", self.motions, (n, None)))

    def holds_for(self, motions: Array) -> bool:
        """Whether the model was fitted for each column of `motions` (n, k)."""
        if self.motions is None:
            return True
        outside = motions - self.motions @ np.linalg.lstsq(self.motions, motions)[0]
        return bool(np.abs(outside).max() <= 1e-9 * np.abs(motions).max())

    @property
    def n(self) -> int:
        """The number of degrees of freedom."""
        return len(self.dofs)

    @cached_property
    def certificate(self) -> Certificate:
        """The proof of passivity, or the bands in which it fails."""
        return certify(self)

    @cached_property
    def properties(self) -> Properties:
        """Which of the five properties of a true radiation force the model has."""
        return properties(self)

    def __repr__(self) -> str:
        error = "" if self.error is None else f", error {self.error:.2%}"
        return (
            f"RadiationModel({self.n} degrees of freedom, {self.states} states, "
            f"method {self.method!r}{error})"
        )
