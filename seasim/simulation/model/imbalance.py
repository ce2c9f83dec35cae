"""Weight against buoyancy, for a hull that does not float level where the solver had it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER
from seasim.hydro.dofs import rigid_bodies
from seasim.hydro.frames import BodyFrame, body_frames, per_body
from seasim.hydro.rigid_body import centre_of_gravity
from seasim.simulation.bodies.constraints import Constraints
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import (
    Description,
    Physics,
)
from seasim.simulation.elements.interface import Force
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.model.hydrostatics import stiffness_for_mass

Described = Mapping[Force, Description]
_ROUNDING = 1e-4  # of the weight
_MESH_ERROR = 0.01  # of the weight: a mesh holds about this much less than its hull
_NOTICEABLE_TILT = np.radians(0.25)
_GIVE_VOLUME = "give the vessel's volume, in m³"
_LEFT_OUT = (
    "That is left out, as if something else carried it. Check the mass, or to apply the "
    f"difference {_GIVE_VOLUME}."
)


class Imbalance:
    """The buoyancy and the weight at rest, and how much of their sum is to act.

    A stated volume applies it all. The files' volume may be a coarse mesh's, and a difference
    may be carried by something that is not modelled, so it is applied only where a mooring or
    a joint is there to carry it. Otherwise it is reported.
    """

    def __init__(
        self,
        hydro: HydroData,
        mass: Array,
        stiffness: Array,
        volume: Any,
        add_weight: bool,
        buoyed: Sequence[str],
    ) -> None:
        """The bodies that a force has `buoyed` take no part."""
        self.hydro = hydro
        self.mass = mass
        self.stiffness = stiffness
        self.buoyed = buoyed
        self.positive_mass = mass + np.diag((np.diag(mass) <= 0) * np.diag(hydro.added_mass[0]))
        self.stated = volume is not None
        self.volumes = per_body(hydro, "volume", volume)
        if not self.stated and hydro.volumes is not None and hydro.rho:
            self.volumes = np.maximum(hydro.volumes, 0.0)
        self.frames = body_frames(hydro)
        # A given stiffness may lack the steady moments, which the files' holds.
        in_files = hydro.mass is not None and not add_weight and rigid_bodies(hydro.dofs)
        from_files = stiffness_for_mass(hydro, mass) if in_files else None
        self.with_weight = stiffness if from_files is None else from_files
        self.heaves = [f.indices["heave"] for f in self.frames if "heave" in f.indices]
        if self.stated and len(self.heaves) < len(self.frames):
            raise InputError("volume needs each body's heave in the data. Lock it instead.")
        self.weight = hydro.g * np.diag(mass)[self.heaves].sum()
        self.load = sum(map(self._on_body, range(len(self.frames))), np.zeros(hydro.n))

    def _carrying(self, forces: Described, context: Context) -> tuple[Array, bool]:
        """As `acting`, for hulls with a `Body`, whose weight their spare buoyancy carries."""
        if not self.volumes.any() and any(f.name not in self.buoyed for f in self.frames):
            warn(
                f"The volume of {self.frames[0].label} is not known, so its buoyancy is taken "
                f"to equal its own weight, without that of any Body. If not, {_GIVE_VOLUME}."
            )
        ballasted = _any_covers(forces, Physics.BALLAST)
        by_hand = not self.stated and self._applied_by_hand(forces, context)
        if ballasted or by_hand or not self.volumes.any():
            return np.zeros_like(self.load), False
        return self.load, True

    def acting(self, forces: Described, context: Context, own_mass: bool) -> tuple[Array, bool]:
        """The steady load (n,), and whether it moves the vessel or only preloads its joints.

        `own_mass` says that the mass is not one that the files' hydrostatics were made for.
        """
        assembly = context.assembly
        if assembly.bodies:
            return self._carrying(forces, context)
        mass, free = self.positive_mass, assembly.free
        moves = mass @ free @ np.linalg.solve(free.T @ mass @ free, free.T @ self.load)
        held = self.load - moves
        if np.abs(held).max() < _ROUNDING * self.weight:
            held = np.zeros_like(held)
        excess = moves[self.heaves]
        masses = np.diag(self.mass)[self.heaves]
        floats_off = np.any(np.abs(excess) > _MESH_ERROR * self.hydro.g * masses)
        if _any_covers(forces, Physics.BALLAST):
            if self.stated:
                warn("A ballasted mooring sets the draught, so volume does not. Give only one.")
            if floats_off and excess.sum() < 0:  # no line could hold it up
                self._warn_of_excess(excess)
            return held, False
        if self.stated:
            return self.load, True
        lines = _any_covers(forces, Physics.MOORING)
        self._warn_of_unknown_volume(lines and own_mass, assembly.constraints, free)
        tilt = self._tilt(moves, free)
        if not floats_off and np.abs(tilt).max() < _NOTICEABLE_TILT:
            return held, False
        if self._applied_by_hand(forces, context):
            return np.zeros_like(held), False
        if floats_off and lines and excess.sum() > 0:
            return self.load, True
        if floats_off:
            self._warn_of_excess(excess)
        else:
            self._warn_of_tilt(tilt)
        return held, False

    def _on_body(self, k: int) -> Array:
        hydro, frame = self.hydro, self.frames[k]
        if "heave" not in frame.indices or frame.name in self.buoyed:
            return np.zeros(hydro.n)
        weight = hydro.g * self.mass[frame.indices["heave"], frame.indices["heave"]]
        buoyancy = (hydro.rho or SEA_WATER) * hydro.g * self.volumes[k] or weight
        moment = self._moment(k, buoyancy, weight) if frame.is_whole else np.zeros(2)
        at_pivot = np.array([0, 0, buoyancy - weight, *moment, 0])
        return at_pivot @ frame.motion_at(frame.pivot, hydro.n)

    def _moment(self, k: int, buoyancy: float, weight: float) -> Array:
        """(2,) in roll and pitch, about the pivot."""
        frame, centres = self.frames[k], self.hydro.buoyancy_centres
        # A steady moment shows in the hydrostatics, since it turns with the yaw.
        roll, pitch, yaw = frame.six[3:]
        by_stiffness = np.array([-self.with_weight[pitch, yaw], self.with_weight[roll, yaw]])
        if centres is None or not self.volumes[k]:
            return by_stiffness
        gravity = frame.reference + centre_of_gravity(self.mass[np.ix_(frame.six, frame.six)])
        x, y, _ = buoyancy * (centres[k] - frame.pivot) - weight * (gravity - frame.pivot)
        by_centres = np.array([y, -x])
        # Either source may be out of date, so unless it was asked for both must show it.
        return by_centres if self.stated else min(by_stiffness, by_centres, key=_length)

    def _tilt(self, load: Array, free: Array) -> Array:
        """(n,) the roll and pitch in rad that `load` would give, by the hydrostatics alone."""
        unit = free / np.sqrt(np.diag(free.T @ self.positive_mass @ free))
        position = unit @ np.linalg.pinv(unit.T @ self.stiffness @ unit, rcond=1e-6) @ unit.T @ load
        return position * [name.endswith(("roll", "pitch")) for name in self.hydro.dofs]

    def _applied_by_hand(self, forces: Described, context: Context) -> bool:
        loads = [
            force
            for force, each in forces.items()
            if not (Physics.MOORING in each.covers or each.opaque or each.linear)
        ]
        (given,) = ElementTable(loads, context).at_rest(np.zeros((1, context.hydro.n)))
        own = self.load[self.heaves]
        return bool(_length(given[self.heaves] - own) < 0.25 * _length(own))

    def _warn_of_unknown_volume(self, moored: bool, constraints: Constraints, free: Array) -> None:
        for frame, volume in zip(self.frames, self.volumes, strict=True):
            if "heave" not in frame.indices:
                _warn_of_dropped_heave(frame)
            elif not volume and frame.name not in self.buoyed:
                lift = frame.motion_at(frame.pivot, self.hydro.n)[2]
                preload = free.T @ constraints.stiffness(np.zeros_like(lift), lift) @ free
                hinged = np.abs(lift @ free).max() < 1e-9 and np.abs(preload).max() > 1e-9
                if hinged or moored:
                    effect = (
                        "the joint's preload gives no stiffness"
                        if hinged
                        else "it sinks under its lines"
                    )
                    warn(
                        f"The volume of {frame.label} is not known, so its buoyancy is taken to "
                        f"equal its weight, and {effect}. If they differ, {_GIVE_VOLUME}."
                    )

    def _warn_of_excess(self, excess: Array) -> None:
        worst = excess[np.abs(excess).argmax()]
        warn(
            f"The buoyancy is {abs(worst):.3g} N {'more' if worst > 0 else 'less'} than the "
            f"weight of {self.weight:.3g} N. {_LEFT_OUT}"
        )

    def _warn_of_tilt(self, tilt: Array) -> None:
        k = np.abs(tilt).argmax()
        warn(
            "The centres of gravity and buoyancy are not in line, which would change "
            f"{self.hydro.dofs[k]} by {np.degrees(tilt[k]):.2f}°. {_LEFT_OUT}"
        )


def _any_covers(forces: Described, physics: Physics) -> bool:
    return any(physics in each.covers for each in forces.values())


def _length(vector: Array) -> float:
    return float(np.linalg.norm(vector))


def _warn_of_dropped_heave(frame: BodyFrame) -> None:
    if frame.reference[2] != frame.pivot[2] and {"roll", "pitch"} & set(frame.indices):
        warn(
            f"With its heave left out of the data, {frame.label} turns about a hinge whose preload "
            "is not known. Unless its buoyancy equals its weight, keep every motion and lock them."
        )


def without_steady_moments(hydro: HydroData, stiffness: Array) -> Array:
    """The hydrostatics about axes that turn with the yaw, on which a steady moment stays steady."""
    turned = np.array(stiffness)
    for frame in body_frames(hydro):
        if frame.is_whole:
            roll, pitch, yaw = frame.six[3:]
            turned[[roll, pitch], yaw] = stiffness[yaw, [roll, pitch]]
    return turned
