import numpy as np
import pytest
import xarray as xr

from seasim.formats.netcdf import Variable, read_netcdf

VALUES = np.array([[1.5, np.nan, -2.25], [100.0, 0.0, 31.75]])


@pytest.mark.parametrize("engine", ["scipy", "h5netcdf"])
@pytest.mark.parametrize(
    "encoding",
    [
        {},
        {"dtype": "f4", "_FillValue": 9.96921e36},
        {"missing_value": -999.0, "_FillValue": None},
        {"dtype": "i2", "scale_factor": 0.25, "add_offset": 10.0, "_FillValue": -99},
        {
            "dtype": "i1",
            "_Unsigned": "true",
            "scale_factor": 0.5,
            "add_offset": -5,
            "_FillValue": -1,
        },
    ],
)
def test_it_reads_what_xarray_does(tmp_path, engine, encoding):
    names = ["flöat__Heave", "b"]
    dataset = xr.Dataset({"x": (("dof", "k"), VALUES)}, {"dof": names, "rho": 1025, "tag": "a b"})
    dataset["x"].encoding = encoding
    dataset.to_netcdf(tmp_path / "a.nc", engine=engine)
    found, expected = read_netcdf(tmp_path / "a.nc"), xr.load_dataset(tmp_path / "a.nc")
    np.testing.assert_allclose(found["x"].values, VALUES, atol=0.25)
    assert set(found) == set(expected.variables)
    for name, variable in found.items():
        assert variable.dims == expected[name].dims
        np.testing.assert_array_equal(variable.values, expected[name].to_numpy())


def test_axes_are_found_by_name():
    variable = Variable(("a", "b"), VALUES)
    np.testing.assert_array_equal(variable.along("b", "new", "a"), VALUES.T[:, None])
    assert variable.at("b", 2).dims == ("a",)
    assert variable.at("b", [2, 0]).values.tolist() == [[-2.25, 1.5], [31.75, 100.0]]
    assert variable.at("other", 5) is variable
