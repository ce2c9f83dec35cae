"""Controllers from a scenario: in a run, its report, a film and a sweep."""

import json

import numpy as np
import pytest

import seasim
from seasim.scenario.case import load_case
from tests.support import example

LAW = """
def brake(time, measured, commands, state, parameters):
    state.samples += 1
    commands[0] = -parameters.gain * measured[0]
"""
BUOY = """
[hydro]
file = "data/buoy.nc"

[[pto]]
between = "heave"

[[controllers]]
file = "laws.py"
law = "brake"
measures = ["heave.velocity"]
commands = ["pto.force"]
period = 0.03
state = { samples = 0 }
parameters = { gain = 5.0e4 }
noise = { heave.velocity = 0.01 }
delay = 0.06

[sea]
type = "jonswap"
hs = 1.0
tp = 6.0
seed = 1

[simulation]
duration = 120.0

[sweep.grid]
controllers.1.parameters.gain = [0.0, 5.0e4, 9.0e4]
"""


@pytest.fixture
def buoy(scenario):
    scenario(LAW, "laws.py")
    return scenario(BUOY)


def test_it_is_the_same_from_toml_and_from_python(buoy):
    names = {}
    exec(LAW, names)
    settings = {"state": {"samples": 0}, "parameters": {"gain": 5e4}, "delay": 0.06}
    ports = ["heave.velocity"], ["pto.force"], 0.03
    control = seasim.Controller(names["brake"], *ports, noise={"heave.velocity": 0.01}, **settings)
    case = load_case(buoy)
    vessel = seasim.Vessel(
        example("buoy"),
        radiation=case.vessel.radiation,
        forces=[seasim.PowerTakeOff("heave")],
        controllers=[control],
    )
    found, expected = (seasim.simulate(each, case.sea, 30) for each in (case.vessel, vessel))
    assert np.array_equal(found.position, expected.position)
    assert found.signals["pto.power"].mean() > 100


def test_a_run_names_the_code_and_reports_the_commands(buoy, cli):
    status, out, errors = cli("run", buoy)
    assert status == 0 and "Running the Python code in" in out + errors
    assert "controller.pto.force" in (buoy.parent / "case-results/report.html").read_text()
    assert cli("animate", buoy, "--frames", 3, "-o", "film.gif")[0] == 0


def test_a_sweep_varies_a_parameter_and_no_case_sees_anothers_state(buoy, cli):
    assert cli("sweep", buoy, "--no-report")[0] == 0
    lines = (buoy.parent / "case-sweep/sweep.jsonl").read_text().splitlines()
    cases = sorted(map(json.loads, lines[1:]), key=lambda case: case["index"])
    powers = [case["channels"]["pto.power"]["mean"] for case in cases]
    assert powers[0] == 0 < powers[1] != powers[2]
    assert len({case["channels"]["controller.samples"]["maximum"] for case in cases}) == 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('law = "brake"', 'law = "break"', "defines no 'break'. Did you mean 'brake'"),
        ('["pto.force"]', '["pto.forse"]', "case.toml.*Did you mean 'pto.force'"),
        ("period = 0.03", "", r"\[controllers\].*period"),
    ],
)
def test_slips(buoy, old, new, words):
    buoy.write_text(BUOY.replace(old, new))
    with pytest.raises(seasim.InputError, match=words):
        load_case(buoy)
