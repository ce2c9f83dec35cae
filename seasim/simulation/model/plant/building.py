"""Join the vessel, its elements' states and the wave model, and pick the inputs and outputs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array
from seasim.errors import InputError, suggest, warn
from seasim.radiation import ExcitationModel
from seasim.radiation.linear import frequency_response
from seasim.radiation.plant import ELEVATION, Plant
from seasim.simulation.bodies.assembly import tuple_of
from seasim.simulation.elements.interface import Force
from seasim.simulation.elements.ports import motion_inputs
from seasim.simulation.model.equation import Equation
from seasim.simulation.model.plant.drag import damping_in
from seasim.simulation.model.plant.elements import ElementSlopes
from seasim.simulation.model.plant.kinematics import kinematic_signals, wave_place
from seasim.simulation.model.plant.waves import wave_model, why_no_elevation
from seasim.simulation.water.loading import Loading
from seasim.threads import one_blas_thread
from seasim.waves import Sea

_PERIODS = 300  # of the record from whose waves the motions' covariance is summed


def plant_of(vessel: Equation, inputs: Any, outputs: Any, sea: Sea | None) -> Plant:
    """See `Vessel.state_space`. The vessel is in the current, and `sea` holds the waves alone."""
    for element, each in vessel.descriptions.items():
        if each.exact_only_near:
            warn(
                f"The plant has only the statics of {element.label}, without its inertia and its "
                "drag. Check a design with simulate."
            )
    with one_blas_thread():
        return _Builder(vessel, inputs, outputs, sea).plant()


class _Builder:
    """Each quantity is a row of slopes against all the variables, which are in these blocks."""

    _BLOCKS = "position", "velocity", "radiation", "elements", "waves", "force", "commands", "wave"

    def __init__(self, vessel: Equation, inputs: Any, outputs: Any, sea: Sea | None) -> None:
        self.vessel, self.linear = vessel, vessel.about_rest
        self.slopes = ElementSlopes(vessel)
        self.kinematics = kinematic_signals(vessel)
        self.forces = list(motion_inputs(vessel.dofs))
        self.wave_forces = [f"{name}.wave_force" for name in vessel.dofs]
        places = {
            f"{each.name}.relative": wave_place(vessel, each) for each in vessel.assembly.points
        }
        places[ELEVATION] = np.zeros(2)
        self.inputs, self.outputs = self._ports(inputs, outputs, sea)
        self.places = {name: xy for name, xy in places.items() if name in self.outputs}

        self.loading, damping = None, vessel.damping
        if sea is not None:
            self.loading = Loading(vessel.linearised().hydro, sea, sea.record_length(_PERIODS))
            damping = damping_in(vessel, self.loading, self._response)
        self.A, self.B = self.linear.system_with(vessel.restoring, damping)
        self.waves = self._wave_model(damping)
        n, slopes = vessel.n, self.slopes
        sizes = [n, n, self.linear.radiation.states, len(slopes.states), len(self.waves.A)]
        sizes += [n, len(slopes.inputs), 1]
        blocks = np.split(np.eye(sum(sizes)), np.cumsum(sizes)[:-1])
        self.rows = dict(zip(self._BLOCKS, blocks, strict=True))

    def _ports(self, inputs: Any, outputs: Any, sea: Sea | None) -> tuple[list[str], list[str]]:
        vessel, slopes = self.vessel, self.slopes
        by_default = inputs is None
        if by_default:
            inputs = [*self.forces, *filter(self._acts, slopes.inputs)]
            inputs += [] if sea is None else [ELEVATION]
        if outputs is None:
            outputs = [*vessel.dofs, *(f"{name}.velocity" for name in vessel.dofs)]
        inputs = _checked("input", inputs, [*self.forces, *slopes.inputs, ELEVATION])
        known = [*self.kinematics, *slopes.signals, *self.wave_forces, ELEVATION]
        outputs = _checked("output", outputs, known)
        if ELEVATION in inputs and not _takes_elevation(vessel, sea, is_named=not by_default):
            inputs.remove(ELEVATION)
        for name in outputs:
            if name in (*self.wave_forces, ELEVATION) and ELEVATION not in inputs:
                raise InputError(f"The output '{name}' needs the input 'elevation'. Add that.")
        for name in inputs:
            if name in slopes.inputs and not self._acts(name):
                raise InputError(
                    f"The input '{name}' has no effect on a vessel at rest, so a linear plant "
                    "cannot have it. Command a force instead."
                )
        return inputs, outputs

    def _acts(self, name: str) -> bool:
        slopes = self.slopes
        column = slopes.inputs.index(name) - len(slopes.inputs)
        return bool(slopes.load[:, column].any() or slopes.rates[:, column].any())

    def _response(self, damping: Array, omega: Array) -> Array:
        """The position and velocity (nf, 2n, n) for each force, as the elements' states move."""
        n, slopes = self.vessel.n, self.slopes
        A, B = self.linear.system_with(self.vessel.restoring, damping)
        states = slice(2 * n, 2 * n + len(slopes.states))
        from_motion = slopes.rates[:, : 2 * n] @ np.eye(2 * n, len(A))
        A = np.block([[A, B @ slopes.load[:, states]], [from_motion, slopes.rates[:, states]]])
        return frequency_response(A, np.eye(len(A), len(B)) @ B, np.eye(2 * n, len(A)), omega)

    def _wave_model(self, damping: Array) -> ExcitationModel:
        n = self.vessel.n
        if self.loading is None or ELEVATION not in self.inputs:
            no_states = np.zeros((0, 0)), np.zeros((0, 1)), np.zeros((n + len(self.places), 0))
            return ExcitationModel(*no_states, heading=0.0, time_offset=0.0)

        def per_force(omega: Array) -> Array:
            return self._response(damping, omega)[:, :n]

        return wave_model(self.loading, [*self.places.values()], per_force, self.vessel.weights)

    def _stacked(self, *blocks: str) -> Array:
        return np.vstack([self.rows[name] for name in blocks])

    def plant(self) -> Plant:
        n, rows, slopes = self.vessel.n, self.rows, self.slopes
        seen = self._stacked("position", "velocity", "elements", "commands")
        from_waves = self.waves.C @ rows["waves"]
        # The elements' slopes against the motion are in the vessel's own terms already.
        force = rows["force"] + from_waves[:n] + slopes.load[:, 2 * n :] @ seen[2 * n :]
        rates = np.vstack(
            [
                self.A @ self._stacked("position", "velocity", "radiation") + self.B @ force,
                slopes.rates @ seen,
                self.waves.A @ rows["waves"] + self.waves.B @ rows["wave"],
            ]
        )
        motion = np.vstack([rows["position"], rows["velocity"], rates[n : 2 * n]])
        signals = {name: each.ravel() @ motion for name, each in self.kinematics.items()}
        signals |= dict(zip(self.wave_forces, from_waves, strict=False))
        for name, wave in zip(self.places, from_waves[n:], strict=True):
            signals[name] = wave if name == ELEVATION else signals[name] - wave
        for name in set(self.outputs) - set(signals):
            self._check_is_linear(name)
            signals[name] = slopes.signals[name] @ seen
        outputs = np.array([signals[name] for name in self.outputs])

        # Only the motions that the joints and locks leave free are states.
        free = self.linear.free
        spread = block_diag(free, free, np.eye(len(rates) - 2 * n))
        rates = block_diag(*[np.linalg.pinv(free)] * 2, np.eye(len(rates) - 2 * n)) @ rates
        every_input = [*self.forces, *slopes.inputs, ELEVATION]
        state_count = len(spread)
        chosen = [state_count + every_input.index(name) for name in self.inputs]
        omega = self.vessel.hydro.omega
        low, high = self.vessel.band or (0.0, float(omega[-1]))
        return Plant(
            rates[:, :state_count] @ spread,
            rates[:, chosen],
            outputs[:, :state_count] @ spread,
            outputs[:, chosen],
            self.inputs,
            self.outputs,
            self._state_names(),
            band=(max(low, float(omega[0])), high),
            advance=self.waves.time_offset,
        )

    def _check_is_linear(self, signal: str) -> None:
        owner = next(each for each in self.vessel.forces if signal.startswith(f"{each.name}."))
        if self.vessel.descriptions[owner].exact_only_near:
            reason = f"it has only the statics of {owner.label}"
        elif not self.slopes.signals[signal].any():
            reason = "that is of second order, or does not follow the motion"
        elif ELEVATION in self.inputs and self._reads_waves(owner):
            reason = f"{owner.label} reads the waves itself"
        else:
            return
        raise InputError(
            f"The plant cannot give '{signal}', since {reason}. Choose a motion, or a point's "
            "signal such as 'relative'."
        )

    def _reads_waves(self, element: Force) -> bool:
        context = replace(self.slopes.table.context, loading=self.loading, duration=1.0, step=1.0)
        return element.bind(context).field is not None

    def _state_names(self) -> list[str]:
        free, dofs = self.linear.free, self.vessel.dofs
        motions = []
        for k, unit in enumerate(np.eye(free.shape[1])):
            alike = np.flatnonzero(np.abs(free - unit).max(axis=1) < 1e-9)
            motions.append(dofs[alike[0]] if alike.size else f"motion{k + 1}")
        return [
            *motions,
            *(f"{name}.velocity" for name in motions),
            *(f"radiation{k + 1}" for k in range(self.linear.radiation.states)),
            *self.slopes.states,
            *(f"wave{k + 1}" for k in range(len(self.waves.A))),
        ]


def _takes_elevation(vessel: Equation, sea: Sea | None, is_named: bool) -> bool:
    """If it cannot, that is an error for an input that `is_named`, and else a warning."""
    if sea is None:
        raise InputError("The input 'elevation' needs a sea with waves. Give one.")
    if reason := why_no_elevation(vessel.hydro, sea, sea.record_length(_PERIODS)):
        advice = "inputs such as 'heave.force' for the waves."
        if is_named:
            raise InputError(f"{reason} Leave out 'elevation', and take {advice}")
        warn(f"{reason} Take {advice}")
    return not reason


def _checked(kind: str, given: Any, known: Sequence[str]) -> list[str]:
    names = list(tuple_of(given))
    if not names:
        raise InputError(f"The plant needs at least one {kind}, such as '{known[0]}'.")
    for name in names:
        if name not in known:
            raise InputError(f"The plant has no {kind} '{name}'. {suggest(str(name), list(known))}")
        if names.count(name) > 1:
            raise InputError(f"The {kind} '{name}' is named twice. Keep one.")
    return names
