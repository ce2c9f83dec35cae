"""The exported unit, run by FMPy, against `simulate` and closed forms."""

import json
import shutil
import subprocess
from contextlib import contextmanager
from dataclasses import replace
from zipfile import ZipFile

import numpy as np
import pytest

import seasim
from seasim.formats.fmu.archive import write_fmu
from seasim.formats.fmu.terms import terms_of
from seasim.scenario.case import load_case
from tests.support import ROOT, model_of, relative_rms, toy, toy_model, toy_vessel, vessel_of

fmpy = pytest.importorskip("fmpy")
pytestmark = pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")

from fmpy.fmi1 import FMICallException  # noqa: E402
from fmpy.fmi2 import FMU2Slave  # noqa: E402
from fmpy.validation import validate_fmu  # noqa: E402

SHIP = '[hydro]\nfile = "data/ship.nc"\n[radiation]\nfile = "model.h5"\n'
SIGNALS = "pto.stroke", "pto.force", "pto.power"
# With one motion and one take-off: its two inputs, and its three outputs.
ADDED, DAMPING, OUTPUTS = 4, 5, [6, 7, 8]


def export(path, vessel, sea=None, duration=60.0, start=None, title="A vessel"):
    write_fmu(path, terms_of(vessel, sea, duration, start), title, 0.1)
    return path


def worst_error(path, expected, signals=()):
    """Of any output that moves, as a share of its own rms."""
    step, dofs = expected.time[1], expected.dofs
    found = fmpy.simulate_fmu(path, stop_time=expected.time[-1], output_interval=step)
    np.testing.assert_allclose(found["time"], expected.time, atol=1e-9)
    names = [*dofs, *(f"velocity.{dof}" for dof in dofs), "elevation", *signals]
    found = np.column_stack([found[name] for name in names])
    wanted = [expected.position, expected.velocity, expected.elevation]
    wanted = np.column_stack([*wanted, *(expected.signals[name] for name in signals)])
    moves = np.abs(wanted).max(axis=0) > 1e-9
    assert np.abs(found[:, ~moves]).max(initial=0) < 1e-8
    return relative_rms(found[:, moves], wanted[:, moves]).max()


@contextmanager
def instances(path, count=1):
    """All of one loaded binary. With one motion, the variables are force, position, velocity."""
    description, folder = fmpy.read_model_description(path), fmpy.extract(path, path.parent / "x")
    identifier = description.coSimulation.modelIdentifier
    units = [
        FMU2Slave(guid=description.guid, unzipDirectory=folder, modelIdentifier=identifier)
        for _ in range(count)
    ]
    for unit in units:
        unit.instantiate()
        unit.setupExperiment(startTime=0.0)
        unit.enterInitializationMode()
        unit.exitInitializationMode()
    yield units
    for unit in units:
        unit.freeInstance()


@pytest.fixture
def ship_scenario(scenario, tmp_path):
    seasim.save(model_of("ship"), tmp_path / "model.h5")
    return lambda more="": scenario(SHIP + more)


def test_a_ship_in_waves_swell_and_current(tmp_path):
    drag = seasim.QuadraticDrag([2e4, 3e5, 4e5, 2e8, 0, 1e9], by_speed=True)
    vessel = vessel_of(
        "ship",
        extra_damping=[0, 0, 0, 3e7, 0, 0],
        extra_stiffness=[1e5, 2e5, 0, 0, 0, 2e8],
        forces=[drag, seasim.ConstantLoad([2e5, 0, 0, 1e6, 0, 0])],
    )
    sea = seasim.Jonswap(4, 10, heading=150, seed=1) + seasim.RegularWave(0.5, 14, heading=100)
    sea, start = sea + seasim.Current(0.8, 40.0), np.array([1, 0, 0.2, 0.05, 0, 0])
    path = export(tmp_path / "ship.fmu", vessel, sea, 300.0, start)
    assert validate_fmu(path) == []
    for step in 0.1, 7.5:
        expected = seasim.simulate(vessel, sea, 300, 0.02, output_step=step, initial_position=start)
        assert worst_error(path, expected) < 5e-4


def test_the_jointed_converter(scenario, cli):
    text = (ROOT / "scenarios" / "converter.toml").read_text("utf-8").replace("1800.0", "240.0")
    path = scenario(text)
    status, printed, _ = cli("export-fmu", path, "--json")
    assert status == 0
    assert "buoy.heave" in json.loads(printed)["outputs"]
    assert validate_fmu("case.fmu") == []
    case = load_case(path)
    expected = seasim.simulate(case.vessel, case.sea, 240, 0.01, output_step=0.5)
    assert worst_error("case.fmu", expected, SIGNALS) < 1e-3


@pytest.mark.parametrize(("stiffness", "damping"), [(300.0, 0.0), (3e5, 0.0), (300.0, 30.0)])
def test_a_force_limit_and_end_stops(stiffness, damping, tmp_path):
    stops = {"stroke_limit": 0.3, "end_stop_stiffness": stiffness, "end_stop_damping": damping}
    pto = seasim.PowerTakeOff("dof1", 2.0, 1.0, force_limit=0.4, **stops)
    vessel, sea = toy_vessel(forces=[pto]), seasim.RegularWave(1, 6)
    expected = seasim.simulate(vessel, sea, 30, 2e-5, output_step=0.25)
    assert np.abs(expected.signals["pto.force"]).max() == 0.4
    assert np.abs(expected.signals["pto.stroke"]).max() > 0.29
    assert worst_error(export(tmp_path / "toy.fmu", vessel, sea), expected, SIGNALS) < 1e-3


def test_a_load_that_rests_on_an_end_stop(tmp_path):
    """The linear part there is the stop's and not the spring's, which is past its limit."""
    pto = seasim.PowerTakeOff(
        "dof1", 2.0, 5.0, force_limit=1.0, stroke_limit=0.3, end_stop_stiffness=30.0
    )
    vessel, sea = toy_vessel(forces=[pto, seasim.ConstantLoad([4.0])]), seasim.RegularWave(2, 6)
    expected = seasim.simulate(vessel, sea, 30, 1e-3, output_step=0.25)
    assert worst_error(export(tmp_path / "toy.fmu", vessel, sea), expected, SIGNALS) < 1e-3


def test_commands_as_in_a_stepper(tmp_path):
    forces = [
        seasim.PowerTakeOff("heave", 3e6, 1e5, force_limit=2e6),
        seasim.PowerTakeOff("pitch", 1e9, name="fin"),
    ]
    vessel, sea = vessel_of("ship", forces=forces), seasim.Jonswap(3, 9, heading=150, seed=1)
    path = export(tmp_path / "ship.fmu", vessel, sea)
    assert validate_fmu(path) == []
    variables = {each.name: each for each in fmpy.read_model_description(path).modelVariables}
    assert [variables[name].valueReference for name in ("force.surge", "elevation")] == [0, 18]
    assert [(each.name, each.unit, each.start) for each in variables.values()][-5:] == [
        ("force.fin", "N.m", "0"),
        ("fin.damping", "N.m.s/rad", "1000000000.0"),
        ("fin.stroke", "rad", None),
        ("fin.force", "N.m", None),
        ("fin.power", "W", None),
    ]
    stepper, found, wanted = seasim.Stepper(vessel, sea, 0.005, duration=60.0), [], []
    inputs = [variables[k].valueReference for k in ("force.pto", "pto.damping", "force.fin")]
    outputs = [variables[k].valueReference for k in ("heave", "pitch", *stepper.signals)]
    with instances(path) as (unit,):
        for k in range(120):
            values = [2.5e6 * np.sin(0.4 * k), 2e7 * (k % 3), 3e7 * np.cos(0.3 * k)]
            unit.setReal(inputs, values)
            unit.doStep(0.5 * k, 0.5)
            commands = dict(zip(("pto.force", "pto.damping", "fin.force"), values, strict=True))
            for _ in range(100):
                stepper.step(commands=commands)
            found.append(unit.getReal(outputs))
            wanted.append([*stepper.position[[2, 4]], *stepper.signals.values()])
    assert relative_rms(np.array(found), np.array(wanted)).max() < 1e-3


def test_no_command_reaches_an_output_at_once(tmp_path):
    vessel = toy_vessel(forces=[seasim.PowerTakeOff("dof1", 2.0, 4.0)])
    with instances(export(tmp_path / "toy.fmu", vessel, start=[0.5])) as (unit,):
        ports, at_first = [ADDED, DAMPING, *OUTPUTS], [0, 2, 0.5, -2, 0]
        assert unit.getReal(ports) == at_first
        unit.setReal([ADDED, DAMPING], [7.0, 1.0])
        unit.doStep(0.0, 0.0)
        assert unit.getReal(ports) == [7, 1, 0.5, -2, 0]
        unit.doStep(0.0, 1.0)
        saved, then, (stroke, rate) = unit.getFMUstate(), unit.getReal(ports), unit.getReal([1, 2])
        force = 7 - 4 * stroke - rate
        assert then == pytest.approx([7, 1, stroke, force, -force * rate])
        unit.reset()
        assert unit.getReal(ports) == at_first
        unit.setFMUstate(saved)
        assert unit.getReal(ports) == then


def test_a_stiff_damping_is_resolved_or_refused(tmp_path, capfd):
    vessel = toy_vessel(stiffness=0.0, forces=[seasim.PowerTakeOff("dof1", 1.0)])
    with instances(export(tmp_path / "toy.fmu", vessel)) as (unit,):
        unit.setReal([0, DAMPING], [4e4, 2e4])
        unit.doStep(0.0, 20.0)
        assert unit.getReal([2, *OUTPUTS[1:]]) == pytest.approx([2.0, -4e4, 8e4], rel=1e-6)
        for which, value, said in (
            (DAMPING, 1e12, "The damping of pto at 20 s is too stiff"),
            (DAMPING, -1e300, "too stiff"),
            (DAMPING, np.nan, "The damping of pto at 20 s is not finite"),
            (ADDED, np.inf, "The force of pto at 20 s is not finite"),
            (OUTPUTS[0], 1.0, "no input"),
            (OUTPUTS[-1] + 1, 1.0, "no input"),
        ):
            with pytest.raises(FMICallException):
                unit.setReal([which], [value])
            assert said in capfd.readouterr().out
        before = unit.getReal(OUTPUTS)
        unit.setReal([ADDED], [1e308])
        with pytest.raises(FMICallException):
            unit.doStep(20.0, 1.0)
        assert unit.getReal([DAMPING, *OUTPUTS]) == [2e4, *before]


def test_any_steps_and_two_instances(tmp_path):
    """With no memory and 3 q̈ + 3 q = F, a held force gives F (1 − cos t) / 3."""
    model = toy_model()
    silent = seasim.RadiationModel(model.A, model.B, 1e-12 * model.C, 2.0)
    path = export(tmp_path / "toy.fmu", seasim.Vessel(toy(), mass=1.0, radiation=silent))
    with instances(path, 2) as units:
        time = 0.0
        for step in 1e-9, 0.013, 0.0, 2.7, 1e-4, 100.0:
            for unit, force in zip(units, (3.0, -6.0), strict=True):
                unit.setReal([0], [force])
                unit.doStep(time, step)
                wanted = force / 3 * np.array([1 - np.cos(time + step), np.sin(time + step)])
                np.testing.assert_allclose(unit.getReal([1, 2]), wanted, atol=1e-4)
            time += step


def test_stiff_drag_reaches_its_terminal_speed(tmp_path):
    vessel = toy_vessel(stiffness=0.0, forces=[seasim.QuadraticDrag([1e4])])
    with instances(export(tmp_path / "toy.fmu", vessel)) as (unit,):
        unit.setReal([0], [4e4])
        unit.doStep(0.0, 20.0)
        assert unit.getReal([2]) == pytest.approx([2.0], rel=1e-6)


def test_a_saved_state_and_a_reset(tmp_path):
    path = export(tmp_path / "toy.fmu", toy_vessel(), seasim.RegularWave(1, 6))
    with instances(path, 2) as (unit, other):
        unit.doStep(0.0, 20.0)
        saved = unit.getFMUstate()
        other.setFMUstate(other.deSerializeFMUstate(unit.serializeFMUstate(saved)))
        for each in unit, other:
            each.doStep(20.0, 5.0)
        assert unit.getReal([1, 2, 3]) == other.getReal([1, 2, 3]) != [0, 0, 0]
        unit.reset()
        assert unit.getReal([1, 2, 3]) == [0, 0, 0]


def test_an_error_and_never_nan(tmp_path):
    path = export(tmp_path / "toy.fmu", toy_vessel(forces=[seasim.QuadraticDrag([1.0])]))
    with instances(path) as (unit,):
        for call in (
            lambda: unit.setReal([0], [np.nan]),
            lambda: unit.setReal([1], [1.0]),
            lambda: unit.getReal([4]),
            *(lambda step=step: unit.doStep(0.0, step) for step in (np.nan, np.inf, -1.0)),
            lambda: (unit.setReal([0], [1e300]), unit.doStep(0.0, 1.0)),
        ):
            with pytest.raises(FMICallException):
                call()
            assert unit.getReal([1, 2, 3]) == [0, 0, 0]


def test_names_stay_text(tmp_path, capfd):
    name = "<b>&\"a\" 'b' */ \\ %s ??/ é"
    hydro, pto = replace(toy(), dofs=(name,)), seasim.PowerTakeOff([1.0], name=name + "!")
    vessel = seasim.Vessel(hydro, mass=1.0, radiation=toy_model(), forces=[pto])
    path = export(tmp_path / '1 "&<.fmu', vessel, title=name + "\x01")
    assert validate_fmu(path) == []
    description = fmpy.read_model_description(path)
    assert description.modelName == name + " "
    assert description.modelVariables[1].name == name
    assert description.modelVariables[-1].name == f"{name}!.power"
    with instances(path) as (unit,):
        for which, said in (0, f"on {name}"), (ADDED, f"of {name}!"):
            with pytest.raises(FMICallException):
                unit.setReal([which], [np.inf])
            assert f"The force {said} at 0 s" in capfd.readouterr().out
    # The sources are whole, and standard C.
    flags = "-std=c99", "-pedantic", "-Wall", "-Werror", "-fsyntax-only"
    subprocess.run(["cc", *flags, tmp_path / "x" / "sources" / "unit.c"], check=True)


def test_a_name_that_is_taken(tmp_path):
    vessel = seasim.Vessel(replace(toy(), dofs=("elevation",)), mass=1.0, radiation=toy_model())
    with pytest.raises(seasim.InputError, match="'elevation' cannot name"):
        export(tmp_path / "toy.fmu", vessel)


def test_a_take_off_yields_a_name_that_is_taken(tmp_path):
    vessel = toy_vessel(forces=[seasim.PowerTakeOff("dof1", 1.0, name="dof1")])
    with pytest.warns(seasim.SeasimWarning, match="take-off 'dof1' is 'force.dof1_'"):
        path = export(tmp_path / "toy.fmu", vessel)
    names = [each.name for each in fmpy.read_model_description(path).modelVariables]
    assert (names[0], names[ADDED]) == ("force.dof1", "force.dof1_")


def test_a_take_off_on_a_joint_whose_signals_are_left_out(tmp_path):
    vessel = vessel_of(
        "ship",
        joints=[seasim.Joint("hinge", [1], [20, 0, 0], [0, 1, 0], name="pivot")],
        points=[seasim.Point("bow", [40, 0, 0])],
        forces=[seasim.PowerTakeOff("pivot", 5e9, force_limit=1e7)],
    )
    sea = seasim.RegularWave(1, 9, heading=180)
    with pytest.warns(seasim.SeasimWarning, match="leaves out .* joint 'pivot', the point 'bow'"):
        path = export(tmp_path / "ship.fmu", vessel, sea)
    expected = seasim.simulate(vessel, sea, 60, 0.005, output_step=0.5)
    assert worst_error(path, expected, SIGNALS) < 1e-3


def test_a_ram_and_a_controller_are_refused(tmp_path):
    ends = seasim.Point("top", [0, 0, 0]), seasim.Point("foot", [0, 0, -20], body="ground")
    ram = seasim.PowerTakeOff(ends, 1e5, force_limit=1e5, name="<ram>")
    pilot = seasim.Controller(lambda *_: None, ["heave"], ["heave.force"], period=0.5, name="pilot")
    with pytest.raises(seasim.InputError, match="ends of '<ram>', nor 'pilot'"):
        export(tmp_path / "ship.fmu", vessel_of("ship", forces=[ram], controllers=[pilot]))


@pytest.mark.parametrize(
    ("table", "named"),
    [
        ("[vessel]\nlarge_yaw = true", "large_yaw"),
        ("[drag]\ncoefficients = { heave = 1e5 }\nbody_axes = true", "body_axes of 'drag'"),
        ("[[loads]]\nforce = { heave = 1e3 }\npoint = [1, 0, 0]", "point of 'load'"),
        ("[vessel]\nfinite_rotation = true", "FiniteRotation"),
        ('[simulation]\nengine = "convolution"', "convolution"),
    ],
)
def test_refused_by_name(table, named, ship_scenario, cli, tmp_path):
    status, _, errors = cli("export-fmu", ship_scenario(table))
    assert status == 2
    assert "cannot carry" in errors and named in errors
    assert not list(tmp_path.glob("*.fmu"))


def test_it_replaces_only_its_own_file(ship_scenario, cli, tmp_path):
    path = ship_scenario()
    assert [cli("export-fmu", path, "-o", "a.fmu")[0] for _ in range(2)] == [0, 0]
    with ZipFile(tmp_path / "b.fmu", "w") as theirs:
        theirs.writestr("modelDescription.xml", "")
    assert "--force" in cli("export-fmu", path, "-o", "b.fmu")[2]
    assert "must end in .fmu" in cli("export-fmu", path, "-o", "a.zip")[2]


def test_without_a_compiler(ship_scenario, cli, monkeypatch, tmp_path):
    path = ship_scenario()
    monkeypatch.setenv("CC", "cc -no-such-flag")
    assert "could not compile" in cli("export-fmu", path)[2]
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "that CC names was not found" in cli("export-fmu", path)[2]
    monkeypatch.delenv("CC")
    status, _, errors = cli("export-fmu", path)
    assert status == 2
    assert "needs a C compiler" in errors
