"""The plant, against closed forms, the solver's own terms and runs in time."""

import dataclasses
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import loadmat

import seasim
from seasim.hydro.dispersion import encounter_frequency
from seasim.hydro.excitation import excitation_from
from seasim.scenario.case import load_case
from seasim.simulation.elements.context import OperatingPoint
from tests.simulation.control.test_states import Lagging
from tests.support import ROOT, toy_rao, toy_vessel, vessel_of

OMEGA = np.array([0.3, 0.9, 1.1, 2.0])


def toy_compliance(omega):
    return toy_rao(omega) / (2 + 1j)


def to_waves(plant, omega):
    column = plant.response(omega)[:, :, plant.inputs.index("elevation")]
    return column * np.exp(1j * np.asarray(omega) * plant.advance)[:, None]


@cache
def case(name):
    return load_case(ROOT / f"scenarios/{name}.toml")


def amplitudes(run, names, omega, start):
    """Of positions or signals, against the elevation."""
    late = run.time >= start
    t = run.time[late]
    series = dict(zip(run.dofs, run.position.T, strict=True)) | dict(run.signals)
    basis = np.column_stack([np.cos(omega * t), -np.sin(omega * t), np.ones_like(t), t])
    values = np.column_stack([run.elevation, *(series[name] for name in names)])[late]
    parts = np.linalg.lstsq(basis, values)[0]
    found = parts[0] + 1j * parts[1]
    return found[1:] / found[0]


def test_an_elements_state_input_and_signal_have_their_closed_form():
    vessel = toy_vessel(forces=[Lagging(0, 2.0, 0.7), seasim.PowerTakeOff("dof1", 0.5, 1.0)])
    outputs = ["dof1", "dof1.acceleration", "lagging.x", "pto.force"]
    plant = vessel.state_space(["lagging.set", "pto.force"], outputs)
    assert plant.states[:2] == ["dof1", "dof1.velocity"]
    assert plant.states[-1] == "lagging.x"
    s = 1j * OMEGA[:, None]
    lag, take_off = 1 / (1 + 0.7 * s), 1.0 + 0.5 * s
    motion = np.hstack([lag, 1 + 0 * s]) / (
        1 / toy_compliance(OMEGA)[:, None] + take_off + 2 * s * lag
    )
    expected = motion, s**2 * motion, lag * ([1, 0] - 2 * s * motion), [0, 1] - take_off * motion
    assert plant.response(OMEGA) == pytest.approx(np.stack(expected, axis=1), rel=1e-7)


@pytest.mark.parametrize(("name", "heading"), [("ship", 135), ("ferry", 150)])
def test_its_response_to_waves_is_the_vessels(name, heading):
    vessel = case(name).vessel.linearised()
    hydro = vessel.hydro
    plant = vessel.state_space(["elevation"], vessel.dofs, seasim.Jonswap(2, 9, heading=heading))
    met = encounter_frequency(hydro.omega, heading, hydro.speed, hydro.g, hydro.water_depth)
    per_force = vessel.state_space().response(met)[:, : vessel.n]
    raos = np.einsum("wij,wj->wi", per_force, excitation_from(hydro, heading))
    assert (
        np.abs(to_waves(plant, met) - raos).max(axis=0) < 0.015 * np.abs(raos).max(axis=0)
    ).all()


@pytest.mark.parametrize("large_angles", [False, True])
def test_points_joints_and_rams_move_as_in_a_run_in_tiny_waves(large_angles):
    arm = case("arm").vessel
    tip = seasim.Point("probe", [3, 0, 2], body=1)
    vessel = seasim.Vessel(
        arm.solver_data,
        arm.mass[: arm.solver_data.n, : arm.solver_data.n],
        radiation=arm.radiation,
        forces=[f for f in arm.forces if isinstance(f, seasim.PowerTakeOff)],
        joints=arm.joints,
        bodies=arm.bodies,
        points=[*arm.points, tip],
        large_angles=large_angles,
    )
    joint = next(f"{j.name}.{signal}" for j, signal in vessel.assembly.strokes if j.name)
    of_point = [f"probe.{s}" for s in ("x", "z", "vz", "az", "felt_x", "felt_z", "relative")]
    names = [joint, *of_point, f"{vessel.forces[0].name}.force"]
    wave = seasim.RegularWave(1e-3, 6.0)
    plant = vessel.state_space(["elevation"], names, wave)
    found = amplitudes(seasim.simulate(vessel, wave, 200), names, np.pi / 3, 140)
    assert to_waves(plant, [np.pi / 3])[0] == pytest.approx(found, rel=0.02)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.floats(0.01, 10), st.floats(-0.9, 0.9))
def test_drag_in_a_gaussian_motion_has_borgmans_slope(deviation, correlation):
    drag = seasim.QuadraticDrag([3.0])
    point = OperatingPoint(toy_vessel().context, np.zeros(1))
    covariance = deviation**2 * np.array([[1, correlation], [correlation, 1]])
    expected = 3 * np.sqrt(8 / np.pi) * deviation
    assert drag.linearise(point, covariance).damping[0, 0] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("fins", [[], [Lagging(3, 1e8, 0.5)]])
def test_drag_at_resonance_in_a_regular_wave_gives_the_runs_amplitude(fins):
    vessel = vessel_of("ship", forces=[seasim.QuadraticDrag([0, 0, 0, 5e8, 0, 0]), *fins])
    omega = np.linspace(0.3, 1.0, 200)
    omega = omega[np.abs(vessel.state_space().response(omega)[:, 3, 3]).argmax()]
    wave = seasim.RegularWave(0.5, 2 * np.pi / omega, heading=90)
    plant = vessel.state_space(["elevation"], ["roll"], wave)
    found = amplitudes(seasim.simulate(vessel, wave, 900), ["roll"], omega, 600)
    assert to_waves(plant, [omega])[0] == pytest.approx(found, rel=0.02)


def test_a_loop_designed_on_it_has_the_predicted_deviations():
    control = pytest.importorskip("control")
    sea = seasim.Jonswap(3, 9, heading=90)
    damped = {"extra_damping": [0, 0, 0, 5e6, 0, 0]}
    vessel = vessel_of("ship", **damped)
    ports = ["roll.force", "elevation"], ["roll", "roll.velocity"]
    plant = vessel.state_space(*ports, sea)
    small = seasim.reduce(vessel.state_space(["roll.force"], ports[1]), tol=0.01).to_control()
    gain = control.lqr(small, small.C.T @ np.diag([0, 1.0]) @ small.C, 1e-15)[0]
    observer = control.lqe(small.A, small.B, small.C, 1e12, 1e-6 * np.eye(2))[0]
    law = control.ss(
        small.A - small.B @ gain - observer @ small.C,
        observer,
        -gain,
        0,
        inputs=["roll", "roll_velocity"],
        outputs=["roll_force"],
    )
    loop = control.interconnect(
        [plant.to_control(), law], inputs=["elevation"], outputs=["roll", "roll_force"]
    )
    waves = sea.components(7200)
    energy = np.abs(waves.amplitude) ** 2 / 2
    predicted = np.sqrt(np.abs(loop(1j * waves.omega)[:, 0]) ** 2 @ energy)
    without = np.sqrt(np.abs(to_waves(plant, waves.omega)[:, 0]) ** 2 @ energy)
    assert predicted[0] < 0.7 * without

    fins = seasim.Controller(law, ports[1], ["roll.force"], period=0.05, name="fins")
    run = seasim.simulate(vessel_of("ship", controllers=[fins], **damped), sea, 7200)
    found = run.position[:, 3].std(), run.signals["fins.roll.force"].std()
    assert found == pytest.approx(predicted, rel=0.03)


def test_reduce_keeps_the_responses_and_drops_motions_that_no_output_shows():
    plant = vessel_of("ship").state_space(["heave.force", "surge.force"], ["heave", "surge"])
    small = seasim.reduce(plant, tol=0.01)
    assert len(small.states) < len(plant.states) / 3
    assert np.sum(np.abs(small.poles) < 1e-3) == 2  # surge's, and not those of sway and yaw
    omega = np.linspace(*plant.band, 333)[1:]
    full, change = (
        np.abs(x).max(axis=0)
        for x in (plant.response(omega), small.response(omega) - plant.response(omega))
    )
    assert (np.diag(change) < 0.012 * np.diag(full)).all()
    with pytest.raises(seasim.InputError, match="2 states that do not decay"):
        seasim.reduce(plant, states=1)


MOORED = {"extra_stiffness": [1e5, 1e5, 0, 0, 0, 1e8]}
SEA = seasim.Jonswap(2, 9, heading=180)


@pytest.mark.parametrize(
    ("inputs", "outputs", "sea", "message"),
    [
        (["heave.forse"], ["heave"], None, "no input 'heave.forse'.*heave.force"),
        (["heave.force"], ["heav"], None, "no output 'heav'.*heave"),
        (["heave.force"], ["heave", "heave"], None, "twice"),
        ([], ["heave"], None, "at least one input"),
        (["elevation"], ["heave"], None, "needs a sea"),
        (["heave.force"], ["elevation"], SEA, "needs the input"),
        (["pto.damping"], ["heave"], None, "no effect"),
        (["pto.force"], ["pto.power"], None, "second order"),
        (["elevation"], ["air_gap.clearance"], SEA, "reads the waves"),
        (["elevation"], ["heave"], SEA + dataclasses.replace(SEA, heading=90), "directions"),
        (["heave.force"], ["heave"], "rough", "must be a sea"),
    ],
)
def test_refusals(inputs, outputs, sea, message):
    forces = [seasim.PowerTakeOff("heave", 1e5), seasim.AirGap([0, 0, 9])]
    with pytest.raises(seasim.InputError, match=message):
        vessel_of("ship", forces=forces).state_space(inputs, outputs, sea)


def test_a_point_meets_the_waves_where_it_rests():
    pushed = {"forces": [seasim.ConstantLoad([2e6, 0, 0, 0, 0, 0])], "large_angles": True}
    vessel = vessel_of("ship", points=[seasim.Point("bow", [45, 0, 0])], **pushed, **MOORED)
    plant = vessel.state_space(["elevation"], ["bow.z", "bow.relative"], SEA)
    risen, relative = to_waves(plant, [0.7])[0]
    wave = np.exp(1j * 0.7**2 / vessel.hydro.g * (45 + 20))
    assert risen - relative == pytest.approx(wave, abs=0.02)


def test_dynamic_lines_are_warned_of_and_their_tensions_refused():
    with (
        pytest.warns(seasim.SeasimWarning, match="only the statics"),
        pytest.raises(seasim.InputError, match=r"mooring\.line1"),
    ):
        case("turbine").vessel.state_space(["surge.force"], ["mooring.line1"])


def test_a_current_alone_gives_drag_its_slope():
    vessel = vessel_of("ship", forces=[seasim.QuadraticDrag([3e4, 0, 0, 0, 0, 0])], **MOORED)
    plant = vessel.state_space(["surge.force"], ["surge"], seasim.Current(1.5))
    expected = vessel_of("ship", extra_damping=[2 * 3e4 * 1.5, 0, 0, 0, 0, 0], **MOORED)
    at_resonance = expected.state_space().response([0.09])[0, 0, 0]
    assert plant.response([0.09])[0, 0, 0] == pytest.approx(at_resonance, rel=1e-6)


def test_by_default_a_crossing_sea_leaves_out_the_elevation_with_a_warning():
    with pytest.warns(seasim.SeasimWarning, match="several directions"):
        plant = vessel_of("ship").state_space(sea=SEA + dataclasses.replace(SEA, heading=90))
    assert "elevation" not in plant.inputs


def test_a_following_sea_under_way_is_refused():
    with pytest.raises(seasim.InputError, match="met at one frequency"):
        case("ferry").vessel.state_space(["elevation"], ["heave"], seasim.Jonswap(2, 9, heading=0))


def test_the_command_writes_it_for_matlab_with_a_page(cli, tmp_path):
    ports = "--inputs", "pto.force, elevation", "--outputs", "pto.stroke"
    for _ in range(2):  # it replaces its own
        status, printed, errors = cli("linearise", ROOT / "scenarios/converter.toml", *ports)
        assert status == 0, errors
    saved = loadmat(tmp_path / "converter-plant.mat", squeeze_me=True)
    assert list(saved["inputs"]) == ["pto.force", "elevation"]
    assert saved["B"].shape == (len(saved["states"]), 2)
    assert f"{saved['advance']:g} s early" in printed
    assert "From pto.force" in (tmp_path / "converter-plant.html").read_text("utf-8")
