"""An element's table comes from its fields, even if the product has never heard of it."""

import json
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pytest

import seasim
from seasim.hydro.dofs import index_of
from seasim.scenario.case import load_case
from seasim.scenario.reading import read_scenario
from seasim.simulation.compiled.force_calls import DONE, force_function
from seasim.simulation.compiled.records import Record, record_at
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.interface import Force

_FENDER = np.dtype([("dof", np.int64), ("gap", float), ("stiffness", float)])
BUOY = """
[hydro]
file = "data/buoy.nc"

[sea]
type = "regular"
amplitude = 0.5
period = 6.0

[simulation]
duration = 60.0
"""
BERTH = (
    BUOY
    + """
[[rubber_fender]]
dof = "heave"
stiffness = 1e5

[sweep.grid]
rubber_fender.1.stiffness = [0.0, 2e5]
"""
)


@dataclass(frozen=True, eq=False)
class RubberFender(Force):
    dof: str
    stiffness: float
    gap: float = 0.1
    tags: Sequence[str] = ()
    name: str = field(default="fender", kw_only=True)

    def bind(self, context):
        dof = index_of(self.dof, context.hydro.dofs, "dof")
        record = Record(_FENDER, dof=dof, gap=self.gap, stiffness=self.stiffness)
        return Binding(_fender, record, signals={"squeeze": "m"})


@force_function
def _fender(address, time, n, position, velocity, load, signals):
    fender = record_at(address, _FENDER)
    signals[0] = max(position[fender.dof] - fender.gap, 0.0)
    load[fender.dof] = -fender.stiffness * signals[0]
    return DONE


@pytest.fixture(autouse=True)
def exported(monkeypatch):
    """What one line in ``seasim/__init__.pyi`` does."""
    monkeypatch.setattr(seasim, "RubberFender", RubberFender, raising=False)


def test_a_new_element_runs_from_toml_and_is_in_the_report(scenario, cli):
    path = scenario(BERTH)
    (fender,) = load_case(path).vessel.forces
    assert (type(fender), fender.stiffness, fender.gap) == (RubberFender, 1e5, 0.1)
    assert cli("run", path)[0] == 0
    assert "fender.squeeze" in (path.parent / "case-results/report.html").read_text()


def test_a_sweep_varies_its_fields(scenario, cli):
    path = scenario(BERTH)
    assert cli("sweep", path, "--no-report")[0] == 0
    lines = (path.parent / "case-sweep/sweep.jsonl").read_text().splitlines()
    cases = sorted(map(json.loads, lines[1:]), key=lambda case: case["index"])
    slack, stiff = (case["channels"]["fender.squeeze"]["maximum"] for case in cases)
    assert 0 < stiff < 0.8 * slack


def test_a_command_that_leaves_it_out_says_so(scenario, cli):
    assert "'rubber_fender' has no effect" in cli("convert", scenario(BERTH), "buoy.h5")[2]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[[rubber_fender]]", "[[ruber_fender]]", "case.toml, line 13: .*mean 'rubber_fender'"),
        ("[[rubber_fender]]", "[rubber_fender]", r"Begin each with \[\[rubber_fender\]\]"),
        ("stiffness = 1e5", "stifness = 1e5", "case.toml, line 15: .*mean 'stiffness'"),
        ("stiffness = 1e5", "stiffness = 'hard'", "line 15: .*should be a valid number"),
        ("stiffness = 1e5", "stiffness = 1\ntags = [1]", "line 16: .*should be a valid string"),
        ("stiffness = 1e5", "", "'rubber_fender.1.stiffness' is missing"),
        ('"heave"', '"heeve"', r"case.toml, \[rubber_fender\]: .*'heave'"),
        ("duration", "gap = 1\nduration", r"belongs under \[rubber_fender\]"),
        ("[hydro]", "slow_drift = true\n[hydro]", r"belongs under \[vessel\]"),
        ("[hydro]", "[[jonswap]]\n[hydro]", "unknown key 'jonswap'"),
    ],
)
def test_slips(scenario, old, new, words):
    with pytest.raises(seasim.InputError, match=words):
        load_case(scenario(BERTH.replace(old, new)))


def test_forces_keep_their_order_whatever_that_of_the_file(scenario):
    tables = "[[controllers]]\nfile = ''\nlaw = ''\nmeasures = []\ncommands = []\n"
    tables += "[[pto]]\nbetween = 'heave'\n[drag]\ncoefficients = 0\n"
    found, _ = read_scenario(scenario(BERTH + tables))
    assert list(found.elements) == ["drag", "pto", "rubber_fender", "controllers"]


def test_numbers_are_kept_as_a_stored_sweep_hashed_them(scenario):
    tables = "[[pto]]\nbetween = 3\nstiffness = 2\n[[air_gaps]]\npoint = [0, 0, 1]\nbody = 1"
    given = read_scenario(scenario(tables))[0].given("vessel")
    assert json.dumps(given, sort_keys=True) == (
        '{"air_gaps": [{"body": 1, "point": [0.0, 0.0, 1.0]}], '
        '"pto": [{"between": 3, "stiffness": 2.0}]}'
    )


def test_a_scenario_with_no_element_is_read_without_numba(scenario):
    code = "import sys, pathlib; from seasim.scenario.reading import read_scenario; "
    code += "read_scenario(pathlib.Path(sys.argv[1])); assert 'numba' not in sys.modules"
    subprocess.run([sys.executable, "-c", code, scenario(BUOY)], check=True)
