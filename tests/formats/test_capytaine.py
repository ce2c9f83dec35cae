import numpy as np
import pytest
import xarray as xr

import seasim
from tests.support import ROOT, assert_same_data, example, real, shared

BUOY = ROOT / "scenarios" / "data" / "buoy.nc"


@pytest.fixture
def dataset():
    return xr.load_dataset(BUOY).drop_encoding().drop_attrs()


def reread(dataset, folder, engine="h5netcdf", **options):
    dataset.to_netcdf(folder / "case.nc", engine=engine)
    return seasim.read(folder / "case.nc", **options)


@pytest.mark.parametrize("name", ["ship", "semisub", "buoy"])
def test_time_convention(name):
    hydro = example(name)
    surge, _, heave = hydro.excitation[0, 0, :3]
    assert np.angle([surge, heave], deg=True) == pytest.approx([90, 0], abs=2)
    assert abs(heave) == pytest.approx(hydro.stiffness[2, 2], rel=0.06)
    assert hydro.headings.tolist() == list(range(0, 181, 15))


def test_rows_are_forces(dataset):
    stated = dataset.added_mass.sel(influenced_dof="Surge", radiating_dof="Pitch")[:-1]
    assert np.array_equal(example("buoy").added_mass[:, 0, 4], stated)


@pytest.mark.parametrize("engine", ["scipy", "h5netcdf"])
def test_layouts_of_other_versions(dataset, tmp_path, engine):
    half = dataset.excitation_force / 2
    other = dataset.assign(diffraction_force=half, Froude_Krylov_force=half).drop_vars(
        "excitation_force"
    )
    other = other.swap_dims(omega="period").sortby("period").isel(radiating_dof=[4, 2, 0, 1, 5, 3])
    other = other.transpose(..., "radiating_dof", "influenced_dof", "complex")
    assert_same_data(reread(other, tmp_path, engine), example("buoy"))


def test_failed_solves_are_left_out_and_said(dataset, tmp_path):
    dataset.radiation_damping[4] = np.nan
    with pytest.warns(seasim.SeasimWarning, match="NaN from failed solves: 0.5 rad/s"):
        assert reread(dataset, tmp_path).omega.size == example("buoy").omega.size - 1
    dataset.radiation_damping[:] = np.nan
    with pytest.raises(seasim.InputError, match="every frequency"):
        reread(dataset, tmp_path)


def test_density_argument_wins():
    assert seasim.read(BUOY, rho=2050).damping == pytest.approx(2 * example("buoy").damping)


@pytest.mark.parametrize("engine", ["scipy", "h5netcdf"])
@pytest.mark.parametrize("kept", [0.0, 0.01, 0.6, 0.99])
def test_cut_off(dataset, tmp_path, engine, kept):
    file = tmp_path / "case.nc"
    dataset.to_netcdf(file, engine=engine)
    file.write_bytes(file.read_bytes()[: int(kept * file.stat().st_size)])
    with pytest.raises(seasim.InputError, match=r"case\.nc: not a whole"):
        seasim.read(file)


def test_other_datasets_are_refused(dataset, tmp_path):
    with pytest.raises(seasim.InputError, match="no variable 'added_mass'"):
        reread(dataset.drop_vars("added_mass"), tmp_path)


def test_real_files_agree_with_wamit():
    ours, wamit = seasim.read(shared("capytaine/sphere.nc")), real("sphere")
    assert (
        np.abs(ours.excitation[:100] - wamit.excitation[3:103]).max()
        < 0.04 * np.abs(wamit.excitation).max()
    )
    assert seasim.read(shared("capytaine/rm3.nc")).dofs[8] == "rm3_spar.heave"


def test_the_mean_drift_is_each_headings_own_and_about_the_reference_point(tmp_path):
    dataset = xr.load_dataset(BUOY.with_name("turret.nc")).drop_encoding().drop_attrs()
    hydro = reread(dataset, tmp_path)
    short, beam = np.searchsorted(hydro.omega, 1.4), hydro.headings.tolist().index(90)
    # A wall that reflects all of a wave is pushed by ρg/2 for each metre.
    assert hydro.mean_drift[short, beam, 1] == pytest.approx(1025 * 9.81 / 2 * 120, rel=0.25)
    assert hydro.mean_drift[short, -1, 0] < 0 < hydro.mean_drift[short, 0, 0]
    dataset["rotation_center"] = dataset["rotation_center"] + [10.0, 0, 0]
    moved = reread(dataset, tmp_path).mean_drift
    np.testing.assert_allclose(moved[..., 5], hydro.mean_drift @ [0, -10, 0, 0, 0, 1], atol=1e-6)
