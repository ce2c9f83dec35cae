"""`Members`: slender members as a force."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, ClassVar

import numpy as np

from seasim.arrays import Array, assign, positive
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER, STANDARD_GRAVITY
from seasim.hydro.dispersion import wavenumber
from seasim.hydro.frames import whole_body
from seasim.hydro.mesh import Mesh
from seasim.hydro.travel import warn_if_misplaced
from seasim.simulation.elements.interface import Conditions, Force, Kernel
from seasim.simulation.forces.members.alone import data_of
from seasim.simulation.forces.members.buoyancy import buoyancy_of
from seasim.simulation.forces.members.kernel import (
    AS_DRAWN,
    WITH_BODY,
    WITH_HEADING,
    members_kernel,
)
from seasim.simulation.forces.members.linear import added_mass_of, wave_force_on
from seasim.simulation.forces.members.member import Member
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
    wets_the_hull: ClassVar[bool] = True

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

    @property
    def feels_current(self) -> bool:
        return True

    @property
    def rests_otherwise(self) -> bool:
        """On a `Body`, Munk's moment in a current is that of the part which is wet at rest."""
        return bool(self.currents and self.assembly and self._alone(self.assembly.hydro))

    def follows_waves(self, hydro: HydroData) -> list[str]:
        return [whole_body(hydro, self.body).name] * self._follows(hydro)

    def _alone(self, hydro: HydroData) -> bool:
        """Whether their body has no solver's coefficients."""
        return not self.assembly_of(hydro).has_coefficients(whole_body(hydro, self.body))

    def _follows(self, hydro: HydroData) -> bool:
        return self.follows or self.assembly_of(hydro).large_yaw or self._alone(hydro)

    def _turns(self, hydro: HydroData) -> int:
        assembly = self.assembly_of(hydro)
        if self.turns and (assembly.large_angles or self._alone(hydro)):
            return WITH_BODY
        return WITH_HEADING if assembly.large_yaw else AS_DRAWN

    def brings(self, hydro: HydroData, mass: Array) -> list[Force]:
        meshes = [m.mesh() for m in self.members if self._alone(hydro) and not m.covered]
        return buoyancy_of(meshes, self.body, self._rho(hydro))

    def _span(self, hydro: HydroData, **more: float) -> Span:
        return Span(-_PAST_THE_SEABED * (self.depth or hydro.water_depth or np.inf), **more)

    def _rho(self, hydro: HydroData) -> float:
        return self.rho or hydro.rho or SEA_WATER

    def check(self, hydro: HydroData) -> None:
        super().check(hydro)
        warn_if_misplaced(hydro, frame := whole_body(hydro, self.body))
        self.assembly_of(hydro).warn_of_rigid(frame, self.label)
        for key, stated in ("depth", hydro.water_depth), ("rho", hydro.rho):
            if (own := getattr(self, key)) and stated and abs(own / stated - 1) > 0.01:
                warn(f"'{self.name}' has {key} = {own:g}, but {hydro.label} has {stated:g}.")
        heights = [end[2] for member in self.members for end in (member.start, member.end)]
        if min(heights) >= 0 and not (self.stretching or self._alone(hydro)):
            warn(f"No part of '{self.name}' is under water, so it has no effect. z is up from 0.")
        self._warn_if_buried(hydro, np.zeros(hydro.n))
        if self._alone(hydro) or (hydro.excitation is not None and not hydro.excitation.any()):
            self._warn_if_long_waves_do_not_lift(hydro)

    def _warn_if_buried(self, hydro: HydroData, position: Array) -> None:
        frame = whole_body(hydro, self.body)
        pivot, turn = self.assembly_of(hydro).pose(frame, position)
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

    def kernel(self, conditions: Conditions) -> Kernel:
        hydro = conditions.hydro
        water = conditions.water(self.currents, self.depth)
        frame = whole_body(hydro, self.body)
        follows = self._follows(hydro)
        sizes = {"k": water.bands.usual_k} if water.highest_crest else {}
        rises = bool(self.stretching) or self._alone(hydro)
        if rises:
            sizes["highest"] = np.inf if follows else water.highest_crest
            sizes["splash"] = _SPLASH * water.highest_crest
        nodes = self._nodes(hydro, self._span(hydro, **sizes), conditions.near)
        flow = Flow(
            water,
            nodes["place"],
            frame.pivot if follows else None,
            self.stretching,
            velocity=True,
            acceleration=any(nodes[key].any() for key in ("inertia", "axial_inertia", "area")),
        )
        self._warn_if_not_slender(water)
        if conditions.start is not None and conditions.near is not None and self._alone(hydro):
            self._warn_if_buried(hydro, conditions.near)
        return members_kernel(
            nodes,
            flow,
            self.assembly_of(hydro),
            frame,
            self._rho(hydro) * hydro.g,
            follows=follows,
            rises=rises,
            turns=self._turns(hydro),
        )

    def _nodes(self, hydro: HydroData, span: Span, rest: Array | None) -> Array:
        """A solver's hull is taken as drawn, but a `Body` may `rest` (n,) anywhere."""
        if rest is None or not self._alone(hydro):
            return nodes_of(self.members, span, self._rho(hydro))
        frame = whole_body(hydro, self.body)
        pivot, turn = self.assembly_of(hydro).pose(frame, rest)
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

    def added_mass(self, hydro: HydroData) -> Array:
        nodes = nodes_of(self.members, self._span(hydro), self._rho(hydro))
        return added_mass_of(nodes, self.assembly_of(hydro), whole_body(hydro, self.body))

    @property
    def takes_waves(self) -> bool:
        return bool(self.currents) or not all(member.covered for member in self.members)

    def linear_wave_force(self, hydro: HydroData, position: Array) -> Array:
        depth = self.depth or hydro.water_depth or np.inf
        span = self._span(hydro, k=float(wavenumber(hydro.omega[-1] / 3, hydro.g, depth)))
        nodes = self._nodes(hydro, span, position)
        frame = whole_body(hydro, self.body)
        water = Water((), 0.0, hydro.g, depth, self.currents)
        body = (self.assembly_of(hydro), frame)
        moves = (self._follows(hydro), self._turns(hydro))
        return wave_force_on(nodes, hydro, *body, position, water, self._rho(hydro), *moves)

    def damps(self, hydro: HydroData) -> Array:
        nodes = nodes_of(self.members, self._span(hydro), 1.0)
        nodes["added_mass"], nodes["axial_added_mass"] = nodes["drag"], nodes["axial_drag"]
        return (
            np.diag(added_mass_of(nodes, self.assembly_of(hydro), whole_body(hydro, self.body)))
            > 1e-12
        )
