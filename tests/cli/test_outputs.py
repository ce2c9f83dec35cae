"""No command loses a file: not by a slip of a name, and not on a full disk."""

import json
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from scipy.io import savemat

import seasim
from seasim.formats.storage.recognising import kind_of
from seasim.studies.sweep import run_sweep
from tests.support import ROOT, example, model_of, write_wamit

CASE = """
[hydro]
file = "data/buoy.nc"
dofs = ["heave"]
[sea]
type = "jonswap"
hs = 1.0
tp = 6.0
ramp = 20.0
[simulation]
duration = 200.0
[sweep.grid]
seed = [1, 2]
"""
INP = "title\nhull\n[0 0 1 0 0 0]\n[0 3]\n1\n2\n0.95\n0\n0\n"
# Each command, and the largest file that it writes.
COMMANDS = {
    "run case.toml --no-report -o .": "results.h5",
    "run case.toml --no-report --csv -o .": "results.csv",
    "run stream.toml --no-report -o .": "results.h5",
    "sweep case.toml --no-report --restart -o .": "sweep.jsonl",
    "fit case.toml -o out.h5": "out.h5",
    "fit case.toml -o out.mat": "out.mat",
    "fit case.toml -o out.ss --report out.html": "out.html",
    "validate case.toml --report out.html": "out.html",
    "check case.toml": "case-check.html",
    "compare case.toml --methods levy": "case-compare.html",
    "reduce model.h5 --states 2 -o out.h5": "out.html",
    "repair model.h5 -o out.ss": "out.ss",
    "fit-excitation case.toml --states 4 --time-offset 2": "case-model.ssexctn",
    "convert data/buoy.nc out.nc --force": "out.nc",
    "convert data/buoy.nc out.h5 --force": "out.h5",
    "convert data/buoy.nc out.1 --force": "out.3",
    "example ferry again --force": "again/data/ferry.nc",
}


@pytest.fixture
def folder(scenario, tmp_path):
    scenario(CASE)
    scenario(CASE + "[output]\nstream = true", "stream.toml")
    heave = seasim.hydro.select(example("buoy"), ["heave"])
    seasim.save(seasim.fit(heave, states=4), tmp_path / "model.h5")
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@contextmanager
def room_for(size):
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    sys.dont_write_bytecode, bytecode = True, sys.dont_write_bytecode
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
        sys.dont_write_bytecode = bytecode


@pytest.mark.parametrize(("command", "name"), COMMANDS.items())
def test_a_full_disk_and_a_foreign_file(cli, folder, command, name):
    assert cli(*command.split())[0] == 0
    before = contents(folder)
    # Reaching the write shows too that the command may replace its own outputs.
    with room_for(len(before[folder / name]) // 2):
        status, _, err = cli(*command.split())
    assert (status, "make room" in err, "fault" in err) == (2, True, False)
    assert contents(folder) == before

    (folder / name).write_text("My own work")
    before = contents(folder)
    status, _, err = cli(*command.removesuffix(" --force").split())
    assert (status, "--force" in err) == (2, True)
    assert contents(folder) == before


def test_hdf5_does_not_crash_as_the_program_ends(folder):
    pytest.importorskip("resource")
    code = (
        "import resource, seasim; model = seasim.load('model.h5')\n"
        "for size in range(0, 9000, 500):\n"
        "    resource.setrlimit(resource.RLIMIT_FSIZE, (size, 10**9))\n"
        "    try: seasim.save(model, 'model.h5')\n"
        "    except seasim.InputError: print(seasim.load('model.h5').states)"
    )
    run = subprocess.run([sys.executable, "-Bc", code], cwd=folder, capture_output=True, text=True)
    assert (run.returncode, run.stderr, set(run.stdout.split())) == (0, "", {"4"})


def test_inputs_are_kept_whatever_their_kind(cli, folder, scenario):
    seasim.save(example("buoy"), folder / "results.h5")
    scenario(CASE.replace("data/buoy.nc", "results.h5") + "[vessel]\nmass = 6e4", "bemio.toml")
    scenario("hs,tp\n1,6\n", "cases.csv")
    scenario(CASE.replace("[sweep.grid]\nseed = [1, 2]", "[sweep]\nscatter = 'cases.csv'"))
    (folder / "link.h5").symlink_to("model.h5")
    before = contents(folder)
    for command in (
        "sweep case.toml -o .",
        "run bemio.toml -o .",
        "fit results.h5 -o results.h5",
        "reduce link.h5 -o model.h5",
        "repair model.h5 -o data/../model.h5",
    ):
        status, _, err = cli(*command.split())
        assert (status, "is an input" in err) == (2, True), command
    assert "not a model" in cli("fit", "case.toml", "-o", "results.h5")[2]
    assert contents(folder) == before
    assert cli("fit", "case.toml", "-o", "results.h5", "--force")[0] == 0
    assert seasim.load(folder / "results.h5").n == 1
    assert "not a result" in cli("run", "case.toml", "-o", ".")[2]


def test_our_files_are_told_from_look_alikes(tmp_path):
    stored = {path.name: kind_of(path) for path in (ROOT / "tests/stored").glob("*-v1.*")}
    assert all(name.startswith(kind) for name, kind in stored.items()), stored
    seasim.save(model_of("buoy"), tmp_path / "ours.ss")
    theirs = "SS_Fitting v1.00\n" + (tmp_path / "ours.ss").read_text().partition("\n")[2]
    (tmp_path / "theirs.ss").write_text(theirs)
    (tmp_path / "record.csv").write_text("time [s],elevation [m]\n0,1\n")
    (tmp_path / "cut.h5").write_bytes((ROOT / "tests/stored/model-v1.h5").read_bytes()[:900])
    savemat(tmp_path / "plant.mat", dict.fromkeys("ABCD", np.eye(2)))
    assert [path.name for path in tmp_path.iterdir() if kind_of(path)] == ["ours.ss"]


def test_stale_outputs_are_named(cli, folder):
    assert cli("run", "case.toml", "--csv")[0] == 0
    warnings = json.loads(cli("run", "case.toml", "--no-report", "--json")[1])["warnings"]
    stale = " ".join(text for text in warnings if "earlier run" in text)
    assert ("results.csv" in stale, "report.html" in stale) == (True, True)
    assert (
        "report.html is left" in cli("sweep", "case.toml", "-o", "case-results", "--no-report")[2]
    )


def test_ss_fitting_keeps_the_earlier_file_on_a_full_disk(cli, folder):
    buoy = example("buoy")
    write_wamit(folder / "hull", replace(buoy, headings=[0], excitation=buoy.excitation[:, :1]))
    (folder / "hull.inp").write_text(INP)
    (folder / "hull.ss").write_text("theirs")
    before = contents(folder)
    with room_for(100):
        assert cli("ss-fitting", "hull.inp")[0] == 2
    assert contents(folder) == before


def test_one_sweep_at_a_time_owns_a_folder(folder):
    refusals = []

    def start_another(text):
        if text.startswith("2 of"):
            with pytest.raises(seasim.InputError, match="in use") as refusal:
                run_sweep(folder / "stream.toml", folder=folder / "out", restart=True)
            refusals.append(refusal)

    _, files = run_sweep(
        folder / "case.toml", folder=folder / "out", report=False, status=start_another
    )
    assert len(refusals) == 1
    assert sorted((folder / "out").iterdir()) == sorted(files)


def test_a_restart_keeps_the_earlier_sweep_until_it_is_done(folder, scenario):
    _, (journal, _) = run_sweep(folder / "case.toml", report=False)
    before = journal.read_bytes()
    path = scenario(CASE.replace("[1, 2]", "[3, 4, 5]"))

    def stop(text):
        if text.startswith("2 of"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_sweep(path, restart=True, report=False, workers=1, status=stop)
    assert journal.read_bytes() == before
    said = []
    resumed, files = run_sweep(path, report=False, status=said.append)
    assert [text[:6] for text in said if " of " in text] == ["3 of 3"]
    assert (seasim.load_sweep(journal), sorted(journal.parent.iterdir())) == (
        resumed,
        sorted(files),
    )
