import json
import runpy
import subprocess
import sys
from dataclasses import replace

import pytest
from markupsafe import escape

import seasim
from tests.support import ROOT, example, write_wamit

GOOD = """
[hydro]
file = "hull.1"
[vessel]
mass = 63493
centre_of_gravity = [0, 0, -2.2]
radii_of_gyration = [1.5, 1.5, 1.7]
[sea]
type = "jonswap"
hs = 1
tp = 6
heading = 30
[simulation]
duration = 100
"""


@pytest.mark.parametrize(
    "name", ["ship", "semisub", "buoy", "storm", "converter", "turret", "turbine", "arm"]
)
def test_each_example_runs_and_raises_no_false_alarm(cli, tmp_path, name):
    assert cli("example", name)[0] == 0
    status, out, _ = cli("run", f"{name}.toml", "--json")
    document = json.loads(out)
    assert (status, document["status"]) == (0, "warn" if name == "storm" else "pass")
    doubts = [check["name"] for check in document["checks"] if check["status"] != "pass"]
    assert doubts == ["Left out"] * (name == "storm")
    result = seasim.load(tmp_path / f"{name}-results" / "results.h5")
    assert result.scenario == (tmp_path / f"{name}.toml").read_text()
    assert result.radiation.states == document["model"]["states"]
    assert document["statistics"][3]["maximum"] == result.position[result.settled, 2].max()
    page = (tmp_path / f"{name}-results" / "report.html").read_text("utf-8")
    assert ("Every check passed" in page) == (name != "storm")
    assert all(escape(row["effect"]) in page for row in document["left_out"])


def test_example_keeps_the_users_changes(cli, tmp_path):
    cli("example")
    (tmp_path / "ship.toml").write_text("mine")
    assert cli("example")[0] == 2
    assert (tmp_path / "ship.toml").read_text() == "mine"
    assert cli("example", "--force")[0] == 0
    assert "semisub" in cli("example", "--list")[1]


def test_fit_then_validate(cli, scenario, tmp_path):
    status, out, _ = cli("fit", "data/buoy.nc", "--band", 0, 4, "--report", "fit.html")
    assert status == 0
    assert "Proved passive" in out
    model = seasim.load(tmp_path / "buoy-model.h5")
    assert model.band == (0, 4)
    assert "Passivity" in (tmp_path / "fit.html").read_text("utf-8")
    path = scenario('[hydro]\nfile = "data/buoy.nc"\n[radiation]\nfile = "buoy-model.h5"')
    assert cli("validate", path)[0] == 0
    seasim.save(replace(model, C=2 * model.C), tmp_path / "buoy-model.h5")
    status, out, _ = cli("validate", path, "--json")
    assert (status, json.loads(out)["status"]) == (1, "fail")


def test_bench_reports_its_ratios(cli):
    status, out, _ = cli(
        "bench", "--duration", 100, "--repeats", 1, "--scaling", "growth.html", "--json"
    )
    document = json.loads(out)
    assert (status, document["steps"], document["taps"], document["entries"]) == (0, 2000, 1200, 18)
    assert set(document["speedups"]) == {
        "state-space",
        "convolution",
        "lsim",
        "solve_ivp",
        "writing the output",
    }
    assert document["gains"]["with drag"] == pytest.approx(
        document["seconds"]["convolution"] / document["with_drag"]["state-space"]
    )
    assert document["growth"]["bodies"]["values"] == [1, 2, 3, 4]


def rewrite(name, change):
    return lambda folder: (folder / name).write_text(change((folder / name).read_text()))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda folder: (folder / "hull.1").unlink(), "hull.1: no such file"),
        (lambda folder: (folder / "hull.3").unlink(), ".3 file"),
        (lambda folder: (folder / "hull.hst").unlink(), ".hst file"),
        (lambda folder: (folder / "case.toml").unlink(), "case.toml: no such file"),
        (rewrite("hull.1", lambda text: text[:50_000]), "cut off"),
        (rewrite("hull.3", lambda text: text[:-14] + " NaN\n"), "NaN"),
        (rewrite("case.toml", lambda text: text.replace("heading", "haeding")), "'heading'?"),
        (rewrite("case.toml", lambda text: text.replace("63493", "-1")), "mass must be above zero"),
        (rewrite("case.toml", lambda text: text.replace("= 30", "= 120")), "heading is 120°"),
        (rewrite("case.toml", lambda text: text.replace("tp = 6", "tp = 1")), "of the energy"),
        (rewrite("hull.hst", lambda text: text.replace("4     4  ", "4     4 -")), "statically"),
    ],
)
def test_bad_input_gives_one_message_and_touches_nothing(cli, tmp_path, spoil, message):
    buoy = example("buoy")
    write_wamit(
        tmp_path / "hull", replace(buoy, headings=[0, 30], excitation=buoy.excitation[:, [0, 2]])
    )
    (tmp_path / "case.toml").write_text(GOOD)
    earlier = tmp_path / "case-results" / "results.h5"
    earlier.parent.mkdir()
    earlier.write_text("earlier")
    spoil(tmp_path)
    status, out, err = cli("run", "case.toml")
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert message in err
    assert [file.read_text() for file in earlier.parent.iterdir()] == ["earlier"]


def test_run_from_wamit_with_the_convolution_and_csv(cli, tmp_path):
    write_wamit(tmp_path / "hull", example("buoy"))
    (tmp_path / "case.toml").write_text(GOOD + 'engine = "convolution"')
    status, out, err = cli("run", "case.toml", "--csv", "--no-report", "-o", "out")
    assert status == 0
    assert "convolution engine" in out
    assert "Assumed rho" in err
    assert sorted(file.name for file in (tmp_path / "out").iterdir()) == [
        "results.csv",
        "results.h5",
    ]


@pytest.mark.parametrize("arguments", [["rnu"], ["run"], ["fit", "a.1", "--tol", "x"]])
def test_bad_arguments(cli, arguments):
    status, out, _ = cli(*arguments, "--json")
    assert (status, list(json.loads(out))) == (2, ["error"])


def test_help_loads_nothing_heavy():
    code = "import sys; from seasim.cli import main; main(['--help']); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "validate" in run.stdout
    assert not {"numpy", "numba", "matplotlib", "scipy"} & set(run.stdout.split())


@pytest.mark.parametrize("script", sorted((ROOT / "examples").glob("*.py")), ids=lambda p: p.stem)
def test_example_scripts(script, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", [str(script)])
    runpy.run_path(str(script), run_name="__main__")
    assert capsys.readouterr().out.strip()
