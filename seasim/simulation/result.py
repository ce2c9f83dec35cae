"""What a run gives back."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from seasim.arrays import Array, assign, check_shape
from seasim.hydro.dofs import default_names
from seasim.radiation import RadiationModel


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
    scenario : the text of the scenario file, if the run came from one.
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
    scenario: str = ""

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
    def settled(self) -> slice:
        """The rows after the ramp; the second half of a run that ends sooner."""
        return slice(min(int(np.searchsorted(self.time, self.ramp)), self.time.size // 2), None)

    @property
    def realised_hs(self) -> float:
        """Four standard deviations of the elevation after the ramp, in m."""
        return 4 * float(self.elevation[self.settled].std())

    def __repr__(self) -> str:
        return (
            f"Result({len(self.dofs)} degrees of freedom, {self.time[-1]:g} s in steps of "
            f"{self.dt:g} s, engine {self.engine!r})"
        )
