"""`Members`: slender members as a force."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, positive
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER, STANDARD_GRAVITY
from seasim.hydro.dispersion import wavenumber
from seasim.hydro.frames import BodyFrame, whole_body
from seasim.hydro.mesh import Mesh
from seasim.hydro.travel import warn_if_misplaced
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context, OperatingPoint
from seasim.simulation.elements.description import (
    Description,
    Physics,
    Solid,
    those,
)
from seasim.simulation.elements.interface import Force, LinearPart
from seasim.simulation.forces.members.alone import data_of
from seasim.simulation.forces.members.buoyancy import buoyancy_of
from seasim.simulation.forces.members.kernel import (
    AS_DRAWN,
    WITH_BODY,
    WITH_HEADING,
    members_kernel,
)
from seasim.simulation.forces.members.linear import added_mass_of, wave_force_on
from seasim.simulation.forces.members.member import DRAWN_SIDES, Member
from seasim.simulation.forces.members.nodes import Span, nodes_at_pose, nodes_of
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.water.flow import Flow, Water, check_stretching

_SLENDER = 0.2  # of the wave's length: a wider member scatters it
_LIFT = 0.05  # of the waterplane
_PAST_THE_SEABED = 1 + 1e-6  # so that rounding does not bury an end that lies on it
_SPLASH = 0.4  # of the highest crest


@dataclass(frozen=True, eq=False)
class Members(Force):
    """The force of the flow on `members`, by Morison et al. (1950).

    On a solver's body they add no buoyancy. On a `Body`, those that have an added mass do, at its
    exact pose in still water.

    Attributes
    ----------
    stretching : None, ``"vertical"`` or ``"wheeler"``, as in `flow_at`.
    follows : whether the flow is taken where the members have moved to, and not where they rest.
        Their height follows only with stretching. On a `Body` both always follow.
    turns : whether their directions turn with a body that has `large_angles` or no coefficients.
        Otherwise they turn only with a heading that has `large_yaw`, as in HydroDyn.
    body : that carries them.
    depth, rho : m and kg/m³; by default those of the data.
    """

    members: Sequence[Member]
    _: KW_ONLY
    stretching: str | None = None
    follows: bool = False
    turns: bool = True
    body: str | int = 1
    depth: float | None = None
    rho: float | None = None
    name: str = "members"

    def __post_init__(self) -> None:
        assign(self, members=tuple(self.members))
        if not self.members or not all(isinstance(member, Member) for member in self.members):
            raise InputError(f"'{self.name}' needs a list of one or more Member.")
        check_stretching(self.stretching)
        for key in "depth", "rho":
            if (value := getattr(self, key)) is not None:
                assign(self, **{key: positive(key, value)})

    def data(
        self, depth: float | None = None, rho: float | None = None, g: float = STANDARD_GRAVITY
    ) -> HydroData:
        """For a body of these members alone, about the global origin: their buoyancy, and no more.

        Its hydrostatics lack the weight. A `depth` of ``inf`` is deep water.
        """
        return data_of(self.members, depth or self.depth, rho or self.rho or SEA_WATER, g)

    def vessel(self, mass: Any, *, depth: float | None = None, **options: Any) -> Vessel:
        """The body of `data`, with its `mass` (6, 6) and weight. `options` go to `Vessel`."""
        hydro = self.data(depth)
        forces = [self, *options.pop("forces", ())]
        options = {"add_weight": True, "volume": hydro.volumes} | options
        return Vessel(hydro, mass, forces=forces, **options)

    def describe(self, context: Context) -> Description:
        assembly, hydro = context.assembly, context.hydro
        frame, alone = assembly.named(self.body), self._alone(assembly)
        nodes = nodes_of(self.members, self._span(hydro), self._rho(hydro))
        dragging = nodes.copy()
        dragging["added_mass"], dragging["axial_added_mass"] = nodes["drag"], nodes["axial_drag"]
        drag = np.diag(added_mass_of(dragging, assembly, frame)) / self._rho(hydro)
        own = [member for member in self.members if not member.covered]
        covers = {Physics.WETTED_POSE, Physics.CURRENT, Physics.DRAG, Physics.DRAG_IN_WAVES}
        meshes = [member.mesh() for member in own if alone]
        return Description(
            covers=covers | those({Physics.WAVE_FORCE: own or context.currents}),
            # On a `Body`, Munk's moment in a current is that of the part which is wet at rest.
            exact_only_near=alone and bool(context.currents),
            added_mass=added_mass_of(nodes, assembly, frame),
            damps=np.flatnonzero(drag > 1e-12).tolist(),
            follows_waves=frame if self._follows(assembly) else None,
            brings=buoyancy_of(meshes, self.body, self._rho(hydro)),
            shapes=lambda: [self._solid(frame)],
        )

    def _solid(self, frame: BodyFrame) -> Solid:
        mesh = Mesh.joined([member.mesh(DRAWN_SIDES) for member in self.members])
        return Solid(frame, mesh, "members", mesh.hydrostatics(np.zeros(3))[0])

    def _alone(self, assembly: Assembly) -> bool:
        """Whether their body has no solver's coefficients."""
        return not assembly.has_coefficients(assembly.named(self.body))

    def _follows(self, assembly: Assembly) -> bool:
        return self.follows or assembly.large_yaw or self._alone(assembly)

    def _turns(self, assembly: Assembly) -> int:
        if self.turns and (assembly.large_angles or self._alone(assembly)):
            return WITH_BODY
        return WITH_HEADING if assembly.large_yaw else AS_DRAWN

    def _span(self, hydro: HydroData, **more: float) -> Span:
        return Span(-_PAST_THE_SEABED * (self.depth or hydro.water_depth or np.inf), **more)

    def _rho(self, hydro: HydroData) -> float:
        return self.rho or hydro.rho or SEA_WATER

    def check(self, context: Context) -> None:
        super().check(context)
        assembly, hydro = context.assembly, context.hydro
        warn_if_misplaced(hydro, frame := whole_body(hydro, self.body))
        assembly.warn_of_rigid(frame, self.label)
        for key, stated in ("depth", hydro.water_depth), ("rho", hydro.rho):
            if (own := getattr(self, key)) and stated and abs(own / stated - 1) > 0.01:
                warn(f"'{self.name}' has {key} = {own:g}, but {hydro.label} has {stated:g}.")
        heights = [end[2] for member in self.members for end in (member.start, member.end)]
        if min(heights) >= 0 and not (self.stretching or self._alone(assembly)):
            warn(f"No part of '{self.name}' is under water, so it has no effect. z is up from 0.")
        self._warn_if_buried(assembly, np.zeros(hydro.n))
        if self._alone(assembly) or (hydro.excitation is not None and not hydro.excitation.any()):
            self._warn_if_long_waves_do_not_lift(hydro)

    def _warn_if_buried(self, assembly: Assembly, position: Array) -> None:
        hydro = assembly.hydro
        frame = whole_body(hydro, self.body)
        pivot, turn = assembly.pose(frame, position)
        ends = np.array([end for member in self.members for end in (member.start, member.end)])
        lowest = (pivot[2] + (ends - frame.pivot) @ turn[2]).min()
        if lowest < 1.001 * self._span(hydro).lowest:
            warn(f"'{self.name}' reaches z = {lowest:g} m. What is below the seabed is cut.")

    def _warn_if_long_waves_do_not_lift(self, hydro: HydroData) -> None:
        """Morison's equation has a wave's rise in pressure only on ends and tapers."""
        own = [member for member in self.members if not member.covered]
        if not own:
            return
        whole = [replace(member, end_pressure=1.0, axial_pressure=1.0) for member in own]
        nodes = nodes_of(whole, Span(-np.inf, 1e-9 * bool(self.stretching)), 1.0)
        lifted = nodes["area"] @ nodes["axis"][:, 2]
        volume, _, stiffness = Mesh.joined([m.mesh() for m in own]).hydrostatics(np.zeros(3))
        area = stiffness[2, 2]
        if volume > 0 and abs(lifted - area) > _LIFT * max(area, 0.01 * volume ** (2 / 3)):
            warn(
                f"'{self.name}' has a waterplane of {area:.3g} m², but Morison's equation lifts it "
                f"as if it had {abs(lifted):.3g}, so its heave in waves is wrong. That comes of "
                "members that lean, lie or end at the surface. Give those to a solver."
            )

    def bind(self, context: Context) -> Binding:
        assembly, hydro = context.assembly, context.hydro
        water = context.water(context.currents, self.depth)
        frame = whole_body(hydro, self.body)
        follows = self._follows(assembly)
        sizes = {"k": water.bands.usual_k} if water.highest_crest else {}
        rises = bool(self.stretching) or self._alone(assembly)
        if rises:
            sizes["highest"] = np.inf if follows else water.highest_crest
            sizes["splash"] = _SPLASH * water.highest_crest
        nodes = self._nodes(assembly, self._span(hydro, **sizes), context.near)
        flow = Flow(
            water,
            nodes["place"],
            frame.pivot if follows else None,
            self.stretching,
            velocity=True,
            acceleration=any(nodes[key].any() for key in ("inertia", "axial_inertia", "area")),
        )
        self._warn_if_not_slender(water)
        if context.start is not None and context.near is not None and self._alone(assembly):
            self._warn_if_buried(assembly, context.near)
        return members_kernel(
            nodes,
            flow,
            assembly,
            frame,
            self._rho(hydro) * hydro.g,
            follows=follows,
            rises=rises,
            turns=self._turns(assembly),
        )

    def _nodes(self, assembly: Assembly, span: Span, rest: Array | None) -> Array:
        """A solver's hull is taken as drawn, but a `Body` may `rest` (n,) anywhere."""
        hydro = assembly.hydro
        if rest is None or not self._alone(assembly):
            return nodes_of(self.members, span, self._rho(hydro))
        frame = whole_body(hydro, self.body)
        pivot, turn = assembly.pose(frame, rest)
        return nodes_at_pose(self.members, span, self._rho(hydro), pivot - turn @ frame.pivot, turn)

    def _warn_if_not_slender(self, water: Water) -> None:
        if not water.highest_crest:
            return
        length = 2 * np.pi / wavenumber(np.array(water.bands.quantile(0.5)), water.g, water.depth)
        widths = [
            min(member.diameter.max(), member.length)
            for member in self.members
            if not member.covered and max(member.start[2], member.end[2]) > -length / 4
        ]
        if max(widths, default=0.0) > _SLENDER * length:
            warn(
                f"A member {max(widths):g} m wide scatters waves of {length:.3g} m, so Morison's "
                "equation overstates its force. Give it to a solver, and keep its drag alone."
            )

    def linearise(self, point: OperatingPoint, covariance: Array | None = None) -> LinearPart:
        part, hydro = super().linearise(point, covariance), point.waves
        if hydro is None:
            return part
        assembly = point.context.assembly
        depth = self.depth or hydro.water_depth or np.inf
        span = self._span(hydro, k=float(wavenumber(hydro.omega[-1] / 3, hydro.g, depth)))
        force = wave_force_on(
            self._nodes(assembly, span, point.position),
            hydro,
            assembly,
            assembly.named(self.body),
            point.position,
            Water((), 0.0, hydro.g, depth, point.context.currents),
            self._rho(hydro),
            self._follows(assembly),
            self._turns(assembly),
        )
        return replace(part, wave_force=force)
