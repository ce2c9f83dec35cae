"""`Vessel`: from a user's parts to the terms of the equation."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array, square_matrix
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.frames import per_body
from seasim.hydro.rigid_body import checked_mass
from seasim.memo import once_for_each
from seasim.radiation import RadiationModel
from seasim.simulation.bodies.joints import Joint, constraints_of, free_motions
from seasim.simulation.elements.interface import Force, VesselTerms
from seasim.simulation.model.course_keeping import course_keeping
from seasim.simulation.model.equation import Equation
from seasim.simulation.model.fluid_memory import at_rest, under_way
from seasim.simulation.model.hydrostatics import (
    buoyed_bodies,
    exact_stiffness,
    hydrostatic_stiffness,
)
from seasim.simulation.model.imbalance import Imbalance, without_steady_moments
from seasim.simulation.model.large_yaw import check_can_turn, warn_of_levers
from seasim.simulation.model.round_bodies import about_own_axes
from seasim.waves import Current, Sea

# The names under which a result holds the forces that every vessel has.
_RECORDED = (
    "waves",
    "radiation",
    "added_mass",
    "restoring",
    "damping",
    "course_keeping",
    "joints",
    "inertia",
    "turning",
)


class Vessel(Equation):
    """One or more floating bodies, in SI units.

        (M + A∞) q̈ + ∫ K(t − τ) q̇(τ) dτ + B_extra q̇ + (C + C_extra) q = F

    Parameters
    ----------
    hydro : the coefficients. Those of a forward speed give a ship under way.
    mass : (n, n) about the coefficients' reference point; see `mass_matrix`. By default the
        files' mass, along with any external damping and stiffness that they give with it.
    radiation : the model of K; by default `fit` makes one, of the free motions alone.
    extra_damping, extra_stiffness : (n, n), such as viscous damping and mooring.
    stiffness : (n, n) hydrostatic restoring, instead of the files'.
    add_weight : add the restoring moments of the weight, for files that leave them out.
    forces : such as `QuadraticDrag`, `Mooring` and `PowerTakeOff`.
    joints : each a `Joint`.
    locked : the degrees of freedom that are held at zero, such as ``"sway"``.
    volume : m³ displaced at rest, one for each body. Any difference between its buoyancy and the
        weight then acts as a steady load. See `docs/platforms.md` for what happens without it.
    draught, freeboard : m, one for each body; a run warns if the heave passes them.
    large_yaw : let one body turn and move by any amount. Its mass, its coefficients, its drag and
        `extra_damping` turn with it, and it meets the waves where it has slowly moved to. Positions
        and `extra_stiffness` stay in the fixed axes, with roll and pitch about the turned ones.

    Each matrix may be given as its diagonal (n,). A vessel cannot be changed once it is made.
    """

    joints: tuple[Joint, ...]

    def __init__(
        self,
        hydro: HydroData,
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
    ) -> None:
        if not isinstance(hydro, HydroData):
            raise InputError(
                f"Vessel needs HydroData, not {type(hydro).__name__}. Use seasim.read."
            )
        hydro.check_has_radiation()
        own, locked = vars(self), [locked] if isinstance(locked, str) else locked
        own.update(hydro=hydro, mass=checked_mass(hydro, mass))
        for name, given in ("extra_damping", extra_damping), ("extra_stiffness", extra_stiffness):
            own[name] = _external(hydro, name, given, with_files_mass=mass is None)
        for name, given in ("draught", draught), ("freeboard", freeboard):
            own[name] = per_body(hydro, name, given)
        own["joints"] = joints = tuple(joints)
        own["free"] = free_motions(hydro, joints, locked)
        own["_constraints"] = constraints_of(hydro, joints, locked)
        own["forces"] = _named(forces, hydro, self.mass)
        if large_yaw:
            check_can_turn(hydro, [(joint.type, joint.axis) for joint in joints], self.free)
            warn_of_levers(self.extra_stiffness)
            forces = [f.told(turns=True) if f.has_axes else f for f in self.forces]
            own.update(large_yaw=True, forces=tuple(forces))
        nothing = np.zeros((hydro.n, hydro.n))
        own["extra_added_mass"] = sum((force.added_mass(hydro) for force in self.forces), nothing)
        own["buoyed"] = buoyed_bodies(hydro, self.forces)
        own["stiffness"] = hydrostatic_stiffness(
            hydro, self.mass, stiffness, add_weight, extra_stiffness is not None, self.buoyed
        )

        terms = VesselTerms(self.mass, self.extra_added_mass, self.stiffness, self.free)
        own["forces"] = tuple(force.on_vessel(terms) for force in self.forces)

        imbalance = Imbalance(hydro, self.mass, self.stiffness, volume, add_weight, self.buoyed)
        own["volume"] = imbalance.volumes
        own["steady_load"], applied = imbalance.acting(
            self.forces, self._constraints, self.free, own_mass=mass is not None or add_weight
        )
        if applied or large_yaw:
            own["stiffness"] = without_steady_moments(hydro, self.stiffness)
        if large_yaw or any(force.wets_the_hull for force in self.forces):
            own["forces"] = about_own_axes(self.forces, hydro, self.mass, self.stiffness)
        own["hydrostatics"] = self.stiffness + exact_stiffness(hydro, self.mass, self.forces)

        own.update(course_stiffness=nothing, course_damping=nothing, course_frequency=0.0)
        if hydro.speed:
            self._get_under_way(radiation)
        else:
            own.update(
                radiation=at_rest(hydro, radiation, self.free),
                speed_damping=nothing,
                speed_stiffness=nothing,
            )

    def _get_under_way(self, radiation: RadiationModel | None) -> None:
        own, restoring = vars(self), self.stiffness + self.extra_stiffness
        rigid = self.mass + self.extra_added_mass, self.extra_damping, restoring
        found = under_way(self.hydro, radiation, rigid, self.free)
        own.update(
            radiation=found.radiation, speed_damping=found.damping, speed_stiffness=found.stiffness
        )

        def poles(stiffness: Array, damping: Array) -> Array:
            A, _ = self._system(
                restoring + found.stiffness + stiffness,
                self.extra_damping + found.damping + damping,
            )
            return np.linalg.eigvals(A)

        hold = course_keeping(self.hydro, restoring, self.per_inertia, poles)
        own["course_stiffness"], own["course_damping"], own["course_frequency"] = hold

    def in_current(self, sea: Sea) -> "Vessel":
        """The vessel as it runs in the current of `sea`, with the `equilibrium` that this gives."""
        if sea.currents and not any(force.feels_current for force in self.forces):
            warn("The current has no effect, since only drag, members and moving lines feel it.")
        return _in_currents(self, sea.currents) if sea.currents else self

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"A Vessel cannot be changed. Make a new one with {name}=….")

    def __repr__(self) -> str:
        return f"Vessel({self.n} degrees of freedom, {self.radiation.states} radiation states)"


@once_for_each
def _in_currents(vessel: Vessel, currents: tuple[Current, ...]) -> Vessel:
    forces = [f.told(currents=currents) if f.feels_current else f for f in vessel.forces]
    return vessel.changed(forces=tuple(forces), currents=currents)


def _named(forces: Sequence[Force], hydro: HydroData, mass: Array) -> tuple[Force, ...]:
    """The forces, checked against the data, each under a name of its own."""
    taken, named = set(_RECORDED), list[Force]()
    forces = [forces] if isinstance(forces, Force) else list(forces)
    forces += [more for f in forces if isinstance(f, Force) for more in f.brings(hydro, mass)]
    for force in forces:
        if not isinstance(force, Force):
            raise InputError(f"forces holds {force!r}. Wrap a function in seasim.CustomForce.")
        if not (
            isinstance(force.name, str)
            and force.name.isprintable()
            and 0 < len(force.name.strip()) <= 200
        ):
            raise InputError(
                f"A force is named {str(force.name)[:40]!r}. The limits of a name are 1 to 200 "
                "characters on one line."
            )
        names = (f"{force.name}{k if k > 1 else ''}" for k in range(1, len(taken) + 2))
        name = next(name for name in names if name not in taken)
        taken.add(name)
        named.append(force if name == force.name else replace(force, name=name))
        for other in named[:-1]:
            for part in set(other.includes) & set(force.includes):
                raise InputError(f"'{other.name}' and '{name}' would both count {part}. Keep one.")
        named[-1].check(hydro)
    return tuple(named)


def _external(hydro: HydroData, name: str, given: Any, with_files_mass: bool) -> Array:
    stated = getattr(hydro, name)
    if given is None and stated is not None:
        if with_files_mass or hydro.mass is None:
            return stated
        warn(
            f"The {name} that {hydro.label} gives with its own mass is not used, since another "
            f"mass was given. To keep it, give {name} too."
        )
    return square_matrix(name, np.zeros(hydro.n) if given is None else given, hydro.n)
