"""`HullPressure`: buoyancy and the incident waves' pressure on the part of a hull that is wet."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, positive
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER
from seasim.hydro.dofs import RIGID
from seasim.hydro.frames import BodyFrame, named_body
from seasim.hydro.mesh import Mesh
from seasim.hydro.mesh_checks import closed_outwards
from seasim.hydro.rigid_body import centre_of_gravity
from seasim.hydro.travel import warn_if_misplaced
from seasim.memo import once_for_each
from seasim.simulation.bodies.frames import Frames
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context, OperatingPoint
from seasim.simulation.elements.description import (
    Description,
    Physics,
    Solid,
)
from seasim.simulation.elements.interface import Force, LinearPart
from seasim.simulation.forces.constant_load import ConstantLoad
from seasim.simulation.forces.pressure.kernel import pressure_kernel
from seasim.simulation.forces.pressure.linear import froude_krylov
from seasim.simulation.water.flow import Flow

_RADIANS_AN_EDGE = 0.2  # of the usual wave, with which a linear pressure is within 0.3 %
_MOST_TRIANGLES = 200_000
_DOUBTFUL, _IMPOSSIBLE = 0.03, 10.0  # a difference of volumes; their ratio
_ADVICE = "The mesh's origin must be the data's reference point: check its offset and its scale."


class _Weight(ConstantLoad):
    def describe(self, context: Context) -> Description:
        return Description()  # it is no load to draw


@dataclass(frozen=True, eq=False)
class HullPressure(Force):
    """The static and the incident pressure, stretched as by Wheeler (1970), on a closed `mesh`.

    It takes the place of the body's linear stiffness and Froude-Krylov force, and the exact weight
    joins the vessel's forces as ``"weight"``. Radiation and diffraction stay linear.

    Attributes
    ----------
    mesh : an STL, OBJ or GDF file, or (vertices, triangles), about the body's reference point.
    scale, offset : its lengths are multiplied by the first, and then moved by the second, (3,) m.
    """

    mesh: Any
    _: KW_ONLY
    body: str | int = 1
    scale: float = 1.0
    offset: Any = (0.0, 0.0, 0.0)
    name: str = "pressure"

    def __post_init__(self) -> None:
        assign(
            self, scale=positive("scale", self.scale), offset=checked("offset", self.offset, (3,))
        )
        if not isinstance(self.mesh, Mesh):
            assign(self, mesh=closed_outwards(_corners(self.mesh)))

    def _frame(self, hydro: HydroData) -> BodyFrame:
        frame = named_body(hydro, self.body)
        if not frame.is_whole and (frame.of(RIGID[3:]) or not frame.of(RIGID[:3])):
            raise InputError(
                f"'{self.name}' needs all six motions of {frame.label} in the data, or only ones "
                "named surge, sway or heave. Keep all six, and lock those not wanted."
            )
        return frame

    def placed(self, hydro: HydroData) -> Mesh:
        """The mesh in the global axes, with the body at rest."""
        vertices = self.scale * self.mesh.vertices + self.offset + self._frame(hydro).reference
        return replace(self.mesh, vertices=vertices)

    def describe(self, context: Context) -> Description:
        frame = self._frame(context.hydro)
        return Description(
            covers={Physics.WETTED_POSE, Physics.WAVE_FORCE},
            buoys=frame,
            follows_waves=frame,
            brings=self._weight(context),
            shapes=lambda: [Solid(frame, self.placed(context.hydro), "hull", np.inf)],
        )

    def _weight(self, context: Context) -> list[Force]:
        hydro, mass = context.hydro, context.mass
        frame, weight = self._frame(hydro), np.zeros(hydro.n)
        if mass is None or not context.assembly.has_coefficients(frame):
            return []  # a `Body` has its weight already
        heave = frame.of(["heave"])
        weight[heave], point = -hydro.g * mass[heave, heave], None
        if frame.is_whole:
            point = frame.reference + centre_of_gravity(mass[np.ix_(frame.six, frame.six)])
        return [_Weight(weight, point=point, name="weight")]

    def check(self, context: Context) -> None:
        hydro = context.hydro
        frame = self._frame(hydro)
        context.water()
        warn_if_misplaced(hydro, frame)
        context.assembly.warn_of_rigid(frame, self.label)
        volume, centre, stiffness = self.placed(hydro).hydrostatics(frame.pivot)
        k = hydro.bodies.index(frame.name)
        subject = f"The mesh of '{self.name}'"
        stated = 0.0 if hydro.volumes is None else hydro.volumes[k]
        problem = f"{subject} displaces {volume:.4g} m³, but {hydro.label} has {stated:.4g}."
        if not context.assembly.has_coefficients(frame):
            return  # it may be drawn anywhere, and there is no solver's hull to match
        if not volume > 0:
            raise InputError(f"{subject} is wholly above the water. {_ADVICE}")
        if stated > 0 and not 1 / _IMPOSSIBLE < volume / stated < _IMPOSSIBLE:
            raise InputError(f"{problem} {_ADVICE}")
        if stated > 0 and abs(volume / stated - 1) > _DOUBTFUL:
            warn(f"{problem} {_ADVICE}")
        elif fault := _other_shape(hydro, frame, volume, centre, stiffness):
            warn(f"{subject} has {fault}. {_ADVICE}")

    def bind(self, context: Context) -> Binding:
        hydro, water = context.hydro, context.water()
        frame = self._frame(hydro)
        mesh = self.placed(hydro)
        longest = 0.0
        if water.highest_crest:
            mesh = mesh.refined(_RADIANS_AN_EDGE / water.bands.usual_k, _MOST_TRIANGLES)
            longest = mesh.edges.max()
            if longest * water.bands.usual_k > 3 * _RADIANS_AN_EDGE:
                warn(f"These waves are too short for '{self.name}', whose force is then too low.")
        flow = Flow(water, mesh.vertices, frame.pivot, "wheeler")
        specific_weight = (hydro.rho or SEA_WATER) * hydro.g
        frames = context.assembly
        dry = water.highest_crest + longest
        return pressure_kernel(mesh, flow, frames, frame, specific_weight, dry)

    def linearise(self, point: OperatingPoint, covariance: Array | None = None) -> LinearPart:
        part = super().linearise(point, covariance)
        if point.waves is None:
            return part
        where = point.context.assembly, tuple(point.position)
        return replace(part, wave_force=_froude_krylov(self, point.waves, *where))


@once_for_each
def _froude_krylov(
    force: HullPressure, hydro: HydroData, frames: Frames, position: tuple[float, ...]
) -> Array:
    mesh, frame = force.placed(hydro), force._frame(hydro)
    return froude_krylov(mesh, hydro, frames, frame, np.array(position))


def _corners(mesh: Any) -> Array:
    if not (isinstance(mesh, tuple | list) and len(mesh) == 2):
        raise InputError("mesh must be a file's name, or a pair of vertices and triangles.")
    vertices = checked("vertices", mesh[0], (None, 3))
    picks = checked("triangles", mesh[1], (None, 3))
    if not np.isin(picks, np.arange(len(vertices))).all():
        raise InputError(f"triangles must hold whole numbers from 0 to {len(vertices) - 1}.")
    return vertices[picks.astype(int)]


def _other_shape(
    hydro: HydroData, frame: BodyFrame, volume: float, centre: Array, stiffness: Array
) -> str:
    """How the mesh differs from the solver's hull, beyond its volume."""
    size = np.cbrt(volume)
    specific_weight = (hydro.rho or SEA_WATER) * hydro.g
    if hydro.stiffness is None or "heave" not in frame.indices:
        return ""
    at_pivot = frame.motion_at(frame.pivot, hydro.n)
    lift = hydro.stiffness[frame.indices["heave"]] @ np.linalg.pinv(at_pivot) / specific_weight
    area = max(lift[2], stiffness[2, 2], 0.1 * size**2)
    if abs(lift[2] - stiffness[2, 2]) > 2 * _DOUBTFUL * area:
        return f"a waterplane of {stiffness[2, 2]:.4g} m², but {hydro.label} has {lift[2]:.4g}"
    off = np.linalg.norm(lift[3:5] - stiffness[2, 3:5]) / area
    if frame.is_whole and off > _DOUBTFUL * size:
        return f"its waterplane {off:.3g} m from that of {hydro.label}"
    if hydro.buoyancy_centres is not None:
        stated = hydro.buoyancy_centres[hydro.bodies.index(frame.name)]
        known = slice(3 if stated[2] else 2)  # HydroDyn gives no height
        if (off := np.linalg.norm((stated - centre)[known])) > _DOUBTFUL * size:
            return f"its centre of buoyancy {off:.3g} m from that of {hydro.label}"
    return ""
