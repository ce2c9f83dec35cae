"""Forces that the engines have never heard of: one with a state, and one with added mass."""

from dataclasses import dataclass

import numpy as np
import pytest

import seasim
from seasim.simulation import ENGINES
from seasim.simulation import force_interface as released
from seasim.simulation.compiled.force_calls import DONE, FAILED, force_function
from seasim.simulation.compiled.records import ARRAY, Record, items, record_at, structured
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.description import Description
from seasim.simulation.elements.interface import Force
from seasim.validation import force_to_motion, natural_modes, raos
from tests.support import OMEGA, harmonic, relative_rms, toy, toy_model, toy_response, toy_vessel

STATE = np.dtype([("time", float), ("position", float), ("force", float), ("steps", float)])
MAXWELL = np.dtype([("state", ARRAY), ("step", float)])


@dataclass(frozen=True, eq=False)
class Maxwell(Force):
    """A spring of 4 N/m behind a damper of 2 N s/m, so that Ḟ = −4 v − 2 F."""

    def bind(self, context):
        start = 0.0 if context.start is None else context.start[0]
        record = Record(MAXWELL, state=structured(STATE, position=[start]), step=context.step)
        return Binding(pull, record, {"steps": "", "step": "s"}, remember, record["state"])

    def describe(self, context):
        return Description(fastest_rate=lambda per_inertia: 40.0)


@force_function
def pull(address, time, n, position, velocity, load, signals):
    record = record_at(address, MAXWELL)
    state = items(record.state, STATE)[0]
    dt = time - state.time
    if dt > 0:
        load[0] = (state.force * (1 - dt) - 4 * (position[0] - state.position)) / (1 + dt)
    signals[0], signals[1] = state.steps, record.step
    return DONE


@force_function
def remember(address, time, n, position, velocity, load, signals):
    state = items(record_at(address, MAXWELL).state, STATE)[0]
    state.steps += time > state.time
    state.time, state.position, state.force = time, position[0], load[0]
    return DONE if position[0] < 50 else FAILED


@dataclass(frozen=True, eq=False)
class Plate(Force):
    def bind(self, context):
        return Binding()

    def describe(self, context):
        return Description(linear=True, added_mass=np.array([[1.5]]))


@dataclass(frozen=True, eq=False)
class AsReleased(released.Force):
    """Both of those, by the methods of release 033b8fb."""

    def kernel(self, conditions):
        record = Record(MAXWELL, state=structured(STATE, position=[0.0]), step=conditions.step)
        return released.Kernel(pull, record, {"steps": "", "step": "s"}, remember, record["state"])

    def fastest_rate(self, hydro, per_inertia):
        return 40.0

    def added_mass(self, hydro):
        return np.array([[1.5]])


WAVE, W = seasim.RegularWave(1, 6), 2 * np.pi / 6


def rao(added_mass=0.0, damping=0.0, w=W):
    return (2 + 1j) / (3 - (3 + added_mass) * w**2 + 1j * w * (toy_response(w) + damping))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_force_with_a_state_is_advanced_once_a_step(engine):
    vessel, damping = toy_vessel(forces=[Maxwell(), Maxwell()]), 4 / (1j * W + 2)
    run = seasim.simulate(vessel, WAVE, 250, 0.1, engine=engine, record_forces=True)
    assert harmonic(run, 6, 120)[0] == pytest.approx(rao(damping=2 * damping), rel=2e-3)
    driven = seasim.drive(vessel, WAVE, run.time, run.position, engine=engine)
    for result in run, driven:
        assert np.array_equal(result.signals["force2.steps"][1:], 4 * np.arange(1, 2501) - 1)
        assert result.signals["force.step"] == pytest.approx(0.025)
    assert relative_rms(driven.forces["force2"], run.forces["force2"]) < 1e-4


def test_a_long_drive_keeps_the_state_from_chunk_to_chunk():
    time = 3 + 0.1 * np.arange(20_000)
    run = seasim.drive(toy_vessel(forces=[Maxwell()]), None, time, np.sin(W * time)[:, None])
    expected = (-4 / (1j * W + 2) * W * np.exp(1j * W * time)).real
    assert np.abs(run.forces["force"][100:, 0] - expected[100:]).max() < 1e-3
    assert np.all(np.diff(run.signals["force.steps"]) == 4)


def test_a_saved_state_covers_the_forces():
    def advanced(stepper, steps):
        for _ in range(steps):
            stepper.step()
        return stepper.position[0]

    first, second = (seasim.Stepper(toy_vessel(forces=[Maxwell()]), WAVE, dt=0.1) for _ in "ab")
    advanced(first, 333)
    second.restore_state(first.save_state())
    assert advanced(second, 5) == pytest.approx(advanced(first, 5), rel=1e-12)


def test_a_force_that_fails_is_named():
    vessel = toy_vessel(forces=[seasim.ConstantLoad(0.0), Maxwell(name="rope")])
    with pytest.raises(seasim.InputError, match=r"'rope' failed at 0.025 s, with dof1 at 60"):
        seasim.simulate(vessel, None, 10, 0.1, initial_position=60)
    with pytest.raises(seasim.InputError, match=r"'rope' failed at 0.5 s"):
        seasim.drive(vessel, None, [0, 1], [[0], [101]])


@pytest.mark.parametrize("engine", ENGINES)
def test_added_mass_joins_the_inertia(engine):
    run = seasim.simulate(
        toy_vessel(forces=[Plate()]), WAVE, 300, 0.02, engine=engine, record_forces=True
    )
    assert harmonic(run, 6, 200)[0] == pytest.approx(rao(added_mass=1.5), rel=3e-3)
    assert (
        relative_rms(run.forces["force"][run.settled], 1.5 * W**2 * run.position[run.settled])
        < 0.05
    )
    assert abs(sum(run.energy.values())) < 1e-3 * run.energy["waves"]


def test_added_mass_reaches_the_linearised_vessel_and_the_checks():
    vessel, heavier = (
        toy_vessel(forces=[Plate()]).linearised(),
        seasim.Vessel(toy(), 2.5, radiation=toy_model()),
    )
    assert raos(vessel, 0)[:, 0] == pytest.approx(rao(added_mass=1.5, w=OMEGA))
    assert force_to_motion(vessel).model == pytest.approx(force_to_motion(heavier).model)
    assert natural_modes(vessel)[0].period == pytest.approx(natural_modes(heavier)[0].period)


def test_a_force_that_was_written_for_the_last_release_still_acts():
    run = seasim.simulate(toy_vessel(forces=[AsReleased()]), WAVE, 250, 0.1)
    expected = rao(added_mass=1.5, damping=4 / (1j * W + 2))
    assert harmonic(run, 6, 120)[0] == pytest.approx(expected, rel=2e-3)


def test_a_force_that_cannot_be_bound_is_refused():
    with pytest.raises(seasim.InputError, match="'force' has no method bind"):
        toy_vessel(forces=[Force()])


def test_a_released_force_is_checked_with_the_data_and_told_of_hooks_that_are_gone():
    with pytest.warns(seasim.SeasimWarning, match="Old has linear_wave_force"):

        class Old(released.Force):
            def check(self, hydro):
                super().check(hydro)
                raise seasim.InputError(f"{hydro.n} is too few")

            def linear_wave_force(self, hydro, position):
                return np.ones((1, 1, hydro.n))

    with pytest.raises(seasim.InputError, match="1 is too few"):
        toy_vessel(forces=[Old()])
