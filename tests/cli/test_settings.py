"""Every setting acts, or the command says that it does not."""

import json

import numpy as np
import pytest

import seasim
from tests.support import ROOT, example

FERRY = '[hydro]\nfile = "data/ferry.nc"\n'
BUOY = '[hydro]\nfile = "data/buoy.nc"\n'
RUN = "[simulation]\nduration = 20\n"


def seakeeping(cli, path):
    status, out, _ = cli(
        "seakeeping", path, "--speeds", 6, "--headings", 180, "--order", 3, "--json"
    )
    assert status == 0
    return np.array([row["acceleration"] for row in json.loads(out)["comfort"]])


@pytest.mark.parametrize(
    "text",
    [
        "[vessel]\nstiffness = { heave = 3e7 }",
        "[vessel]\nextra_stiffness = { heave = 1e7 }",
        '[vessel]\nlocked = ["pitch"]',
        '[sea]\ntype = "jonswap"\nhs = 1\ntp = 14',
    ],
)
def test_seakeeping_follows_the_scenario(cli, scenario, text, monkeypatch):
    monkeypatch.setattr("seasim.report.seakeeping.render_seakeeping", lambda *_: "")
    plain, changed = (seakeeping(cli, scenario(FERRY + more)) for more in ("", text))
    assert np.abs(changed / plain - 1).max() > 0.05


def test_convert_writes_the_scenarios_mass_and_scales_it_with_the_hull(cli, scenario):
    path = scenario(BUOY + "[vessel]\nradii_of_gyration = [1, 1, 3]\nstiffness = { heave = 1e5 }")
    assert cli("convert", path, "small.nc", "--scale", 0.1)[0] == 0
    small = seasim.read("small.nc")
    assert small.mass[5, 5] == pytest.approx(example("buoy").mass[0, 0] * 9 * 1e-5)
    assert small.stiffness[2, 2] == pytest.approx(1e3)


@pytest.mark.parametrize(
    ("command", "text", "named"),
    [
        (["convert", "out.nc"], '[vessel]\nlocked = ["sway"]', "'vessel.locked'"),
        (["fit"], '[radiation]\nfile = "old.h5"', "'radiation.file'"),
        (["fit"], "[radiation]\nstates = 10\ntol = 0.05", "tol"),
        (["compare", "--methods", "levy"], '[[pto]]\nbetween = "heave"', "'pto'"),
        (["fit-excitation", "--states", 6], '[sea]\ntype = "calm"\nheading = 30', "'sea.heading'"),
        (
            ["run", "--no-report"],
            RUN + '[[pto]]\nbetween = "heave"\nend_stop_damping = 1',
            "end_stop_damping",
        ),
        (
            ["run", "--no-report"],
            RUN + "[drag]\ncoefficients = { heave = 1 }\ncurrent = 1",
            "current",
        ),
        (
            ["run", "--no-report"],
            RUN + "[drag]\ncoefficients = { sway = 1 }\ncurrent_heading = 9",
            "current_heading",
        ),
        (["run", "--no-report"], RUN + '[[loads]]\nforce = { heave = 1 }\ndofs = ["sway"]', "dofs"),
        (
            ["sweep", "--no-report"],
            RUN + "[output]\ncsv = true\n[sweep.grid]\nsimulation.dt = [0.1]",
            "'output.csv'",
        ),
        (["sweep", "--no-report"], RUN + "[sweep.grid]\nsweep.slope = [3, 4]", "'sweep.slope'"),
    ],
)
def test_a_setting_without_effect_is_named(cli, scenario, command, text, named):
    status, _, errors = cli(command[0], scenario(BUOY + text), *command[1:])
    assert status < 2
    assert any(named in line and "no effect" in line for line in errors.splitlines())


def test_settings_without_effect_in_python():
    with pytest.warns(seasim.SeasimWarning, match="ramp = 10 has no effect"):
        seasim.Jonswap(1, 8, ramp=10) + seasim.Jonswap(1, 14)


def run(cli, scenario, name, old="", new=""):
    text = (ROOT / "scenarios" / f"{name}.toml").read_text().replace("10800.0", "600.0")
    status, out, _ = cli("run", scenario(text.replace(old, new)), "--json", "--no-report")
    return status, json.loads(out)


@pytest.mark.parametrize(
    ("old", "new", "status", "value"),
    [
        ("hs = 4.0", "hs = 4000.0", 1, "4000 m"),
        ("[vessel]", "[vessel]\ninertia = [5.9e5, 1.085e7, 1.085e7]", 0, "0.221 m in roll"),
        ("[vessel]", "[vessel]\nmass = 12060\nradii_of_gyration = [7, 30, 30]", 1, "1.206e+04 kg"),
        ("[vessel]", "[vessel]\nfreeboard = 0.5", 0, "freeboard of 0.5 m"),
    ],
)
def test_a_limit_of_the_theory_reaches_the_checks(cli, scenario, old, new, status, value):
    found, document = run(cli, scenario, "ship", old, new)
    limits = [check for check in document["checks"] if check["name"] == "Limits of the theory"]
    assert found >= status
    assert any(value in check["finding"] and check["status"] != "pass" for check in limits)


def test_what_is_left_out_follows_the_scenario(cli, scenario):
    def missing(*arguments):
        status, document = run(cli, scenario, *arguments)
        assert status == 0
        return document["status"], " ".join(row["missing"] for row in document["left_out"])

    assert "spread" in missing("ship")[1]
    assert "spread" not in missing("ship", "seed = 1", "spreading = 10.0")[1]
    moored = "roll = 3e7, surge = 2e5, sway = 4e5, yaw = 9e8 }\n"
    moored += "extra_stiffness = [1e5, 1e5, 0, 0, 0, 1e9]"
    status, text = missing("ship", "roll = 3.0e7 }", moored)
    assert (status, "drift force" in text, "Wind" in text) == ("warn", True, True)


def test_comfort_beside_the_centreline_is_found_for_both_sides(cli, scenario):
    arguments = "--speeds", 6, "--headings", 180, "--order", 3, "--point", -40, 9, 3, "--json"
    rows = json.loads(cli("seakeeping", scenario(FERRY), *arguments)[1])["comfort"]
    by_heading = {round(row["heading"]): row["acceleration"] for row in rows}
    assert abs(by_heading[120] / by_heading[240] - 1) > 0.02
