"""`Vessel`: from a user's parts to the terms of the equation."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array, assign
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.frames import per_body
from seasim.hydro.rigid_body import checked_mass
from seasim.memo import once_for_each
from seasim.radiation import RadiationModel
from seasim.simulation.bodies.assembly import Assembly, tuple_of
from seasim.simulation.bodies.body import Body
from seasim.simulation.bodies.joint import Joint
from seasim.simulation.bodies.mode_shapes import ModeShapes
from seasim.simulation.bodies.point import Point
from seasim.simulation.bodies.reach import free_nearby, solver_motions
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import (
    Description,
    Physics,
)
from seasim.simulation.elements.interface import Force
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.model.body_loads import lift_of
from seasim.simulation.model.course_keeping import course_keeping
from seasim.simulation.model.equation import Equation
from seasim.simulation.model.fluid_memory import at_rest, no_memory, under_way
from seasim.simulation.model.hydrostatics import (
    buoyed_bodies,
    exact_stiffness,
    hydrostatic_stiffness,
)
from seasim.simulation.model.imbalance import Imbalance, without_steady_moments
from seasim.simulation.model.large_yaw.data import warn_of_levers
from seasim.simulation.model.padding import padded, padded_matrix, resized_model
from seasim.simulation.model.parts import bare_hull, build_assembly, check_has_inertia, named_forces
from seasim.simulation.model.plant.building import plant_of
from seasim.simulation.model.terms import positive_mass
from seasim.waves import Current, Sea

_OF_SPEED = "speed_damping", "speed_stiffness", "course_damping", "course_stiffness"


class Vessel(Equation):
    """One or more floating bodies, in SI units.

        (M + A∞) q̈ + ∫ K(t − τ) q̇(τ) dτ + B_extra q̇ + (C + C_extra) q = F

    Parameters
    ----------
    hydro : the coefficients. Those of a forward speed give a ship under way. With None, there
        are only the `bodies`; and a hull without coefficients, if a `mass` is given.
    mass : (n, n) about the coefficients' reference point; see `mass_matrix`. By default the
        files' mass, along with any external damping and stiffness that they give with it.
    radiation : the model of K; by default `fit` makes one, of the free motions alone.
    extra_damping, extra_stiffness : (n, n), such as viscous damping and mooring.
    stiffness : (n, n) hydrostatic restoring. By default the files', in which the weight of `mass`
        takes the place of any mass that they state.
    add_weight : add the restoring moments of the weight, for files that leave them out.
    forces : such as `QuadraticDrag`, `Mooring` and `PowerTakeOff`.
    joints : each a `Joint`.
    locked : the degrees of freedom that are held at zero, such as ``"sway"``.
    volume : m³ displaced at rest, one for each body. Any difference between its buoyancy and the
        weight then acts as a steady load. `docs/steady-loads.md` says what happens without it.
    draught, freeboard : m, one for each body; a run warns if the heave passes them.
    large_yaw : let one hull turn and move by any amount. Its coefficients, its drag and
        `extra_damping` turn with its heading and feel the current, and it meets the waves where it
        has slowly moved to. Positions and `extra_stiffness` stay in the earth-fixed axes.
    large_angles : make the kinematics, the inertia and the joints exact at any angle. The solver's
        terms stay linear, in the earth-fixed axes.
    bodies : each a `Body`, whose six motions follow the solver's. `mass`, `stiffness` and those
        that are for each body are the solver's bodies' alone; the extra matrices may be either.
    points : each a `Point`, whose motion is recorded.
    mode_shapes : a `ModeShapes` for each flexible body.
    controllers : each a `Controller`. They are among its `forces`, after the others.
    g, rho, water_depth : with no `hydro`; by default 9.80665 m/s², 1025 kg/m³ and deep water.

    Each matrix may be given as its diagonal (n,). A vessel cannot be changed once it is made.
    """

    joints: tuple[Joint, ...]
    bodies: tuple[Body, ...]
    points: tuple[Point, ...]

    def __init__(
        self,
        hydro: HydroData | None,
        mass: Any = None,
        *,
        radiation: RadiationModel | None = None,
        extra_damping: Any = None,
        extra_stiffness: Any = None,
        stiffness: Any = None,
        add_weight: bool = False,
        forces: Sequence[Force] = (),
        joints: Sequence[Joint] = (),
        locked: Sequence[str] = (),
        volume: Any = None,
        draught: Any = None,
        freeboard: Any = None,
        large_yaw: bool = False,
        large_angles: bool = False,
        bodies: Sequence[Body] = (),
        points: Sequence[Point] = (),
        mode_shapes: ModeShapes | Sequence[ModeShapes] = (),
        g: float | None = None,
        rho: float | None = None,
        water_depth: float | None = None,
        controllers: Sequence[Force] = (),
    ) -> None:
        forces = *tuple_of(forces), *tuple_of(controllers)
        if hydro is None and mass is not None:
            bodies = bare_hull(mass), *tuple_of(bodies)
        assembly = build_assembly(
            hydro,
            forces=forces,
            bodies=bodies,
            joints=joints,
            locked=locked,
            points=points,
            mode_shapes=mode_shapes,
            large_angles=large_angles,
            large_yaw=large_yaw,
            water=(g, rho, water_depth),
        )
        n = assembly.hydro.n
        hull_mass = checked_mass(hydro, mass) if hydro else np.zeros((0, 0))
        whole_mass = block_diag(hull_mass, *(body.mass_matrix for body in assembly.bodies))
        whole_mass.flags.writeable = False
        context = Context(assembly, mass=whole_mass)
        if assembly.exact and assembly.joints:
            free_nearby(assembly)  # which refuses a mechanism that locks up
        described = named_forces(forces, context)
        if any(each.period for each in described.values()):
            ElementTable(list(described), context)  # which refuses a port that is not there
        terms: dict[str, Any] = {
            "extra_damping": _external(hydro, "extra_damping", extra_damping, n, mass is None),
            "extra_stiffness": _external(
                hydro, "extra_stiffness", extra_stiffness, n, mass is None
            ),
            **_carried(assembly, whole_mass, described),
        }
        if large_yaw:
            warn_of_levers(terms["extra_stiffness"])
        sizes = {"volume": volume, "draught": draught, "freeboard": freeboard}
        if hydro is None:
            _check_none_given(radiation=radiation, stiffness=stiffness, **sizes)
            upright = hull_mass
            load = np.zeros(0)
            sizes = dict.fromkeys(sizes, np.zeros(0))
        else:
            sizes = {name: per_body(hydro, name, given) for name, given in sizes.items()}
            restored, buoyed = extra_stiffness is not None, terms["buoyed"]
            upright = hydrostatic_stiffness(
                hydro, hull_mass, stiffness, add_weight, restored, buoyed
            )
            imbalance = Imbalance(hydro, hull_mass, upright, volume, add_weight, buoyed)
            load, applied = imbalance.acting(described, context, mass is not None or add_weight)
            upright = without_steady_moments(hydro, upright) if applied or large_yaw else upright
            sizes["volume"] = imbalance.volumes
        whole, upright = assembly.hydro, padded(upright, n)
        terms |= {name: padded(values, len(whole.bodies)) for name, values in sizes.items()}
        terms |= dict.fromkeys(_OF_SPEED, np.zeros((n, n)))
        super().__init__(
            assembly=assembly,
            context=context,
            hydro=whole,
            solver_data=hydro,
            radiation=_fitted(assembly, hydro, radiation)
            if hydro and not hydro.speed
            else no_memory(whole),
            stiffness=upright,
            hydrostatics=upright + exact_stiffness(described, context),
            steady_load=padded(load, n) + _weights_of(assembly),
            **terms,
        )
        assign(self, joints=assembly.joints, bodies=assembly.bodies, points=assembly.points)
        if hydro is not None and hydro.speed:
            assign(self, **self._under_way(hydro, radiation))

    def _under_way(self, hydro: HydroData, radiation: RadiationModel | None) -> dict[str, Any]:
        """The terms that forward speed changes."""
        restoring = self.stiffness + self.extra_stiffness
        hulls = np.s_[: hydro.n, : hydro.n]
        rigid = (
            (self.mass + self.extra_added_mass)[hulls],
            self.extra_damping[hulls],
            restoring[hulls],
        )
        found = under_way(hydro, radiation, rigid, solver_motions(self.assembly))
        terms = {
            "radiation": resized_model(found.radiation, self.dofs),
            "speed_damping": padded(found.damping, self.n),
            "speed_stiffness": padded(found.stiffness, self.n),
        }
        moving = self.changed(**terms)

        def poles(stiffness: Array, damping: Array) -> Array:
            A, _ = moving.system_with(
                restoring + moving.speed_stiffness + stiffness,
                self.extra_damping + moving.speed_damping + damping,
            )
            return np.linalg.eigvals(A)

        hold = course_keeping(hydro, restoring, moving.per_inertia, poles)
        names = "course_stiffness", "course_damping", "course_frequency"
        return terms | dict(zip(names, hold, strict=True))

    def in_current(self, sea: Sea) -> "Vessel":
        """The vessel as it runs in the current of `sea`, with the `equilibrium` that this gives."""
        felt = self.large_yaw or self.covers(Physics.CURRENT)
        if sea.currents and not felt:
            warn("The current has no effect, since only drag, members and dynamic lines feel it.")
        return _in_currents(self, sea.currents) if sea.currents else self

    def state_space(self, inputs: Any = None, outputs: Any = None, sea: Sea | None = None) -> Any:
        """The open loop as a `Plant`, for small changes from equilibrium. See `docs/control.md`.

        Parameters
        ----------
        inputs : what a controller can command, and ``"elevation"``. By default all that act.
        outputs : what a controller can measure. By default the positions and the velocities.
        sea : the waves' heading, the current, and the motions for which drag is linearised.

        With no argument it is the bare A, B and C from force (n,) to position and velocity (2n,),
        whose `states` is a count.
        """
        if inputs is None and outputs is None and sea is None:
            return self._from_force()
        if sea is None:
            return plant_of(self, inputs, outputs, None)
        if not isinstance(sea, Sea):
            raise InputError(f"sea must be a sea such as Jonswap, not {type(sea).__name__}.")
        return plant_of(self.in_current(sea), inputs, outputs, sea.waves_alone)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"A Vessel cannot be changed. Make a new one with {name}=….")

    def __repr__(self) -> str:
        return f"Vessel({self.n} degrees of freedom, {self.radiation.states} radiation states)"


@once_for_each
def _in_currents(vessel: Vessel, currents: tuple[Current, ...]) -> Vessel:
    return vessel.changed(context=replace(vessel.context, currents=currents))


def _carried(
    assembly: Assembly, mass: Array, forces: Mapping[Force, Description]
) -> dict[str, Any]:
    """The terms that are the masses and the forces of all the bodies."""
    hydro, free = assembly.hydro, assembly.free
    masses = [each.added_mass for each in forces.values() if each.added_mass is not None]
    added = sum(masses, np.zeros_like(mass))
    if assembly.bodies:
        moved = added + hydro.added_mass[0]
        check_has_inertia(
            assembly, mass + moved, np.diag(positive_mass(mass, moved, assembly)) ** 0.5
        )
    buoyed = buoyed_bodies(forces)
    for body in assembly.bodies:
        if body.volume and body.name in buoyed:
            raise InputError(
                f"Body '{body.name}' has a volume, but its members or its mesh buoy it already. "
                "Leave out volume."
            )
    return {
        "mass": mass,
        "free": free,
        "forces": tuple(forces),
        "extra_added_mass": added,
        "buoyed": buoyed,
    }


def _fitted(assembly: Assembly, hydro: HydroData, given: RadiationModel | None) -> RadiationModel:
    if given is not None:
        for_bodies_too = getattr(given, "dofs", ()) == assembly.hydro.dofs
        given = resized_model(given, hydro.dofs if for_bodies_too else getattr(given, "dofs", ()))
    return resized_model(at_rest(hydro, given, solver_motions(assembly)), assembly.hydro.dofs)


def _weights_of(assembly: Assembly) -> Array:
    """(n,) each `Body`'s buoyancy less its weight."""
    load = np.zeros(assembly.hydro.n)
    for body in assembly.bodies:
        load[assembly.of_body(body).indices["heave"]] = sum(lift_of(body, assembly.hydro))
    return load


def _check_none_given(**given: Any) -> None:
    if names := [name for name, value in given.items() if value is not None]:
        raise InputError(
            f"{names[0]} is for a solver's hull, and this vessel has no data. Leave it out: a Body "
            "has its own volume, and springs are extra_stiffness."
        )


def _external(
    hydro: HydroData | None, name: str, given: Any, n: int, with_files_mass: bool
) -> Array:
    stated = getattr(hydro, name, None)
    if hydro and given is None and stated is not None:
        if with_files_mass or hydro.mass is None:
            return padded(stated, n)
        warn(
            f"The {name} that {hydro.label} gives with its own mass is not used, since another "
            f"mass was given. To keep it, give {name} too."
        )
    return padded_matrix(name, np.zeros(n) if given is None else given, hydro.n if hydro else 0, n)
