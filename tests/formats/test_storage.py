import csv
from dataclasses import fields, replace

import h5py
import numpy as np
import pytest

import seasim
from tests.support import ROOT, ship, toy_model, toy_vessel

STORED = ROOT / "tests" / "stored"


@pytest.fixture(scope="module")
def result():
    return seasim.simulate(ship(), seasim.Jonswap(4, 10, heading=150), 100, 0.5)


def assert_equal(found, expected):
    for field in fields(expected):
        a, b = getattr(found, field.name), getattr(expected, field.name)
        if isinstance(b, seasim.RadiationModel):
            assert_equal(a, b)
        elif isinstance(b, dict):
            assert list(a) == list(b)
            assert all(np.array_equal(a[key], b[key]) for key in b)
        else:
            assert np.array_equal(a, b), field.name


def test_everything_comes_back(tmp_path, result):
    for item in (
        result,
        result.radiation,
        toy_model(),
        replace(result, radiation=None, scenario="ρ"),
    ):
        seasim.save(item, tmp_path / "item.h5")
        assert_equal(seasim.load(tmp_path / "item.h5"), item)


def test_forces_and_signals_come_back(tmp_path):
    vessel = toy_vessel(forces=[seasim.PowerTakeOff("dof1", 1.0, name="a/b")])
    result = seasim.simulate(vessel, seasim.RegularWave(1, 5), 60, record_forces=True)
    seasim.save(result, tmp_path / "r.h5")
    assert_equal(seasim.load(tmp_path / "r.h5"), result)
    seasim.save(result, tmp_path / "r.csv")
    assert "signal a/b.power [W],force waves dof1 [N]" in (tmp_path / "r.csv").read_text()


def test_layout_that_other_programs_read(tmp_path, result):
    seasim.save(result, tmp_path / "r.h5")
    with h5py.File(tmp_path / "r.h5") as file:
        assert (file.attrs["format"], file.attrs["format_version"]) == ("seasim-result", 1)
        assert list(file["velocity"].attrs["units"]) == ["m/s"] * 3 + ["rad/s"] * 3
        assert np.array_equal(file["position"], result.position)
        assert np.array_equal(file["radiation/A"], ship().radiation.A)


def test_files_of_format_version_1():
    model, result = seasim.load(STORED / "model-v1.h5"), seasim.load(STORED / "result-v1.h5")
    assert model.response(1.0)[0, 0, 0] == pytest.approx(1.25, rel=1e-5)
    assert (model.added_mass_inf[0, 0], model.method) == (pytest.approx(2, rel=1e-5), "passive")
    assert "estimated" in model.notes[0]
    assert result.elevation[-1] == pytest.approx(0.5)
    assert (result.position.shape, result.ramp, result.radiation.states) == ((41, 1), 20, 2)
    assert result.scenario == "# a toy"


def test_files_that_cannot_be_loaded(tmp_path):
    path = tmp_path / "m.h5"
    with pytest.raises(seasim.InputError, match="no such file"):
        seasim.load(path)
    seasim.save(toy_model(), path)
    with h5py.File(path, "a") as file:
        file.attrs["format_version"] = 99
    with pytest.raises(seasim.InputError, match="Upgrade"):
        seasim.load(path)
    path.write_bytes(path.read_bytes()[:1500])
    with pytest.raises(seasim.InputError, match="cut off"):
        seasim.load(path)


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "m.h5"
    path.write_text("old")

    def full_disk(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(h5py.Group, "create_dataset", full_disk)
    with pytest.raises(seasim.InputError, match=r"m\.h5: No space"):
        seasim.save(toy_model(), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_csv_is_in_degrees_and_names_stay_text(tmp_path, result):
    seasim.save(replace(result, dofs=('=cmd,"x"', *result.dofs[1:])), tmp_path / "r.csv")
    header, *rows = csv.reader((tmp_path / "r.csv").read_text().splitlines())
    assert header[2] == 'position =cmd,"x" [m]'
    roll = np.array(rows, dtype=float)[:, header.index("position roll [deg]")]
    np.testing.assert_allclose(roll, np.degrees(result.position[:, 3]), rtol=1e-7)
