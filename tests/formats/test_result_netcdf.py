"""Results as xarray and netCDF."""

import shutil

import numpy as np
import pytest
import xarray

import seasim
from seasim.formats.storage.result_netcdf import stream_netcdf
from tests.support import ROOT, model_of

NAMES = ["pto.power", "a/b", "a_b", "/", " <é> & 'x' ", "time", "unit", "-" + "é" * 190, "."]


def result(first=0):
    time = first + np.arange(5.0)
    motion = np.outer(time, [1, 2])
    return seasim.Result(
        *(time, -time, motion, 3 * motion),
        dofs=("a/b.heave", "bøy.roll"),
        sea="γ 3.3",
        signals={name: time + k for k, name in enumerate(NAMES)},
        signal_units={"pto.power": "W"},
        forces={"line/1": 4 * motion},
        energy={"line/1": 2.5},
    )


def test_coordinates_units_and_odd_names():
    data = result().to_xarray()
    assert data.position.dims == data.velocity.dims == ("time", "dof")
    assert data.velocity.sel(dof="bøy.roll", time=2.0) == 12
    assert data.unit.values.tolist() == ["m", "rad"]
    assert [data[name].units for name in ("time", "elevation", "pto.power")] == ["s", "m", "W"]
    assert data["forces.line_1"].attrs == {"long_name": "line/1", "units": "N or N m", "work": 2.5}
    for k, name in enumerate(NAMES):
        (found,) = data.filter_by_attrs(long_name=name).data_vars.values()
        assert found[0] == k


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_the_file_is_the_dataset(tmp_path, engine):
    pytest.importorskip(engine.replace("cdf4", "CDF4"))
    stream_netcdf([result(), result(5)], tmp_path / "a.nc")
    whole = xarray.concat([result().to_xarray(), result(5).to_xarray()], "time")
    found = xarray.load_dataset(tmp_path / "a.nc", engine=engine)
    xarray.testing.assert_identical(found, whole.assign_attrs(format="seasim-netcdf"))
    whole.to_netcdf(tmp_path / "b.nc", engine=engine)


def test_a_run_writes_it_whole_or_streamed_and_knows_it_again(cli, tmp_path):
    shutil.copy(ROOT / "scenarios/data/buoy.nc", tmp_path)
    seasim.save(model_of("buoy"), "model.h5")
    for flags, keys in (["--netcdf"], ""), ([], "netcdf = true\nstream = true"):
        (tmp_path / "a.toml").write_text(
            '[hydro]\nfile = "buoy.nc"\n[radiation]\nfile = "model.h5"\n[simulation]\n'
            "duration = 10.0\ninitial_position = { heave = 0.1 }\n"
            f"[output]\nforces = true\nreport = false\n{keys}"
        )
        assert cli("run", "a.toml", *flags)[0] < 2
        stored = seasim.load("a-results/results.h5").to_xarray()
        found = xarray.load_dataset("a-results/results.nc")
        xarray.testing.assert_identical(found, stored.assign_attrs(format="seasim-netcdf"))
    with pytest.raises(seasim.InputError, match="export for other programs"):
        seasim.load("a-results/results.nc")
