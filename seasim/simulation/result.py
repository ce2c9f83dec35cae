"""What a run gives back."""

from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from seasim.arrays import Array, assign, check_shape, checked
from seasim.errors import InputError, check_choice
from seasim.hydro.dofs import body_of, default_names, rigid_bodies
from seasim.radiation import RadiationModel
from seasim.simulation.bodies.motion import Reference, RigidMotion
from seasim.simulation.labelled import attributes_of, variables_of

if TYPE_CHECKING:
    import xarray


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Motions in time, in SI units with rotations in radians.

    Attributes
    ----------
    time : (nt,) s, from zero in equal steps.
    elevation : (nt,) m, the wave at the origin.
    position, velocity : (nt, n).
    dofs : n names.
    engine : which engine ran.
    ramp : s until the waves are at full height.
    sea : the sea, in words.
    radiation : the model that was simulated; None for the convolution, which uses none.
    signals, signal_units : by name, what the forces record, such as ``pto.power``: (nt,).
    forces : by name, each force on the hull, (nt, n); empty unless they were recorded. They sum
        to the mass times the acceleration.
    energy : by name, the work in J that each recorded force did on the hull over the run.
        ``inertia`` is minus the hull's gain of kinetic energy, so that they sum to zero.
    given_acceleration : (nt, n), if the forces were recorded; see `acceleration`.
    scenario : the text of the scenario file, if the run came from one.
    large_yaw : whether the hull could turn by any angle.
    pivots : by body, (3,) m from a moved reference point to the solver's, if the position is
        that of linear theory there. See `at_point`.
    """

    time: Array
    elevation: Array
    position: Array
    velocity: Array
    _: KW_ONLY
    dofs: tuple[str, ...] = ()
    engine: str = "state-space"
    ramp: float = 0.0
    sea: str = ""
    radiation: RadiationModel | None = None
    signals: dict[str, Array] = field(default_factory=dict)
    signal_units: dict[str, str] = field(default_factory=dict)
    forces: dict[str, Array] = field(default_factory=dict)
    energy: dict[str, float] = field(default_factory=dict)
    given_acceleration: Array | None = None
    scenario: str = ""
    large_yaw: bool = False
    pivots: dict[str, Array] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in "time", "elevation", "position", "velocity":
            assign(self, **{name: np.asarray(getattr(self, name), dtype=float)})
        check_shape("time", self.time, (None,))
        check_shape("elevation", self.elevation, self.time.shape)
        check_shape("position", self.position, (self.time.size, len(self.dofs) or None))
        check_shape("velocity", self.velocity, self.position.shape)
        assign(self, dofs=tuple(self.dofs) or default_names(self.position.shape[1]))

    @property
    def dt(self) -> float:
        return float(self.time[1] - self.time[0])

    @property
    def acceleration(self) -> Array:
        """(nt, n): exact if the forces were recorded, or else differenced from the velocity."""
        if self.given_acceleration is not None:
            return self.given_acceleration
        return np.gradient(self.velocity, self.dt, axis=0, edge_order=min(self.time.size - 1, 2))  # type: ignore[call-overload]

    def at_point(self, point: Any, body: str | int | None = None) -> tuple[Array, Array, Array]:
        """The displacement, velocity and acceleration, each (nt, 3), of a point on a body.

        `point` is (3,) m from the reference point of the `body`, which is a name or a number from 1
        among the channels. The axes are earth-fixed, so the acceleration leaves out the share of
        gravity that a tilted sensor feels. It is exact at any angle, for a rigid body: a `Point`
        follows mode shapes too.
        """
        bodies = rigid_bodies(self.dofs)
        if not bodies:
            raise InputError("at_point needs all six motions of a body among the channels.")
        every = dict.fromkeys(map(body_of, self.dofs))
        numbered = {str(k): name for k, name in enumerate(every, 1) if name in bodies}
        body = next(iter(bodies)) if body is None else str(body)
        if body not in bodies:
            check_choice("body", body, [*filter(None, bodies), *numbered])
            body = numbered[body]
        pivot = self.pivots.get(body, np.zeros(3))
        coordinates = (
            x[:, bodies[body]] for x in (self.position, self.velocity, self.acceleration)
        )
        motion = RigidMotion.of(Reference(-pivot, turns=False), *coordinates)
        return motion.at(checked("point", point, (3,)) - pivot)

    @property
    def settled(self) -> slice:
        """The rows after the ramp; the second half of a run that ends sooner."""
        return slice(min(int(np.searchsorted(self.time, self.ramp)), self.time.size // 2), None)

    @property
    def realised_hs(self) -> float:
        """Four standard deviations of the elevation after the ramp, in m."""
        return 4 * float(self.elevation[self.settled].std())

    def to_xarray(self) -> "xarray.Dataset":
        """The run along the coordinates `time` (s) and `dof`, in SI units with radians.

        It has ``position`` and ``velocity`` (nt, n), ``elevation`` (nt,), each signal under its
        name, and each recorded force as ``forces.NAME``. The arrays are copies.
        """
        import xarray  # which takes longer than most runs

        variables = {name: tuple(variable) for name, variable in variables_of(self).items()}
        return (
            xarray.Dataset(variables, attrs=attributes_of(self)).set_coords("unit").copy(deep=True)
        )

    def __repr__(self) -> str:
        return (
            f"Result({len(self.dofs)} degrees of freedom, {self.time[-1]:g} s in steps of "
            f"{self.dt:g} s, engine {self.engine!r})"
        )
