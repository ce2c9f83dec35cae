import csv
import json
import subprocess
import sys
import time

import numpy as np
import pytest
import rainflow
from hypothesis import given
from hypothesis import strategies as st

import seasim
from seasim.identification.free_motions import fit_free_motions
from seasim.scenario import case as case_module
from seasim.studies.sweep import cluster as cluster_module
from seasim.studies.sweep import run_sweep
from seasim.validation.fatigue import equivalent_range, rainflow_cycles
from tests.support import ROOT

BUOY = """
[hydro]
file = "data/buoy.nc"
dofs = ["heave"]
[[pto]]
between = "heave"
damping = 2.0e4
force_limit = 1.0e6
[sea]
type = "jonswap"
hs = 1.0
tp = 5.0
[simulation]
duration = 600.0
dt = 0.05
"""
GRID = "[sweep]\nlimits = {heave = 0.3}\n[sweep.grid]\nhs = [1, 2]\ntp = [4, 6]\nseed = [1, 2, 3]\n"


def test_a_sweep_gives_what_separate_runs_give_and_fits_once(scenario, cli, monkeypatch):
    fits = []
    monkeypatch.setattr(
        case_module, "fit_free_motions", lambda *a, **k: fits.append(1) or fit_free_motions(*a, **k)
    )
    path = scenario(BUOY + GRID + "pto.1.damping = [1.0e4, 2.0e4]\n")
    status, out, _ = cli("sweep", path, "--json")
    document = json.loads(out)
    assert (status, len(document["cases"]), len(fits)) == (0, 24, 1)
    last = document["cases"][-1]
    assert last["values"] == {"sea.hs": 2, "sea.tp": 6, "sea.seed": 3, "pto.1.damping": 2e4}
    alone = scenario(BUOY.replace("hs = 1.0\ntp = 5.0", "hs = 2.0\ntp = 6.0\nseed = 3"), "one.toml")
    for row in json.loads(cli("run", alone, "--json", "--no-report")[1])["statistics"]:
        assert row.items() <= last["channels"][row["name"]].items()
    power = seasim.load_sweep(path.parent / "case-sweep/sweep.jsonl").matrix(lambda c: c.power)
    assert power[1].tolist() == pytest.approx((4 * power[0]).tolist())  # linear, so as Hs²
    assert (
        document["operability"]
        == np.mean([case["channels"]["heave"]["std"] <= 0.3 for case in document["cases"]])
        > 0
    )
    with (path.parent / "case-sweep/cases.csv").open(encoding="utf-8-sig") as file:
        assert (
            float(list(csv.DictReader(file))[-1]["heave std (m)"])
            == last["channels"]["heave"]["std"]
        )


def test_serial_threaded_and_resumed_agree_and_changed_inputs_are_refused(scenario):
    path = scenario(BUOY + GRID)
    serial, (journal, _) = run_sweep(path, workers=1, report=False)
    assert run_sweep(path, workers=3, restart=True, report=False)[0] == serial
    journal.write_bytes(journal.read_bytes()[: journal.stat().st_size // 2])
    assert 0 < len(seasim.load_sweep(journal).cases) < 12
    assert run_sweep(path, report=False)[0] == serial == seasim.load_sweep(journal)
    before = journal.read_bytes()
    scenario(BUOY.replace("2.0e4", "3.0e4") + GRID)
    with pytest.raises(seasim.InputError, match="other inputs"):
        run_sweep(path)
    scenario(BUOY + GRID)
    data = path.parent / "data"
    (data / "buoy.nc").write_bytes((data / "ship.nc").read_bytes())
    with pytest.raises(seasim.InputError, match="other inputs"):
        run_sweep(path)
    assert journal.read_bytes() == before


def test_a_failed_case_is_recorded_and_the_rest_go_on(scenario, cli):
    path = scenario(BUOY + "[sweep.grid]\nhs = [-1, 1, '=1+1']\n")
    assert cli("sweep", path)[0] == 1
    sweep = seasim.load_sweep(path.parent / "case-sweep/sweep.jsonl")
    assert [case.index for case in sweep.failed] == [0, 2]
    assert "'=1+1" in (path.parent / "case-sweep/cases.csv").read_text("utf-8-sig").split(",")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "nothing varies"),
        ("[sweep.grid]\nhss = [1]", "Did you mean 'hs'"),
        ("[sweep.grid]\nhs = 1", "must be a list"),
        ("[sweep.grid]\npto.2.damping = [1]", "names nothing"),
        ("[sweep]\nlimits = {heav = 1}\ngrid = {hs = [1]}", "Did you mean 'heave'"),
    ],
)
def test_slips(scenario, table, message):
    with pytest.raises(seasim.InputError, match=message):
        run_sweep(scenario(BUOY + table))


@pytest.mark.parametrize(
    "text",
    [
        "Hs (m),Tp (s),probability\n1.5,4,3\n1.5,6,0\n2,6,1\n",
        "\ufeffHs/Tp;4;6\r\n1,5;3;\r\n2;0;1\r\n;;\r\n",
        "# site\nhs tp count\n1.5  4 3\n2 6 1",
    ],
)
def test_scatter_tables_weight_the_cases(scenario, text):
    assert seasim.read_scatter(scenario(text, "site.csv")) == [
        ({"hs": 1.5, "tp": 4}, 3),
        ({"hs": 2, "tp": 6}, 1),
    ]
    sweep, _ = run_sweep(scenario(BUOY + "[sweep]\nscatter = 'site.csv'"), report=False)
    assert sweep.mean_power == pytest.approx((3 * sweep.cases[0].power + sweep.cases[1].power) / 4)


@pytest.mark.parametrize(
    "text",
    [
        "Tp/Hs,4\n1,1",
        "1,6,300\n2,8,45",
        "hs,tp\n1,x",
        "hs,tp\n1",
    ],
)
def test_a_scatter_table_is_not_misread(scenario, text):
    scenario(text, "site.csv")
    with pytest.raises(seasim.InputError, match=r"line \d|unknown key"):
        run_sweep(scenario(BUOY + "[sweep]\nscatter = 'site.csv'"))


def test_rainflow_matches_the_example_of_astm_e1049():
    counts = {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}
    record = np.array([-2, 0, 1, 1, -3, 5, -1, 3, -4, 4, -2.0])
    expected = (sum(n * size**4 for size, n in counts.items()) / 10) ** 0.25
    assert equivalent_range(record, 10, 4) == pytest.approx(expected)


@given(st.lists(st.integers(-4, 4) | st.floats(-5, 5).map(lambda x: round(x, 3)), max_size=60))
def test_the_cycles_are_those_of_the_rainflow_package(values):
    record = [-9.0, 9.0, *values, 8.0]  # the package needs three points, and no level end
    expected = [(size, count) for size, _, count, *_ in rainflow.extract_cycles(record)]
    assert list(zip(*rainflow_cycles(np.array(record)), strict=True)) == expected


@pytest.mark.parametrize(("record", "size"), [([], 0), ([2], 0), ([2, 2], 0), ([1, 1, 4, 4], 1.5)])
def test_a_record_without_a_turn_is_at_most_half_a_cycle(record, size):
    assert equivalent_range(np.array(record), 1, 1) == size


@given(st.floats(1e-3, 1e9), st.floats(1, 12))
def test_a_sinusoid_at_one_hertz_is_its_own_equivalent(amplitude, slope):
    record = amplitude * np.cos(np.arange(401) * np.pi / 10)
    assert equivalent_range(record, 20, slope) == pytest.approx(2 * amplitude)


def test_a_sweep_of_format_version_1_opens():
    sweep = seasim.load_sweep(ROOT / "tests/stored/sweep-v1.jsonl")
    assert (sweep.total, len(sweep.failed), sweep.operability) == (3, 1, pytest.approx(1 / 3))
    assert sweep.cases[2].power == pytest.approx(4 * sweep.cases[1].power)


def test_dask_gives_the_same_numbers_though_a_worker_is_killed(scenario, tmp_path):
    distributed = pytest.importorskip("distributed")
    scenario("def push(t, position, velocity):\n    return -1e3 * velocity\n", "own.py")
    text = BUOY + "[[custom]]\nfile = 'own.py'\nfunction = 'push'\n" + GRID
    path = scenario(text + "heading = [0, 30, 60, 90, 120]\n")
    serial, _ = run_sweep(path, workers=1, report=False)
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", processes=True
    ) as cluster:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        command += ["--host=127.0.0.1", "--nthreads=1", "--no-nanny", "--no-dashboard"]
        (elsewhere := tmp_path / "elsewhere").mkdir()
        workers = [
            subprocess.Popen(command, cwd=elsewhere, stderr=subprocess.DEVNULL) for _ in range(2)
        ]

        def status(text):
            if text.startswith("2 of"):
                (path.parent / "data").rename(tmp_path / "gone")  # the workers share no files
                (path.parent / "own.py").unlink()
            if text.startswith("20 of"):
                workers[0].kill()

        try:
            cluster.wait_for_workers(2, timeout=120)
            found, _ = run_sweep(
                path, scheduler=cluster.scheduler_address, restart=True, report=False, status=status
            )
            assert workers[0].wait(10) != 0
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert found == serial


@pytest.mark.parametrize("extra", ["", "forces = true\n"])
def test_a_streamed_run_is_the_same_run(scenario, cli, extra):
    found = []
    for stream in "true", "false":
        path = scenario(BUOY.replace("600.0", "15000.0") + f"[output]\n{extra}stream = {stream}")
        document = json.loads(cli("run", path, "--json", "--no-report")[1])
        found.append((document, seasim.load(path.parent / "case-results/results.h5")))
    (ours, streamed), (theirs, held) = found
    assert ours["run"] == pytest.approx(theirs["run"])
    assert ours["energy"] == pytest.approx(theirs["energy"])
    for one, other in zip(ours["statistics"], theirs["statistics"], strict=True):
        assert one == pytest.approx(other)
    for name in "time", "elevation", "position", "acceleration":
        np.testing.assert_allclose(getattr(streamed, name), getattr(held, name), atol=1e-9)
    np.testing.assert_allclose(streamed.signals["pto.power"], held.signals["pto.power"], atol=1e-6)


def test_a_streamed_table_is_the_same_table(scenario, cli, monkeypatch):
    monkeypatch.setattr("seasim.studies.streaming._ROWS_READ", 500)
    tables = []
    for stream in "true", "false":
        path = scenario(BUOY + f"[output]\nstream = {stream}")
        cli("run", path, "--csv", "--no-report")
        tables.append((path.parent / "case-results/results.csv").read_text("utf-8").splitlines())
    ours, theirs = ([line for line in table if not line[0].isdigit()] for table in tables)
    assert ours == theirs
    values = [np.loadtxt(table[len(ours) :], delimiter=",") for table in tables]
    np.testing.assert_allclose(*values, rtol=1e-5, atol=1e-9)


@pytest.mark.parametrize("command", ["run", "sweep"])
def test_a_kill_leaves_a_readable_file(scenario, command):
    text = BUOY.replace("600.0", "1.0e6") if command == "run" else BUOY
    path = scenario(text + f"[sweep.grid]\nseed = {list(range(300))}")
    file = path.parent / (
        "case-results/results.partial.h5" if command == "run" else "case-sweep/sweep.jsonl"
    )
    with subprocess.Popen([sys.executable, "-m", "seasim", command, path]) as process:
        while process.poll() is None and not (file.exists() and file.stat().st_size > 20_000):
            time.sleep(0.005)
        time.sleep(0.6 if command == "run" else 0)
        process.kill()
    if command == "run":
        result = seasim.load(file)
        assert 0 < result.time[-1] == pytest.approx(0.05 * (result.time.size - 1))
        assert result.position[-2000:].std() > 0.05
    else:
        assert 0 < len(seasim.load_sweep(file).cases) < 300
        resumed, _ = run_sweep(path, report=False)
        assert resumed == run_sweep(path, restart=True, report=False)[0]


def test_resuming_a_sweep_of_the_first_release_warns(scenario):
    path = scenario(BUOY + "[sweep.grid]\nhs = [1, 2]\n")
    journal = run_sweep(path, report=False)[1][0]
    journal.write_text(journal.read_text().replace('"gaussian"', '"other"'))
    with pytest.warns(seasim.SeasimWarning, match="known faults.*--restart"):
        assert len(run_sweep(path, report=False)[0].cases) == 2


def test_a_table_of_energy_periods_replaces_the_seas_peak_period(scenario):
    scenario("Hs/Te,6\n1,1", "site.csv")
    by_te = run_sweep(scenario(BUOY + "[sweep]\nscatter = 'site.csv'"), report=False)[0]
    path = scenario(BUOY + f"[sweep.grid]\ntp = [{seasim.Jonswap(1, te=6).tp}]", "tp.toml")
    assert by_te.mean_power == run_sweep(path, report=False)[0].mean_power


@pytest.mark.parametrize(
    ("trouble", "message"),
    [
        ("alone", "no worker has joined"),
        ("bare", "lacks seasim"),
        ("stops", "scheduler has stopped"),
    ],
)
def test_a_cluster_that_fails_says_so_and_the_sweep_resumes(
    scenario, monkeypatch, trouble, message
):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(cluster_module, "PATIENCE", 1.0)
    if trouble == "bare":
        monkeypatch.setattr(cluster_module, "_THEIR_VERSION", "__import__('not_installed')")
    path = scenario(BUOY + GRID)
    with distributed.LocalCluster(
        n_workers=int(trouble != "alone"),
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
    ) as cluster:

        def status(text):
            if text.startswith("3 of"):
                cluster.close()

        with pytest.raises(seasim.InputError, match=f"{message}.*resume"):
            run_sweep(path, scheduler=cluster.scheduler_address, report=False, status=status)
    assert len(run_sweep(path, report=False)[0].cases) == 12


def test_a_sweep_lists_no_load_that_a_joint_does_not_carry(scenario, cli):
    text = (ROOT / "scenarios/arm.toml").read_text().replace("1200.0", "120.0")
    status, out, _ = cli("sweep", scenario(text), "--no-report")
    assert status == 0 and "Fatigue of pivot.force_x" in out
    assert "pivot.moment_y" not in out and "mount.felt_z" not in out
