"""Controllers in the loop, against closed forms and the same law around a `Stepper`."""

from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import seasim
from seasim import Controller, Joint, Point, PowerTakeOff
from seasim.simulation import ENGINES
from tests.support import example, relative_rms, toy_vessel, vessel_of, warned

SEA = seasim.Jonswap(2, 7, heading=30, seed=3)


def pid(time, measured, commands, state, parameters):
    state.total += 0.1 * measured[0]
    commands[0] = -parameters.gains[0] * state.total - parameters.gains[1] * measured[1]


def copy(time, measured, commands, state, parameters):
    for k in range(commands.size):
        commands[k] = parameters.gain * measured[k]


def heave_control(period=0.1, law=pid, **options):
    settings = {"state": {"total": 0.0}, "parameters": {"gains": [2e3, 6e4]}} | options
    return Controller(law, ["heave", "heave.velocity"], ["heave.force"], period, **settings)


def echo(measure, period=0.1, **options):
    """It records what it measures, as a force that is too small to act."""
    return Controller(
        copy, [measure], ["surge.force"], period, parameters={"gain": 1e-9}, **options
    )


def heard(run, name="controller"):
    return 1e9 * run.signals[f"{name}.surge.force"]


@pytest.mark.parametrize("options", [{}, {"large_angles": True}])
@pytest.mark.parametrize(("period", "dt"), [(0.1, 0.05), (0.02, 0.1), (0.15, 0.1)])
def test_it_moves_the_vessel_as_the_same_law_around_a_stepper(period, dt, options):
    run = seasim.simulate(
        vessel_of("buoy", controllers=[heave_control(period)], **options), SEA, 60, dt
    )
    stepper = seasim.Stepper(vessel_of("buoy", **options), SEA, 0.01, duration=60)
    total, force, heave = 0.0, np.zeros(6), []
    for k in range(6001):
        heave.append(stepper.position[2])
        if k % round(period / 0.01) == 0:
            total += 0.1 * heave[-1]
            force[2] = -2e3 * total - 6e4 * stepper.velocity[2]
        stepper.step(force)
    assert relative_rms(run.position[:, 2], heave[:: round(dt / 0.01)]) < 1e-3
    assert run.signals["controller.total"][-1] == pytest.approx(total, rel=2e-3)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("large_angles", [False, True])
def test_a_mass_under_a_held_force_follows_the_closed_form(engine, large_angles):
    law = Controller(
        copy, ["cart.surge.velocity"], ["cart.surge.force"], 0.5, parameters={"gain": -2}
    )
    vessel = seasim.Vessel(
        None,
        bodies=[seasim.Body("cart", 4, (0, 0, 0))],
        joints=[Joint("slider", ["cart"], axis=(1, 0, 0))],
        controllers=[law],
        large_angles=large_angles,
    )
    start = {"initial_velocity": {"cart.surge": 3.0}, "record_forces": True}
    run = seasim.simulate(vessel, None, 5, 0.25, engine=engine, **start)
    speeds = 3 * 0.75 ** np.arange(11)
    np.testing.assert_allclose(run.velocity[::2, 0], speeds, rtol=1e-9)
    np.testing.assert_allclose(run.forces["controller"][:, 0], -2 * np.repeat(speeds, 2)[:-1])
    assert run.signal_units["controller.cart.surge.force"] == "N"


@pytest.mark.parametrize("options", [{}, {"large_angles": True}])
def test_it_commands_a_take_off_within_its_limit(options):
    def absorbing(*forces):
        return seasim.simulate(vessel_of("buoy", forces=forces, **options), SEA, 60, 0.05)

    limit = {"force_limit": 2e4}
    expected = absorbing(PowerTakeOff("heave", 5e4, **limit))
    by_force = Controller(copy, ["heave.velocity"], ["pto.force"], 0.002, parameters={"gain": -5e4})
    by_damping = Controller(lambda t, m, commands, s, p: commands.fill(5e4), [], ["pto.damping"], 9)
    for control in by_force, by_damping:
        found = absorbing(PowerTakeOff("heave", 1e3 * (control is by_damping), **limit), control)
        assert relative_rms(found.signals["pto.power"], expected.signals["pto.power"]) < 5e-3
        assert np.abs(found.signals["pto.force"]).max() == 2e4
    assert found.signal_units["controller.pto.damping"] == "N s/m"


@pytest.mark.parametrize("options", [{}, {"large_angles": True}])
def test_it_measures_what_the_result_records(options):
    names = ["tip.x", "tip.vz", "hook.angle", "brake.force", "probe.elevation"]
    names += ["tip.relative"] * (not options)
    rates = ["tip.az", "tip.felt_x"]
    every = [*names, *rates, "pitch", "pitch.acceleration", "elevation", "heave.wave_force"]
    vessel = vessel_of(
        "buoy",
        bodies=[seasim.Body("load", 500, (1, 0, -9))],
        joints=[Joint("hinge", [1, "load"], (1, 0, -5), (0, 1, 0), name="hook")],
        points=[Point("tip", (2, 1, 3))],
        forces=[PowerTakeOff("hook", 900, name="brake"), seasim.WaveProbe((9, 2))],
        controllers=[echo(name, name=f"c{k}") for k, name in enumerate(every)],
        **options,
    )
    run = seasim.simulate(
        vessel, seasim.RegularWave(0.1, 6, 30), 20, 0.005, output_step=0.1, record_forces=True
    )
    expected = run.signals | {
        "pitch": run.position[:, 4],
        "pitch.acceleration": run.acceleration[:, 4],
        "elevation": run.elevation,
        "heave.wave_force": run.forces["waves"][:, 2],
    }
    for k, name in enumerate(every):
        late = name in rates or "acceleration" in name  # by half a step
        assert relative_rms(heard(run, f"c{k}")[1:], expected[name][1:]) < (
            1e-2 if late else 1e-6
        ), name


@pytest.mark.parametrize("hull", ["buoy", "ferry"])
def test_it_sees_the_waves_ahead(hull):
    controllers = [echo("heave.wave_force+2.5", name="force"), echo("elevation + 3", name="wave")]
    vessel = seasim.Vessel(example(hull), controllers=controllers)
    run = seasim.simulate(vessel, seasim.Jonswap(1, 9, heading=180), 1800, 0.1, record_forces=True)
    assert relative_rms(heard(run, "force")[:-25], run.forces["waves"][25:, 2]) < 1e-6
    assert relative_rms(heard(run, "wave")[:-30], run.elevation[30:]) < 1e-6


@given(st.integers(0, 12))
def test_a_delay_shifts_the_samples(count):
    vessel = vessel_of("buoy", controllers=[echo("heave", delay=0.1 * count)])
    run = seasim.simulate(vessel, None, 4, 0.1, initial_position=np.eye(6)[2])
    late = np.maximum(np.arange(41) - count, 0)
    np.testing.assert_allclose(heard(run), run.position[late, 2], atol=1e-12)


def test_the_noise_is_white_and_follows_its_seed():
    def noise(seed, dt=0.1):
        vessel = vessel_of("buoy", controllers=[echo("heave", noise={"heave": 0.3}, seed=seed)])
        return heard(seasim.simulate(vessel, None, 4000, dt, output_step=0.1))

    first = noise(1)
    assert first.std() == pytest.approx(0.3, rel=0.02)
    for other in first[1:], noise(2), first[2**14 :]:
        assert abs(np.corrcoef(first[:20_000], other[:20_000])[0, 1]) < 0.03
    np.testing.assert_allclose(noise(1, 0.05), first, atol=1e-9)


def systems():
    control = pytest.importorskip("control")
    lead = [3.0, 1.0], [0.5, 1.0, 2.0]
    top, bottom, _ = signal.cont2discrete(lead, 0.1, method="bilinear")
    return [
        signal.lti(*lead),
        signal.lti(*lead).to_zpk(),
        signal.dlti(top[0], bottom, dt=0.1),
        control.tf(*lead),
        control.ss(control.tf(top[0], bottom, 0.1)),
    ], (top[0], bottom)


@pytest.mark.parametrize("k", range(5))
def test_a_linear_system_may_stand_for_the_law(k):
    given, (top, bottom) = systems()
    period = None if given[k].dt else 0.1
    control = Controller(given[k], ["heave"], ["surge.force"], period)
    vessel, words = warned(lambda: vessel_of("buoy", controllers=[control]))
    assert not words
    run = seasim.simulate(vessel, SEA, 30, 0.1)
    expected = signal.lfilter(top, bottom, run.position[:, 2])
    np.testing.assert_allclose(run.signals["controller.surge.force"], expected, atol=1e-10)


def test_a_gain_is_a_system_too():
    gain = Controller(signal.lti([-0.5], [1.0]), ["dof1.velocity"], ["dof1.force"], 0.005)
    wave = seasim.RegularWave(1, 6)
    found, expected = (
        seasim.simulate(vessel, wave, 60, 0.05).position
        for vessel in (toy_vessel(controllers=[gain]), toy_vessel(extra_damping=0.5))
    )
    assert relative_rms(found, expected) < 3e-3


def in_python(time, measured, commands, state, parameters):
    print(end="", file=None)  # which numba cannot compile
    pid(time, measured, commands, state, parameters)


def test_a_law_that_cannot_be_compiled_runs_as_python():
    slow, words = warned(lambda: vessel_of("buoy", controllers=[heave_control(law=in_python)]))
    fast, none = warned(lambda: vessel_of("buoy", controllers=[heave_control()]))
    assert "cannot compile the law of 'controller'" in words and not none
    found, expected = (seasim.simulate(vessel, SEA, 20).position for vessel in (slow, fast))
    np.testing.assert_allclose(found, expected, atol=1e-12)


@pytest.mark.parametrize("options", [{}, {"large_angles": True}])
def test_its_state_is_saved_with_a_stepper(options):
    def advanced(stepper, steps):
        for _ in range(steps):
            stepper.step()
        return stepper.position

    noisy = {"noise": {"heave": 0.1}, "delay": {"heave.velocity": 0.3}}
    brake = Controller(copy, ["tip.az"], ["pto.force"], 0.25, parameters={"gain": -1e3})
    vessel = vessel_of(
        "buoy",
        forces=[PowerTakeOff("heave")],
        points=[Point("tip", (1, 0, 0))],
        controllers=[heave_control(**noisy), brake],
        **options,
    )
    first, second = (seasim.Stepper(vessel, SEA, 0.05) for _ in "ab")
    advanced(first, 333)
    second.restore_state(first.save_state())
    np.testing.assert_allclose(advanced(second, 50), advanced(first, 50), atol=1e-12)


def test_no_run_sees_the_state_of_another():
    vessel = vessel_of("buoy", controllers=[heave_control(state={"total": 2.0})])
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(lambda _: seasim.simulate(vessel, SEA, 300), range(4)))
    assert all(np.array_equal(run.position, runs[0].position) for run in runs)
    assert runs[-1].signals["controller.total"][0] == 2.0


def test_the_default_step_suits_the_period():
    for period in 0.013, 0.7, 1 / 3:
        run = seasim.simulate(vessel_of("buoy", controllers=[echo("heave", period)]), SEA, 30)
        ratio = max(run.dt / period, period / run.dt)
        assert ratio == pytest.approx(round(ratio)) and run.dt < 0.11


def raising(time, measured, commands, state, parameters):
    if time > 1.95:
        raise ValueError("too hot")


def dividing(time, measured, commands, state, parameters):
    commands[0] = np.nan if time > 1.95 else 0.0


def raising_in_python(time, measured, commands, state, parameters):
    in_python(time, measured, commands, state, parameters)
    raising(time, measured, commands, state, parameters)


@pytest.mark.parametrize("options", [{}, {"large_angles": True}])
@pytest.mark.parametrize(
    ("law", "words"),
    [
        (raising, r"raised ValueError\('too hot'\)"),
        (raising_in_python, r"raised ValueError\('too hot'\)"),
        (dividing, "commanded nan for 'heave.force'"),
    ],
)
def test_a_law_that_fails_stops_the_run_with_its_name_and_the_time(law, words, options):
    vessel = vessel_of("buoy", controllers=[heave_control(law=law, name="pilot")], **options)
    with pytest.raises(seasim.InputError, match=rf"'pilot' {words} at 2 s"):
        seasim.simulate(vessel, SEA, 10, 0.1)
    with pytest.raises(seasim.InputError, match=rf"'pilot' {words} at 2 s"):
        seasim.drive(vessel, None, np.arange(5.0), np.zeros((5, 6)))


def with_ports(measures, commands, **options):
    control = Controller(copy, measures, commands, 0.1, parameters={"gain": 0})
    return vessel_of("buoy", forces=[PowerTakeOff("heave")], controllers=[control], **options)


HINGED = {"joints": [Joint("hinge", [1], (-8, 0, 0), (0, 1, 0), name="pin")]}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: with_ports(["heave.velocty"], []), "Did you mean 'heave.velocity'"),
        (lambda: with_ports(["pto.strok"], []), "Did you mean 'pto.stroke'"),
        (lambda: with_ports([], ["heave.forse"]), "no input. Did you mean 'heave.force'"),
        (lambda: with_ports([], ["pto.dampng"]), "no input. Did you mean 'pto.damping'"),
        (lambda: with_ports(["heave+2"], []), "only the waves are known ahead"),
        (lambda: with_ports(["pin.force"], [], **HINGED), "found only after the run"),
        (lambda: with_ports(["yaw.wave_force"], [], large_yaw=True), "depends on the heading"),
        (lambda: with_ports(["heave", "heave"], []), "has 'heave' twice"),
        (lambda: heave_control(delay=0.25), "whole number of periods"),
        (lambda: heave_control(noise={"heav": 1}), "noise: 'heav' is not known"),
        (lambda: heave_control(state={"a b": 1}), "cannot be read as state.NAME"),
        (lambda: heave_control(None), "period"),
        (lambda: heave_control(law=3), "law must be a function or a linear system"),
        (
            lambda: Controller(signal.lti([1], [1, 1]), ["a", "b"], ["c"], 1),
            "1 inputs and 1 outputs",
        ),
        (
            lambda: Controller(signal.dlti([1], [1, 1], dt=0.2), "a", "b", 0.1),
            "the system's is 0.2 s",
        ),
        (
            lambda: seasim.simulate(
                vessel_of("buoy", controllers=[echo("heave", 0.10007)]), None, 9, 0.1
            ),
            "have no common step",
        ),
        (
            lambda: vessel_of(
                "buoy",
                forces=[PowerTakeOff("heave")],
                controllers=[Controller(raising, [], ["pto.force"], 1)] * 2,
            ),
            "both command 'pto.force'",
        ),
    ],
)
def test_what_is_refused(call, words):
    with pytest.raises(seasim.InputError, match=words):
        call()


def test_a_law_sees_a_new_value_of_a_number_outside_it():
    def law(time, measured, commands, state, parameters):
        commands[0] = push

    for push in 1.0, 2.0:
        vessel = vessel_of("buoy", controllers=[Controller(law, [], ["heave.force"], 1.0)])
        assert seasim.simulate(vessel, None, 1).signals["controller.heave.force"][0] == push


def test_a_changed_tuple_that_a_law_reads_is_noticed():
    def law(time, measured, commands, state, parameters):
        commands[0] = gains[0]

    for first in 1.0, 2.0:
        gains = first, 0.0
        vessel = toy_vessel(controllers=[seasim.Controller(law, ["dof1"], ["dof1.force"], 0.5)])
        assert seasim.simulate(vessel, None, 5).signals["controller.dof1.force"][-1] == gains[0]


def test_a_law_that_is_compiled_already_has_its_indices_checked():
    @numba.njit
    def law(time, measured, commands, state, parameters):
        commands[1] = 1.0

    vessel = toy_vessel(controllers=[seasim.Controller(law, ["dof1"], ["dof1.force"], 0.5)])
    with pytest.raises(seasim.InputError, match="IndexError"):
        seasim.simulate(vessel, None, 5)


def test_a_law_that_returns_or_replaces_its_commands_is_told_so():
    def returns(time, measured, commands, state, parameters):
        return -measured

    def replaces(time, measured, commands, state, parameters):
        commands = -measured
        commands *= 2

    def scales(time, measured, commands, state, parameters):
        commands *= 2

    def vessel(law):
        return toy_vessel(controllers=[seasim.Controller(law, ["dof1"], ["dof1.force"], 0.5)])

    with pytest.raises(seasim.InputError, match="returns nothing"):
        seasim.simulate(vessel(returns), None, 5)
    assert "commands nothing" in "".join(warned(lambda: vessel(replaces))[1])
    assert not warned(lambda: vessel(scales))[1]


def test_two_controllers_have_their_own_noise():
    both = [echo("heave", noise={"heave": 0.3}, name=name) for name in "ab"]
    run = seasim.simulate(vessel_of("buoy", controllers=both), None, 300)
    first, last = (next(v for k, v in run.signals.items() if k[0] == name) for name in "ab")
    assert abs(np.corrcoef(first, last)[0, 1]) < 0.15
