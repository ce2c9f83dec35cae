"""The exported unit, run by FMPy, against `simulate` and closed forms."""

import json
import re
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


def export(path, vessel, sea=None, duration=60.0, start=None, title="A vessel"):
    write_fmu(path, terms_of(vessel, sea, duration, start), title, 0.1)
    return path


def worst_error(path, expected):
    """Of any output that moves, as a share of its own rms."""
    step, dofs = expected.time[1], expected.dofs
    found = fmpy.simulate_fmu(path, stop_time=expected.time[-1], output_interval=step)
    np.testing.assert_allclose(found["time"], expected.time, atol=1e-9)
    names = [*dofs, *(f"velocity.{dof}" for dof in dofs), "elevation"]
    found = np.column_stack([found[name] for name in names])
    wanted = np.column_stack([expected.position, expected.velocity, expected.elevation])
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
    path = scenario(re.sub(r"(?m)^(force_limit|stroke_limit|end_stop).*", "", text))
    status, printed, _ = cli("export-fmu", path, "--json")
    assert status == 0
    assert "buoy.heave" in json.loads(printed)["outputs"]
    assert validate_fmu("case.fmu") == []
    case = load_case(path)
    assert worst_error("case.fmu", seasim.simulate(case.vessel, case.sea, 240, 0.05)) < 5e-3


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
    vessel = seasim.Vessel(replace(toy(), dofs=(name,)), mass=1.0, radiation=toy_model())
    path = export(tmp_path / '1 "&<.fmu', vessel, title=name + "\x01")
    assert validate_fmu(path) == []
    description = fmpy.read_model_description(path)
    assert description.modelName == name + " "
    assert description.modelVariables[1].name == name
    with instances(path) as (unit,), pytest.raises(FMICallException):
        unit.setReal([0], [np.inf])
    assert f"The force on {name} at 0 s" in capfd.readouterr().out
    # The sources are whole, and standard C.
    flags = "-std=c99", "-pedantic", "-Wall", "-Werror", "-fsyntax-only"
    subprocess.run(["cc", *flags, tmp_path / "x" / "sources" / "unit.c"], check=True)


def test_a_name_that_is_taken(tmp_path):
    vessel = seasim.Vessel(replace(toy(), dofs=("elevation",)), mass=1.0, radiation=toy_model())
    with pytest.raises(seasim.InputError, match="'elevation' cannot name"):
        export(tmp_path / "toy.fmu", vessel)


@pytest.mark.parametrize(
    ("table", "named"),
    [
        ("[vessel]\nlarge_yaw = true", "large_yaw"),
        ("[drag]\ncoefficients = { heave = 1e5 }\nbody_axes = true", "body_axes of 'drag'"),
        ('[[pto]]\nname = "<ram>"\nbetween = "heave"\nforce_limit = 1e5', "force_limit of '<ram>'"),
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
