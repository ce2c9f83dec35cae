"""What the two step-by-step engines share: their forces, their clock, and why they stop."""

import math
from collections.abc import Iterator

import numpy as np

from seasim.arrays import Array
from seasim.errors import DivergenceError, InputError
from seasim.simulation import kernels, sections
from seasim.simulation.force_interface import Sampler, evaluate, merged_rows
from seasim.simulation.forces import CustomForce
from seasim.simulation.loading import Loading
from seasim.simulation.sections import Sections
from seasim.simulation.vessel import Vessel

_BUFFERED = 4096  # substeps of the forces that depend on time alone


def substeps_for_forces(vessel: Vessel, dt: float) -> int:
    """How finely a stiff end stop or a saturating damper needs each step cut."""
    rates = [force.fastest_rate(vessel.hydro, vessel.per_inertia) for force in vessel.forces]
    return max(math.ceil(dt * max(rates, default=0.0)), 1)


class Stepping:
    """An engine's packed state. A subclass adds its own sections, and fills rows of output."""

    packed: Sections

    def __init__(
        self,
        vessel: Vessel,
        loading: Loading | None,
        waves: Sampler | None,
        duration: float,
        step: float,
        substeps: int,
    ) -> None:
        self.vessel, self.step, self.substeps = vessel, step, substeps
        self.inertia = vessel.inertia
        timed = [
            waves,
            *(force.in_time(vessel.hydro, loading, duration) for force in vessel.forces),
        ]
        self.samplers = [sampler for sampler in timed if sampler is not None]
        self.moving = [
            force for force in vessel.forces if not force.is_linear and force.rows(vessel.hydro)
        ]

    def pack(self, own: dict[int, Array], start: Array, every: int = 1) -> Array:
        """Lay out the buffer, and return the forces at the start that the kernel tracks."""
        vessel, n = self.vessel, self.vessel.n
        rows = merged_rows(self.moving, vessel.hydro)
        parts = [force.linear_part(vessel.hydro, vessel.equilibrium) for force in self.moving]
        linear = sum((np.hstack(part) for part in parts), np.zeros((n, 2 * n)))
        if linear.any():
            rows[sections.LINEAR] = linear
        rows[sections.FORCING] = np.zeros((max(_BUFFERED, every * self.substeps) + 1, n))
        rows[sections.STATE] = np.array([[0.0, 0.0, self.step, self.substeps]])
        if not self.moving:
            own.pop(sections.CORRECTION)
        self.packed = Sections(rows | own)
        self.refill()
        first = evaluate(self.moving, vessel.hydro, np.zeros(1), start[None], 0 * start[None])[0]
        if np.isnan(first).any():
            raise InputError("initial_position is beyond the mooring's reach. Give a larger reach.")
        return first + linear[:, :n] @ start

    def refill(self) -> int:
        """Sample the forcing from now on, and return how many whole steps it covers."""
        clock, forcing = self.packed[sections.STATE][0], self.packed[sections.FORCING]
        clock[1] = clock[0]
        forcing[:] = sum(sample(self.step, int(clock[0]), len(forcing)) for sample in self.samplers)
        return (len(forcing) - 1) // self.substeps

    def motion(self) -> tuple[Array, Array]:
        """Views of the present position and velocity."""
        raise NotImplementedError

    def fill(self, every: int, out: Array) -> int:
        raise NotImplementedError

    def chunks(self, count: int, every: int, planes: int) -> Iterator[Array]:
        """`count` rows in all, as (planes, rows, n): position, velocity and the memory force."""
        yield np.array([*self.motion(), np.zeros(self.vessel.n)])[:planes, None]
        while count > 1:
            out = np.empty((planes, min(self.refill() // every, count - 1), self.vessel.n))
            self.check(self.fill(every, out))
            count -= out.shape[1]
            yield out

    def check(self, status: int) -> None:
        """Raise what stopped a kernel, with the time, the motion and the likely cause."""
        if status == kernels.RAN:
            return
        vessel, (position, velocity) = self.vessel, self.motion()
        when = f"at {self.packed[sections.STATE][0, 0] * self.step:.6g} s"
        functions = [force for force in vessel.forces if isinstance(force, CustomForce)]
        if status == kernels.BAD_FORCE:
            raise InputError(f"The force given {when} is not finite.")
        if status == kernels.FUNCTION_FAILED:
            error = next((force.errors.pop() for force in functions if force.errors), None)
            cause = (
                f"raised {error!r}"
                if error
                else f"raised an error, or did not return {vessel.n} numbers"
            )
            raise InputError(f"A force's own function {cause}, {when}.") from error
        if status == kernels.BEYOND_REACH:
            k = int(
                np.argmax(np.sqrt(np.diag(vessel.mass)) * np.abs(position - vessel.equilibrium))
            )
            raise DivergenceError(
                f"The run stopped {when}, with {vessel.dofs[k]} at {position[k]:.3g}: a fairlead "
                "went beyond the mooring's reach. Strengthen the lines, or give a larger reach."
            )
        k = int(
            np.argmax(
                np.sqrt(np.diag(vessel.mass))
                * np.nan_to_num(np.abs(velocity), nan=np.inf, posinf=np.inf)
            )
        )
        raise DivergenceError(
            f"The run diverged in {vessel.dofs[k]} {when}. {likely_cause(vessel)}"
        )


def likely_cause(vessel: Vessel) -> str:
    if not vessel.hydro.speed and not vessel.radiation.certificate.passive:
        return "The radiation model is not passive: use one that is."
    if vessel.eigen[0].real.max() > 1e-6 * np.abs(vessel.eigen[0]).max():
        return "The linear vessel is itself unstable: check the signs of its damping and stiffness."
    if vessel.is_linear:
        return "Check any force that you apply. With the convolution, lengthen memory."
    names = ", ".join(f"'{force.name}'" for force in vessel.forces if not force.is_linear)
    return (
        f"Likely one of the forces ({names}) feeds energy in or gives NaN, or is too stiff for the "
        "time step: check its signs, then shorten dt."
    )
