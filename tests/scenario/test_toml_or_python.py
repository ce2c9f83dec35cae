"""The law "TOML or Python": a set-up gives the same result whichever way it is written.

The elements and the seas are found among seasim's names, so a new one fails here until it has a
set-up.
"""

import inspect
import json
import runpy
import warnings
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, get_args

import numpy as np
import pytest

import seasim
from seasim.scenario.case import load_case, simulate_options
from seasim.scenario.generated import whole_model
from seasim.scenario.keys import SeaTable
from seasim.scenario.table import FieldsTable, tables_in
from seasim.simulation.forces import Force
from seasim.waves import Sea
from tests.support import example

DURATION, STEP = 20.0, 0.05
LAWS = """
def spring(time, position, velocity):
    return -1e4 * position

def brake(time, measured, commands, state, parameters):
    commands[0] = -parameters.gain * measured[0]
"""
TIME = np.arange(400) * 0.25
RECORD = np.sin(TIME) + 0.3 * np.cos(2.2 * TIME)
CORNERS = [(x, y, z) for x in (-3, 3) for y in (-3, 3) for z in (-1.72, 3)]
FACES = "1 2 4 3", "5 7 8 6", "1 5 6 2", "3 4 8 7", "1 3 7 5", "2 6 8 4"
FILES = {
    "laws.py": LAWS,
    "box.obj": "".join(f"v {x} {y} {z}\n" for x, y, z in CORNERS)
    + "".join(f"f {face}\n" for face in FACES),
    "record.csv": "time,elevation\n" + "".join(map("{},{}\n".format, TIME, RECORD)),
    "spectrum.csv": "omega (rad/s),density (m^2 s/rad)\n0.5,0\n1.0,0.1\n1.5,0.05\n2.0,0\n",
    "waves.Comp": "0.8 1.0 0 30\n1.2 0.5 0 60\n2.0 0.2 0 0\n",
}


@dataclass(frozen=True)
class SetUp:
    """`make` is given the folder of the `FILES`, and returns the element or the sea."""

    table: str
    keys: dict[str, Any]
    make: Any


def alike(table, kind, **keys):
    """The keys are the class's arguments."""
    return SetUp(table, keys, lambda folder: kind(**keys))


def law(folder, name):
    return runpy.run_path(str(folder / "laws.py"))[name]


def sea(kind, make, file=None, band=None, **keys):
    """`make` takes the same keys, after any file."""

    def made(folder):
        waves = make(folder / file, **keys) if file else make(**keys)
        return waves.cut_to(band) if band else waves

    written = {"type": kind, "file": file, "band": band} | keys
    return SetUp("[sea]", {key: x for key, x in written.items() if x is not None}, made)


CHAIN = {"length": 120.0, "mass_per_length": 8.0, "diameter": 0.04, "axial_stiffness": 4e7}
LINES = [{"fairlead": [x, 0, -1], "anchor": [35 * x, 0, -40], **CHAIN} for x in (-3, 3)]
MOORING = {"name": "chains", "dynamic": True, "current": 0.5, "current_heading": 30.0}
MOORING |= {"ballasted": True, "breaking_load": 1e6, "breaks_at": {"2": 10.0}}
TUBE = {"start": [0, 0, -9], "end": [0, 0, -4], "diameter": 1.0, "drag": 1.0, "joints": ["a", "b"]}
MEMBERS = {"name": "keel", "depth": 60.0, "rho": 1000.0, "stretching": "wheeler", "turns": False}
PORTS = {"measures": ["heave.velocity"], "commands": ["heave.force"], "period": 0.1}
PORTS |= {"parameters": {"gain": 5e4}, "noise": {"heave.velocity": 0.01}, "seed": 3}
PUSH = [0, 0, 1e4, 0, 0, 0]
DRAG = {"coefficients": [1e3] * 6, "current": 0.5, "current_heading": 30.0, "name": "viscous"}
ROTOR = {"thrust": [[0, 0], [20, 2e3]], "wind": 10.0, "hub": [0, 0, 5], "name": "fan", "tilt": 5.0}

ELEMENTS = [
    alike("[drag]", seasim.QuadraticDrag, **DRAG),
    alike("[rotor]", seasim.RotorThrust, **ROTOR),
    alike("[second_order]", seasim.SecondOrder, sum=True, name="qtf"),
    alike("[[slow_drift]]", seasim.SlowDrift, name="newman"),
    alike("[[finite_rotation]]", seasim.FiniteRotation, name="exact"),
    alike("[[level_righting]]", seasim.LevelRighting, name="level"),
    alike("[[probes]]", seasim.WaveProbe, point=[10, 0], name="ahead"),
    alike("[[air_gaps]]", seasim.AirGap, point=[2, 0, 3], name="deck"),
    alike("[[pto]]", seasim.PowerTakeOff, between="heave", damping=5e4, force_limit=1e4),
    alike("[[loads]]", seasim.ConstantLoad, force=PUSH, point=[1, 0, 0]),
    alike("[[load_series]]", seasim.LoadSeries, time=[0, 30], force=[[0] * 6, PUSH]),
    SetUp("[vessel]", {"slow_drift": True}, lambda folder: seasim.SlowDrift()),
    SetUp("[vessel]", {"finite_rotation": True}, lambda folder: seasim.FiniteRotation()),
    SetUp("[vessel]", {"level_righting": True}, lambda folder: seasim.LevelRighting()),
    SetUp(
        "[mooring]",
        {"lines": LINES} | MOORING,
        lambda folder: seasim.Mooring([seasim.MooringLine(**line) for line in LINES], **MOORING),
    ),
    SetUp(
        "[members]",
        {"tubes": [TUBE]} | MEMBERS,
        lambda folder: seasim.Members([seasim.Member(**TUBE)], **MEMBERS),
    ),
    SetUp(
        "[[pressure]]",
        {"file": "box.obj", "name": "box"},
        lambda folder: seasim.HullPressure(folder / "box.obj", name="box"),
    ),
    SetUp(
        "[[custom]]",
        {"file": "laws.py", "function": "spring", "name": "tether"},
        lambda folder: seasim.CustomForce(law(folder, "spring"), name="tether"),
    ),
    SetUp(
        "[[controllers]]",
        {"file": "laws.py", "law": "brake"} | PORTS,
        lambda folder: seasim.Controller(law(folder, "brake"), **PORTS),
    ),
]
SEAS = [
    sea("calm", lambda: None),
    sea("regular", seasim.RegularWave, amplitude=0.5, period=6.0, phase=40.0, ramp=5.0),
    sea("jonswap", seasim.Jonswap, hs=2.0, tz=4.5, gamma="iec", seed=2, ramp=5.0),
    sea("jonswap", seasim.Jonswap, hs=1.0, tp=6.0, band=[0.7, 1.5], ramp=5.0),
    sea("pierson-moskowitz", seasim.PiersonMoskowitz, hs=1.0, te=6.0, ramp=5.0),
    sea("tma", seasim.Tma, hs=1.0, tp=6.0, depth=20.0, ramp=5.0),
    sea("spectrum", seasim.read_spectrum, "spectrum.csv", band=[0.7, 1.6], seed=1, ramp=5.0),
    sea("record", seasim.read_wave_record, "record.csv", band=[0.5, 1.5], ramp=5.0),
    sea("components", seasim.read_wave_components, "waves.Comp", band=[0.5, 1.5]),
    SetUp(
        "[sea]",
        {"type": "white-noise", "hs": 1.0, "band": [0.5, 1.5], "seed": 1},
        lambda folder: seasim.TabulatedSpectrum.white_noise(1.0, (0.5, 1.5), seed=1),
    ),
]
CURRENT = alike("[current]", seasim.Current, speed=0.5, heading=30.0)
WAVE = sea("regular", seasim.RegularWave, amplitude=0.3, period=7.0, ramp=5.0)


def exported(base):
    values = [getattr(seasim, name) for name in seasim.__all__]
    return {kind for kind in values if isinstance(kind, type) and issubclass(kind, base)}


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}" = {toml(item)}' for key, item in value.items()) + "}"
    return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)


@cache
def buoy():
    """The example buoy, with its mass and with second-order forces."""
    mass = seasim.mass_matrix(63493, centre_of_gravity=(0, 0, -2.2), radii_of_gyration=(2, 2, 2))
    hydro = example("buoy")
    qtf = seasim.QuadraticTransfer(np.array([0.2, 3.0]), np.zeros(1), np.full((1, 2, 2, 6), 1e3))
    drift = np.full(hydro.excitation.shape, 1e3)
    return replace(hydro, mass=mass, difference_qtf=qtf, sum_qtf=qtf, mean_drift=drift)


@cache
def radiation():
    return seasim.fit(buoy(), states=12)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """With the `FILES`. The hull is handed over, since a .nc would lose its second-order forces."""
    monkeypatch.setattr("seasim.scenario.data.read", lambda path: buoy())
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def check_both_ways(folder, elements, seas):
    seasim.save(radiation(), folder / "model.h5")
    text = '[hydro]\nfile = "hull.nc"\n[radiation]\nfile = "model.h5"\n'
    text += f"[simulation]\nduration = {DURATION}\ndt = {STEP}\n[output]\nforces = true\n"
    for each in *elements, *seas:
        text += f"{each.table}\n" + "".join(f"{k} = {toml(v)}\n" for k, v in each.keys.items())
    (folder / "case.toml").write_text(text)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", seasim.SeasimWarning)
        case = load_case(folder / "case.toml")
        found = seasim.simulate(case.vessel, case.sea, **simulate_options(case))
        forces = [each.make(folder) for each in elements]
        vessel = seasim.Vessel(buoy(), radiation=radiation(), forces=forces)
        first, *others = (each.make(folder) for each in seas)
        expected = seasim.simulate(vessel, sum(others, first), DURATION, STEP, record_forces=True)
    assert np.array_equal(found.position, expected.position)
    assert first is None or np.ptp(found.position[:, 2]) > 0.01
    for ours, theirs in (found.signals, expected.signals), (found.forces, expected.forces):
        assert list(ours) == list(theirs)
        assert all(np.array_equal(ours[key], theirs[key]) for key in ours)


@pytest.mark.parametrize("element", ELEMENTS, ids=lambda each: each.table.strip("[]"))
def test_an_element(folder, element):
    check_both_ways(folder, [element], [WAVE])


@pytest.mark.parametrize("waves", SEAS, ids=lambda each: each.keys["type"])
def test_a_sea(folder, waves):
    check_both_ways(folder, [], [waves])


def test_a_sea_with_a_swell_and_a_current(folder):
    drag = alike("[drag]", seasim.QuadraticDrag, coefficients=[1e3] * 6)
    check_both_ways(folder, [drag], [SEAS[2], replace(WAVE, table="[swell]"), CURRENT])


def test_no_element_and_no_sea_is_left_out(folder):
    made = {type(each.make(folder)) for each in (*ELEMENTS, *SEAS, CURRENT)}
    assert not (exported(Force) | exported(Sea)) - made, "Add a set-up for each."
    types = get_args(SeaTable.model_fields["type"].annotation)
    assert {each.keys["type"] for each in SEAS} == set(types)


def element_tables(outer):
    for table in tables_in(outer).values():
        if issubclass(table, FieldsTable):
            yield table
            yield from element_tables(table)


def test_elements_have_the_same_options_both_ways():
    tables = list(element_tables(whole_model()))
    assert exported(Force) <= {getattr(seasim, table.describes) for table in tables}
    # What the readers of files take, and the parts that Python holds in a list or a variable.
    for_files_and_parts = {"file", "bodies", "dofs", "tubes", "points"}
    for table in tables:
        arguments = inspect.signature(getattr(seasim, table.describes)).parameters.keys()
        assert arguments - table.model_fields.keys() == set(table.replaces)
        assert table.model_fields.keys() - arguments <= for_files_and_parts


def test_seas_have_the_same_options_both_ways():
    kinds = exported(Sea) - {seasim.Current}
    arguments = {name for kind in kinds for name in inspect.signature(kind).parameters}
    assert arguments - SeaTable.model_fields.keys() == {"omega", "density", "elevation"}  # in files
    assert SeaTable.model_fields.keys() - arguments == {"type", "file", "band"}


@pytest.mark.parametrize(
    ("key", "kind"),
    [("current", "Current"), ("bodies", "Body"), ("joints", "Joint"), ("points", "Point")],
)
def test_parts_have_the_same_options_both_ways(key, kind):
    arguments = inspect.signature(getattr(seasim, kind)).parameters
    assert arguments.keys() == tables_in(whole_model())[key].model_fields.keys()
