import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import seasim
from seasim.simulation import ENGINES
from seasim.validation import natural_modes, statistics
from tests.support import (
    OMEGA,
    example,
    harmonic,
    real,
    real_vessel,
    relative_rms,
    ship,
    toy,
    toy_model,
    toy_response,
    toy_vessel,
)

WAVE = seasim.RegularWave(1.0, 6.0, ramp=0)


def by_scipy(force, time, start=0.0):
    """The toy in WAVE with one more force(t, q, v)."""

    def slope(t, x):
        q, v, a, b = x
        wave = ((2 + 1j) * np.exp(2j * np.pi * t / 6)).real
        return [v, (wave + force(t, q, v) - 3 * q - b) / 3, b, v - a - 0.8 * b]

    return solve_ivp(
        slope, (0, time[-1]), [start, 0, 0, 0], "DOP853", time, rtol=1e-10, atol=1e-12
    ).y[0]


def limited(t, q, v):
    stop = np.sign(q) * max(200 * (abs(q) - 0.8) + 2 * np.sign(q) * v, 0) if abs(q) > 0.8 else 0
    return -np.clip(0.5 * q + 2 * v, -0.6, 0.6) - stop


def cubic(t, q, v):
    return -(q**3) + 0.3 * np.sin(t)


STOPS = {"stroke_limit": 0.8, "end_stop_stiffness": 200, "end_stop_damping": 2}
CASES = {
    "drag": (seasim.QuadraticDrag(1.5), lambda t, q, v: -1.5 * abs(v) * v, 0),
    "current": (
        seasim.QuadraticDrag(1.5, 0.6),
        lambda t, q, v: -1.5 * abs(v - 0.6) * (v - 0.6),
        0.18,
    ),
    "load": (seasim.ConstantLoad(6.0), lambda t, q, v: 6, 2),
    "series": (
        seasim.LoadSeries([0, 9, 60], [[0], [3], [0]]),
        lambda t, q, v: np.interp(t, [0, 9, 60], [0, 3, 0]),
        0,
    ),
    "take-off": (seasim.PowerTakeOff("dof1", 2, 0.5, force_limit=0.6, **STOPS), limited, 0),
    "own": (seasim.CustomForce(cubic), cubic, 0),
}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("case", CASES)
def test_each_force_against_solve_ivp(case, engine):
    force, same, rest = CASES[case]
    run = seasim.simulate(
        toy_vessel(forces=[force]), WAVE, 60, 0.01, engine=engine, record_forces=True
    )
    assert relative_rms(run.position[:, 0], by_scipy(same, run.time, rest)) < 0.005
    expected = [
        same(*x) for x in zip(run.time, run.position[:, 0], run.velocity[:, 0], strict=True)
    ]
    np.testing.assert_allclose(run.forces[force.name][:, 0], expected, atol=1e-9)
    assert abs(sum(run.energy.values())) < 2e-3 * run.energy["waves"]


def test_drag_converges_at_second_order():
    force, same, _ = CASES["drag"]
    runs = [seasim.simulate(toy_vessel(forces=[force]), WAVE, 60, dt) for dt in (0.2, 0.1, 0.05)]
    errors = [relative_rms(run.position[:, 0], by_scipy(same, run.time)) for run in runs]
    print(f"drag against solve_ivp at dt = 0.2, 0.1, 0.05: {errors}")
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx([2, 2], abs=0.2)
    assert errors[-1] < 0.005


def test_coupled_drag_on_a_ship_against_solve_ivp():
    drag = np.diag([1e5, 8e5, 1e6, 2e9, 1e11, 1e11])
    drag[1, 5] = 5e6
    model, hydro = ship().radiation, example("ship")
    vessel = seasim.Vessel(hydro, radiation=model, forces=[seasim.QuadraticDrag(drag)])
    omega, per_mass = hydro.omega[20], np.linalg.inv(hydro.mass + model.added_mass_inf)

    def slope(t, x):
        q, v, z = x[:6], x[6:12], x[12:]
        load = (3 * hydro.excitation[20, 9] * np.exp(1j * omega * t)).real - drag @ (abs(v) * v)
        return np.r_[
            v, per_mass @ (load - hydro.stiffness @ q - model.C @ z), model.A @ z + model.B @ v
        ]

    run = seasim.simulate(vessel, seasim.RegularWave(3, 2 * np.pi / omega, 135, ramp=0), 100, 0.05)
    exact = solve_ivp(
        slope, (0, 100), np.zeros(12 + model.states), "DOP853", run.time, rtol=1e-9, atol=1e-9
    )
    print(
        f"ship with drag against solve_ivp: {relative_rms(run.position, exact.y[:6].T).max():.5f}"
    )
    assert relative_rms(run.position, exact.y[:6].T).max() < 0.005


def test_absorbed_power_of_a_damper_matches_the_closed_form():
    run = seasim.simulate(
        toy_vessel(forces=[seasim.PowerTakeOff([1.0], 2.0)]), seasim.RegularWave(1, 6), 600, 0.5
    )
    w = 2 * np.pi / 6
    speed = abs((2 + 1j) / (3j * w + 3 / (1j * w) + toy_response(w) + 2))
    assert run.signals["pto.power"][601:].mean() == pytest.approx(speed**2, rel=1e-4)


def test_a_measured_record_with_a_stiff_take_off():
    sea = seasim.Jonswap(1, 8, seed=2, ramp=0)
    record = seasim.simulate(toy_vessel(), sea, 900, 0.4)
    vessel = toy_vessel(forces=[seasim.PowerTakeOff("dof1", 3e3, 3e4)])
    measured = seasim.simulate(
        vessel, seasim.MeasuredWave(record.time + 50, record.elevation + 7), 900, 0.1
    )
    direct = seasim.simulate(vessel, sea, 900, 0.1)
    assert relative_rms(measured.elevation[900:-900], direct.elevation[900:-900]) < 0.005
    assert relative_rms(measured.position[900:-900], direct.position[900:-900]) < 0.01


def test_a_function_that_numba_cannot_compile_still_runs_and_its_errors_surface():
    gains = {"spring": 1.0}

    def spring(t, q, v):
        return [-gains["spring"] * q[0] ** 3 + 0.3 * np.sin(t) + 0 / int(t < 70)]

    with pytest.warns(seasim.SeasimWarning, match="runs slowly"):
        vessel = toy_vessel(forces=[seasim.CustomForce(spring)])
    run = seasim.simulate(vessel, WAVE, 60, 0.02)
    assert relative_rms(run.position[:, 0], by_scipy(cubic, run.time)) < 0.005
    with pytest.raises(seasim.InputError, match=r"ZeroDivisionError.*at 70 s"):
        seasim.simulate(vessel, WAVE, 80, 0.02)


@pytest.mark.parametrize("engine", ENGINES)
def test_divergence_gives_the_time_the_motion_and_the_cause(engine):
    wrong = seasim.QuadraticDrag([0, 0, -1e9, 0, 0, 0])
    vessel = seasim.Vessel(example("ship"), radiation=ship().radiation, forces=[wrong])
    with pytest.raises(seasim.DivergenceError, match=r"in heave at [\d.]+ s.*'drag'.*signs"):
        seasim.simulate(vessel, seasim.RegularWave(1, 8), 200, 0.05, engine=engine)


def test_drift_of_two_waves_has_newmans_mean_and_beat():
    hydro = replace(toy(), mean_drift=OMEGA[:, None, None] ** 2)
    vessel = seasim.Vessel(hydro, 1, radiation=toy_model(), forces=[seasim.SlowDrift()])
    sea = seasim.RegularWave(1, 2 * np.pi) + seasim.RegularWave(2, 2 * np.pi / 1.1)
    run = seasim.simulate(vessel, sea, 200, 0.1, record_forces=True)
    expected = 1 + 4 * 1.21 + 2 * (1 + 1.21) * np.cos(0.1 * run.time)
    np.testing.assert_allclose(
        run.forces["drift"][run.settled, 0], expected[run.settled], rtol=1e-9
    )


def test_fpso_mean_drift_against_the_spectral_integral():
    from tests.support import shared

    rows = np.loadtxt(shared("wamit/fpso/fpso.9"))
    sea, omega = seasim.Jonswap(4, 10, heading=150, seed=1), np.linspace(0.1, 4, 4000)
    more = {
        "extra_stiffness": [1e6, 1e6, 0, 0, 0, 1e10],
        "extra_damping": [1e6, 1e6, 0, 2e9, 0, 1e10],
    }
    vessel = seasim.Vessel(
        real("fpso"), radiation=real_vessel("fpso").radiation, forces=[seasim.SlowDrift()], **more
    )
    run = seasim.simulate(vessel, sea, 10800, 0.5, record_forces=True)
    for mode in 1, 2, 6:
        own = rows[(rows[:, 1] == 150) & (rows[:, 3] == mode)][::-1]
        drift = 1025 * 9.81 * np.interp(omega, 2 * np.pi / own[:, 0], own[:, 6])
        ratio = run.forces["drift"][run.settled, mode - 1].mean() / np.trapezoid(
            2 * sea.spectrum(omega) * drift, omega
        )
        print(f"mean drift in mode {mode}: {ratio - 1:.2%}")
        assert ratio == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("forces", [[], [seasim.QuadraticDrag([1e5, 1e6, 1e6, 1e9, 1e11, 1e11])]])
def test_stepper_reproduces_simulate(forces):
    vessel = seasim.Vessel(
        example("ship"),
        radiation=ship().radiation,
        extra_damping=ship().extra_damping,
        forces=forces,
    )
    sea, start = seasim.Jonswap(4, 10, heading=150), [0, 0, 1, 0.1, 0, 0]
    run = seasim.simulate(vessel, sea, 500, 0.05, initial_position=start)
    stepper, positions = (
        seasim.Stepper(vessel, sea, dt=0.05, duration=500, initial_position=start),
        [],
    )
    for _ in run.time:
        positions.append(stepper.position)
        stepper.step(np.zeros(6))
    print(f"stepper against simulate: {relative_rms(np.array(positions), run.position).max():.1e}")
    assert relative_rms(np.array(positions), run.position).max() < (1e-12 if forces else 1e-3)
    assert stepper.time == pytest.approx(500.05)


def test_stepper_holds_its_force_and_goes_back_to_a_saved_state():
    def advanced(stepper, steps):
        for _ in range(steps):
            stepper.step([6])
        return stepper.time, stepper.position[0], stepper.elevation

    assert advanced(seasim.Stepper(toy_vessel(), None, dt=0.5), 400)[1] == pytest.approx(2)
    first, second = (
        seasim.Stepper(toy_vessel(forces=[CASES["drag"][0]]), WAVE, dt=0.5) for _ in "ab"
    )
    advanced(first, 37)
    second.restore_state(first.save_state())
    assert advanced(second, 5000) == pytest.approx(advanced(first, 5000), rel=1e-9)
    for bad in np.zeros(2), np.array([np.nan]), "push":
        with pytest.raises(seasim.InputError, match="force"):
            first.step(bad)


def test_exported_vessel_has_the_closed_form_response():
    system = toy_vessel(forces=[seasim.PowerTakeOff("dof1", 2, 1)]).state_space()
    expected = 1 / (4 - 3 * 1.3**2 + 1.3j * (2 + toy_response(1.3)))
    assert system.response(1.3)[0, :, 0] == pytest.approx([expected, 1.3j * expected])
    assert natural_modes(toy_vessel(forces=[seasim.PowerTakeOff("dof1", 0, 6)]))[0].period < 4


def test_a_point_moves_with_the_hull():
    run = seasim.simulate(ship(), seasim.RegularWave(0.01, 9, 150), 300, 0.05)
    heave, roll, pitch = harmonic(run, 9, 200)[2:5]
    expected = (heave + 4 * roll - 50 * pitch) * np.exp(2j * np.pi * run.time[-1] / 9)
    found = [values[-1, 2] for values in run.at_point((50, 4, 10))]
    assert found == pytest.approx(
        [(expected * (2j * np.pi / 9) ** k).real for k in range(3)], abs=2e-5
    )


def test_most_probable_maximum_lies_among_the_maxima():
    rows = [
        statistics(seasim.simulate(toy_vessel(), seasim.Jonswap(2, 8, seed=k), 5000, 0.2))[1]
        for k in range(20)
    ]
    assert np.median([row.maximum / row.most_probable_maximum for row in rows]) == pytest.approx(
        1.02, abs=0.05
    )


@pytest.mark.parametrize("engine", ENGINES)
def test_channels_and_output_step_keep_the_same_rows(engine):
    sea = seasim.Jonswap(4, 10, heading=150)
    whole = seasim.simulate(ship(), sea, 9000, 0.25, engine=engine)
    for every in 1, 8:
        part = seasim.simulate(
            ship(),
            sea,
            9000,
            0.25,
            engine=engine,
            channels=["pitch", "heave"],
            output_step=every / 4,
        )
        assert part.dofs == ("pitch", "heave")
        np.testing.assert_allclose(part.position, whole.position[::every, [4, 2]], atol=1e-3)


def test_a_long_run_never_holds_all_its_steps():
    vessel = toy_vessel(forces=[CASES["drag"][0]])
    seasim.simulate(vessel, WAVE, 10, 0.01)
    tracemalloc.start()
    seasim.simulate(vessel, WAVE, 20_000, 0.01, output_step=10)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2_000_000 * 8 / 4
