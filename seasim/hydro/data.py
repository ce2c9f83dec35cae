"""The coefficients that a frequency-domain solver gives."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import (
    Array,
    Band,
    assign,
    checked,
    checked_band,
    finite,
    positive,
    square_matrix,
)
from seasim.errors import InputError
from seasim.hydro.dofs import body_of, default_names
from seasim.hydro.quadratic import QUADRATIC_FIELDS, QuadraticTransfer

STANDARD_GRAVITY = 9.80665
SEA_WATER = 1025.0
MATRIX_FIELDS = (
    "added_mass_inf",
    "added_mass_zero",
    "stiffness",
    "mass",
    "extra_damping",
    "extra_stiffness",
)


@dataclass(frozen=True, eq=False, repr=False)
class HydroData:
    """Hydrodynamic coefficients of n degrees of freedom, in SI units.

    Entry [i, j] of a matrix is force i from motion j, and a signal is Re(X·exp(+iωt)).

    Attributes
    ----------
    omega : (nf,) rad/s, ascending and above zero.
    added_mass, damping : (nf, n, n), as the solver gave them.
    added_mass_inf, added_mass_zero : (n, n) limits at infinite and zero frequency, or None.
    stiffness : (n, n) hydrostatic restoring, or None.
    mass : (n, n) rigid-body mass, or None.
    headings : (nh,) degrees, the directions in which the waves travel, or None.
    excitation : (nf, nh, n) complex force per metre of wave amplitude, or None.
    extra_damping, extra_stiffness : (n, n) external terms that the files give with `mass`.
    dofs : n names, such as ``heave`` or ``body2.pitch``.
    rho, g, water_depth : kg/m³, m/s² and m (infinite for deep water), where known.
    raos : (nf, nh, n) complex motion per metre of wave amplitude, if the solver gave it.
    mean_drift : (nf, nh, n) mean force per square metre of wave amplitude, or None.
    difference_qtf, sum_qtf : the second-order forces, each a `QuadraticTransfer` or None.
    origins, buoyancy_centres : (bodies, 3) m in the global axes, or None. The origins are the
        reference points of the coefficients.
    volumes : (bodies,) displaced m³, or None.
    moved_by : (bodies, 3) m from the solver's reference points to these; None if they are the same.
    symmetric : whether the hull is the same to port and starboard; None leaves it to the data.
    speed : forward speed in m/s. Under way, `omega` is the encounter frequency for the added mass
        and the damping, and the wave's own frequency for the rest.
    other_speeds : the same hull at the other speeds in the file; see `at_speed`.
    source : the file that was read.
    notes : what the reader assumed or left out.
    """

    omega: Array
    added_mass: Array
    damping: Array
    added_mass_inf: Array | None = None
    _: KW_ONLY
    stiffness: Array | None = None
    mass: Array | None = None
    headings: Array | None = None
    excitation: Array | None = None
    added_mass_zero: Array | None = None
    extra_damping: Array | None = None
    extra_stiffness: Array | None = None
    dofs: tuple[str, ...] = ()
    rho: float | None = None
    g: float = STANDARD_GRAVITY
    water_depth: float | None = None
    raos: Array | None = None
    mean_drift: Array | None = None
    difference_qtf: QuadraticTransfer | None = None
    sum_qtf: QuadraticTransfer | None = None
    origins: Array | None = None
    buoyancy_centres: Array | None = None
    volumes: Array | None = None
    moved_by: Array | None = None
    symmetric: bool | None = None
    speed: float = 0.0
    other_speeds: tuple["HydroData", ...] = ()
    source: str = ""
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        omega = checked("omega", self.omega, (None,))
        if omega.size == 0 or omega[0] <= 0 or np.any(np.diff(omega) <= 0):
            raise InputError(
                "omega must be above zero and strictly ascending. Sort the samples, drop repeats, "
                "and give the limits as added_mass_zero and added_mass_inf."
            )
        added_mass = checked("added_mass", self.added_mass, (omega.size, None, None))
        n = added_mass.shape[1]
        if n == 0 or added_mass.shape[2] != n:
            raise InputError(f"added_mass has shape {added_mass.shape}, but it needs (nf, n, n).")
        dofs = tuple(map(str, self.dofs)) or default_names(n)
        if len(set(dofs)) != n or len(dofs) != n:
            raise InputError(f"dofs needs {n} different names, but it is {dofs}.")
        assign(self, omega=omega, added_mass=added_mass, dofs=dofs, notes=tuple(self.notes))
        assign(self, damping=checked("damping", self.damping, added_mass.shape))
        assign(self, g=positive("g", self.g))
        if self.rho is not None:
            assign(self, rho=positive("rho", self.rho))
        for name in MATRIX_FIELDS:
            if getattr(self, name) is not None:
                assign(self, **{name: square_matrix(name, getattr(self, name), n)})
        assign(self, speed=finite("speed", self.speed), other_speeds=tuple(self.other_speeds))
        if self.water_depth is not None and not self.water_depth > 0:
            raise InputError(f"water_depth must be above zero, but it is {self.water_depth}.")
        bodies = len(self.bodies)
        for name, shape in (
            ("origins", (bodies, 3)),
            ("buoyancy_centres", (bodies, 3)),
            ("moved_by", (bodies, 3)),
            ("volumes", (bodies,)),
        ):
            if getattr(self, name) is not None:
                assign(self, **{name: checked(name, getattr(self, name), shape)})
        self._check_by_heading()
        for name in QUADRATIC_FIELDS:
            table = getattr(self, name)
            if table is not None and not (
                isinstance(table, QuadraticTransfer) and table.values.shape[-1] == n
            ):
                raise InputError(f"{name} must be a QuadraticTransfer with {n} forces.")

    def _check_by_heading(self) -> None:
        kinds = {"excitation": complex, "raos": complex, "mean_drift": float}
        given = [name for name in kinds if getattr(self, name) is not None]
        if (self.headings is None) == bool(given):
            raise InputError("Give headings and excitation together, or neither.")
        if given:
            assign(self, headings=checked("headings", self.headings, (None,)))
            if (count := len(np.asarray(self.headings))) == 0:
                raise InputError("headings is empty. Leave out both it and excitation.")
            for name in given:
                shape = self.omega.size, count, self.n
                assign(self, **{name: checked(name, getattr(self, name), shape, kinds[name])})

    @property
    def bodies(self) -> tuple[str, ...]:
        """The bodies' names; one empty name for a single body."""
        return tuple(dict.fromkeys(map(body_of, self.dofs)))

    @property
    def speeds(self) -> tuple[float, ...]:
        """Every forward speed that the data holds, in m/s."""
        return (self.speed, *(other.speed for other in self.other_speeds))

    def at_speed(self, speed: float) -> "HydroData":
        """The data at one of `speeds`, to within 0.5 %."""
        for case in self, *self.other_speeds:
            if abs(case.speed - finite("speed", speed)) <= 0.005 * abs(case.speed):
                return case
        listed = ", ".join(f"{value:.4g}" for value in self.speeds)
        raise InputError(f"speed is {speed:g} m/s, but {self.label} holds {listed}. Choose one.")

    def check_at_rest(self) -> None:
        """Refuse data that the zero-speed equations cannot use."""
        if self.speed:
            raise InputError(
                f"The coefficients of {self.label} are for {self.speed:.3g} m/s, and this needs "
                "them at rest. Solve at zero speed too."
            )
        self.check_has_radiation()

    def check_has_radiation(self) -> None:
        if self.source and not (self.added_mass.any() or self.damping.any()):
            raise InputError(f"There is no added mass or damping in {self.label}. Add that file.")

    @property
    def n(self) -> int:
        """The number of degrees of freedom."""
        return len(self.dofs)

    @property
    def label(self) -> str:
        """What messages call this data."""
        return self.source or "the data"

    def radiation_response(self, added_mass_inf: Array) -> Array:
        """K(iω) = B(ω) + iω (A(ω) − A∞) at each sample: (nf, n, n), complex."""
        return self.damping + 1j * self.omega[:, None, None] * (self.added_mass - added_mass_inf)

    def in_band(self, band: Band) -> Array:
        """Which samples lie in `band`, allowing for the rounding of printed periods."""
        return (self.omega >= band[0] * (1 - 1e-5)) & (self.omega <= band[1] * (1 + 1e-5))

    def checked_band(self, band: Any) -> Band:
        """`band` as (low, high) in rad/s, cut to the data and holding enough samples."""
        low, high = checked_band(band)
        count = int(self.in_band((low, high)).sum())
        if count < 4:
            raise InputError(
                f"The band from {low:g} to {high:g} rad/s holds {count} samples of {self.label}, "
                f"which runs from {self.omega[0]:.3g} to {self.omega[-1]:.3g} rad/s. At least 4 "
                "are needed: widen the band, or solve more frequencies."
            )
        return low, min(high, float(self.omega[-1]))

    def __repr__(self) -> str:
        headings = 0 if self.headings is None else self.headings.size
        return (
            f"HydroData({self.n} degrees of freedom, {self.omega.size} frequencies from "
            f"{self.omega[0]:.3g} to {self.omega[-1]:.3g} rad/s, {headings} headings)"
        )
