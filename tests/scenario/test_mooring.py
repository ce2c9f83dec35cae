import json

import pytest

import seasim
from seasim.scenario.case import load_case
from tests.simulation.mooring.support import MOORDYN
from tests.support import warned

BUOY = """
hydro.file = "data/buoy.nc"
simulation = { duration = 60.0, dt = 0.1 }
sea = { type = "regular", amplitude = 0.3, period = 7.0 }
drag = { coefficients = [4e3, 4e3, 4e3, 0, 0, 1e3], current = 0.5, current_heading = 90.0 }
[mooring]
ballasted = true
"""
ROPE = "mass_per_length = 30.0\ndiameter = 0.06\naxial_stiffness = 1e8\nsegments = 5\n"
NETWORK = f"""
[[mooring.points]]
name = "clump"
position = [0, -30, -25]
mass = 800.0
[[mooring.lines]]
fairlead = [0, -2, -1]
anchor = "clump"
length = 35.0
{ROPE}
[[mooring.lines]]
fairlead = "clump"
anchor = [0, -130, -40]
length = 105.0
breaking_load = 1e7
{ROPE}
"""


def mooring_of(path):
    return next(x for x in load_case(path).vessel.forces if isinstance(x, seasim.Mooring))


def test_a_network_runs_and_its_loads_are_reported(scenario, cli):
    path = scenario(BUOY + "breaking_load = 5e3\n" + NETWORK)
    status, out, _ = cli("run", path, "--json")
    document, result = json.loads(out), seasim.load(path.parent / "case-results/results.h5")
    upper, lower = document["lines"]
    greatest = result.signals["mooring.line1"][result.settled].max()
    assert (upper["fairlead"], upper["use"], upper["uplift"]) == (greatest, greatest / 5e3, None)
    assert lower["use"] < 0.01 and lower["uplift"] == 0 and 0 < lower["least_on_seabed"] < 105
    strength = next(check for check in document["checks"] if check["name"] == "Line strength")
    assert (status, strength["status"]) == (1, "fail")
    page = (path.parent / "case-results/report.html").read_text("utf-8")
    assert all(text in page for text in ("Tensions are understated", "Mooring lines", "catenaries"))


def test_a_file_takes_a_break_and_the_current_of_the_drag(scenario):
    scenario(MOORDYN, "lines.dat")
    keys = 'file = "lines.dat"\ndynamic = true\nbreaks_at = { 2 = 30.0 }\n'
    mooring = mooring_of(scenario(BUOY + keys))
    assert [line.breaks_at for line in mooring.lines] == [None, 30, None]
    assert mooring.current == pytest.approx([0, 0.5, 0])


def test_keys_without_effect_are_warned_of(scenario):
    text = warned(lambda: load_case(scenario(BUOY + "reach = 9.0\ncurrent = 1.0\n" + NETWORK)))[1]
    assert "'mooring.reach' has no effect" in text and "unless dynamic = true" in text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('anchor = "clump"', 'anchor = "clamp"', "Line 1: its anchor 'clamp' is not among"),
        ('"clump"\nanchor = [0, -130', "[0, 2]\nanchor = [0, -130", "Line 2: fairlead"),
        (
            "mass = 800.0",
            '[[mooring.points]]\nname = "x"\nposition = [0, 0, 0]',
            "x is joined to no",
        ),
        ("ballasted = true", "breaks_at = { 3 = 5.0 }", "the line of breaks_at"),
    ],
)
def test_slips_are_named(scenario, old, new, message):
    with pytest.raises(seasim.InputError, match=message):
        load_case(scenario((BUOY + NETWORK).replace(old, new)))
