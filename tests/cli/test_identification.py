import io
import json

import numpy as np
import pytest

import seasim
from seasim.identification import METHODS
from tests.support import ROOT, example, measured_error, write_wamit

INPUT = [
    "%%---- options ----%%",
    r"C:\Users\someone\My Models\hull   % root name",
    "[1,1,1,1,1,1]  % enabled",
    "[0.0 4.0]      % range",
    "1              % weight",
    "2              % method",
    "0.99           % R2",
    "0              % plot",
    "0              % manual",
]
BUOY = ROOT / "scenarios" / "data" / "buoy.nc"


@pytest.fixture
def ss_fitting(cli, tmp_path):
    write_wamit(tmp_path / "hull", example("buoy"))

    def run(changes=None, *arguments):
        lines = [(changes or {}).get(k, line) for k, line in enumerate(INPUT, 1)]
        (tmp_path / "a.inp").write_bytes("\r\n".join(filter(None, lines)).encode())
        status, out, err = cli("ss-fitting", "a.inp", "--json", *arguments)
        return status, json.loads(out), err

    return run


@pytest.mark.parametrize(
    ("number", "method"), [(1, "levy"), (2, "iterative"), (3, "impulse-ls"), (4, "realization")]
)
def test_each_method_and_the_required_fit(ss_fitting, tmp_path, number, method):
    errors = []
    for goal in "0.9", "0.999":
        status, document, _ = ss_fitting({6: str(number), 7: goal})
        assert (status, document["model"]["method"]) == (0, method)
        errors.append(measured_error(seasim.load(tmp_path / "hull.ss"), example("buoy"), 4))
    assert errors[1] < min(errors[0], 0.06)


def test_passive_override_flags_and_plot(ss_fitting, tmp_path):
    assert ss_fitting({3: "[0 0 1 0 1 0]", 8: "1"}, "--method", "passive")[0] == 0
    model = seasim.load(tmp_path / "hull.ss")
    assert model.certificate.passive
    assert np.flatnonzero(model.response(1.0)[0]).tolist() == [14, 28]
    assert (tmp_path / "hull-ss.html").exists()


def test_range_and_weight(ss_fitting):
    assert ss_fitting({4: "[0.5 2]"})[1]["model"]["band"] == [0.5, 2]
    assert ss_fitting({4: "[0.5 2]", 5: "0.8"})[1]["model"]["band"] == pytest.approx([0, 6])


def test_manual_reduction(ss_fitting, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("7\n"))
    _, document, err = ss_fitting({3: "0 0 1 0 0 0", 6: "4", 9: "1"})
    assert "heave: Hankel singular values 1 " in err
    assert document["model"]["states"] == 7
    assert "no answers came" in ss_fitting({6: "4", 9: "1"})[2]


def test_no_existing_model_is_lost(ss_fitting, tmp_path):
    for content in "first", "second":
        (tmp_path / "hull.ss").write_text(content)
        ss_fitting()
    assert [(tmp_path / f"hull.ss.{end}").read_text() for end in ("bak", "bak2")] == [
        "first",
        "second",
    ]


@pytest.mark.parametrize(
    ("line", "text"),
    [
        (2, "nowhere"),
        (3, "[1 1 1]"),
        (3, "0 0 0 0 0 0"),
        (4, "[2 1]"),
        (5, "0,5"),
        (6, "5"),
        (7, "99"),
        (8, "yes"),
        (9, ""),
    ],
)
def test_a_bad_input_names_its_line(ss_fitting, tmp_path, line, text):
    status, document, _ = ss_fitting({line: text})
    assert status == 2
    assert f"a.inp, line {line}:" in document["error"]
    assert not (tmp_path / "hull.ss").exists()


def test_compare(cli, tmp_path):
    status, out, _ = cli("compare", BUOY, "--tol", 0.03, "--json")
    rows = json.loads(out)["methods"]
    assert (status, [row["method"] for row in rows]) == (0, list(METHODS))
    assert all(row["error"] < 0.04 and row["force_to_motion"] > 0 for row in rows)
    assert rows[0]["force_to_motion"] < 0.03
    assert "prediction-error" in (tmp_path / "buoy-compare.html").read_text("utf-8")


def test_compare_without_a_mass(cli, tmp_path):
    status, out, err = cli(
        "compare", write_wamit(tmp_path / "hull", example("buoy")), "--methods", "levy"
    )
    assert (status, "levy" in out, "no mass" in err) == (0, True, True)


def test_fit_an_active_model_then_repair_it(cli, tmp_path):
    status, out, _ = cli("fit", BUOY, "--method", "realization", "--order", 3, "-o", "a.ss")
    assert (status, "R² of each entry" in out, "HydroDyn step" in out) == (1, True, True)
    status, out, _ = cli("repair", "a.ss", "--json")
    assert status == 0
    assert 0 < json.loads(out)["model"]["change"] < 0.1
    assert seasim.load(tmp_path / "a-passive.ss").certificate.passive
    assert cli("repair", "a.ss", "-o", "a.ss")[0] == 2


def test_fit_excitation(cli, tmp_path):
    assert cli("fit-excitation", BUOY, "--heading", 45, "--states", 10)[0] == 0
    assert seasim.load(tmp_path / "buoy-model.ssexctn").heading == 45
