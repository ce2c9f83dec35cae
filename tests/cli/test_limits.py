"""What is past a limit is refused before the fit, and the message states the limit."""

import gzip
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

import seasim
from seasim.scenario import case as case_module
from tests.support import toy_vessel

CASE = """
[hydro]
file = "data/buoy.nc"
[sea]
type = "jonswap"
hs = 1.0
tp = 6.0
[simulation]
duration = 600.0
"""
HUGE_GRID = "[sweep.grid]\n" + "".join(
    f"{key} = {list(range(1, 101))}\n" for key in ("hs", "tp", "seed", "heading")
)


@pytest.mark.parametrize(
    ("command", "text", "limit"),
    [
        ("run", CASE + "dt = 1e-7", "1e+09"),
        ("run", CASE + "dt = 1e-5", "5 GB that are free"),
        ("run", CASE.replace("600.0", "1e12"), "2e+07 wave components"),
        ("sweep", CASE + HUGE_GRID, "1,000,000"),
        (
            "sweep",
            CASE
            + "[sweep]\nscatter = 'site.csv'\n"
            + HUGE_GRID.partition("heading")[0].replace("hs", "gamma"),
            "1,000,000",
        ),
        ("run", CASE + "dt = " + "[" * 3000 + "]" * 3000, "32 levels"),
        ("fit", CASE + "dt = " + "{a=" * 3000 + "1" + "}" * 3000, "32 levels"),
        ("run", CASE + "a." * 3000 + "a = 1", "32 levels"),
        ("run", CASE + "dt = " + "1" * 5000, "1000 characters"),
        ("run", CASE.replace("hs = 1.0", "hs = 1e200"), "1e+30"),
        ("run", CASE.replace("hs = 1.0", "hs = 1e-200"), "1e-30"),
        ("validate", CASE + "[vessel]\nextra_damping = { heave = 1e300 }", "1e+30"),
        ("run", CASE + "[[pto]]\nbetween = 'heave'\nname = ''", "1 to 200"),
        ("run", CASE + "[[pto]]\nbetween = 'heave'\nname = ' '", "1 to 200"),
        ("check", CASE.replace("data/buoy.nc", "deep.yml"), "32 levels"),
    ],
    ids=lambda value: value[-20:],
)
def test_limits(cli, scenario, monkeypatch, command, text, limit):
    monkeypatch.setattr(case_module, "fit_free_motions", None)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=5e9))
    scenario("hs\n1\n2\n", "site.csv")
    scenario("a: " + "[" * 40 + "]" * 40, "deep.yml")
    status, _, err = cli(command, scenario(text))
    assert (status, "limit" in err, limit in err) == (2, True, True), err


def test_a_refusal_waits_for_no_heavy_library(scenario):
    code = "import sys; from seasim.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", code, "run", scenario(CASE + "dt = 1e-7")]
    run = subprocess.run(command, capture_output=True, text=True)
    assert "limit" in run.stderr
    assert not {"numba", "scipy", "xarray"} & set(run.stdout.split())


def test_a_packed_file_is_limited_whatever_it_states(tmp_path, monkeypatch):
    monkeypatch.setattr("seasim.limits.MOST_UNPACKED", 1000)
    for raw in gzip.compress(b"0,1\n" * 300), gzip.compress(b"0,1\n" * 100) * 3:
        (tmp_path / "a.gz").write_bytes(raw)
        with pytest.raises(seasim.InputError, match="limit"):
            seasim.read_wave_record(tmp_path / "a.gz")


@pytest.mark.parametrize(
    "call",
    [
        lambda: seasim.Jonswap(1e200, 6),
        lambda: toy_vessel(extra_damping=1e300),
        lambda: seasim.simulate(toy_vessel(), None, 10, engine="convolution", memory=1e15),
        lambda: seasim.simulate(
            toy_vessel(forces=[seasim.PowerTakeOff([1], stroke_limit=1, end_stop_stiffness=1e30)]),
            duration=10,
        ),
    ],
)
def test_python_has_the_same_limits(call):
    with pytest.raises(seasim.InputError, match="limit"):
        call()


def test_a_command_names_the_code_that_it_runs_even_if_that_fails(cli, scenario):
    scenario("raise SystemExit", "own.py")
    path = scenario(CASE + "[[custom]]\nfile = 'own.py'\nfunction = 'push'")
    status, _, err = cli("validate", path)
    assert (status, err.splitlines()[0]) == (2, f"Running the Python code in {path.parent}/own.py")
