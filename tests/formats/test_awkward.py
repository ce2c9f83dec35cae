"""Real files that are hard to read, against the values that they print."""

import shutil

import numpy as np
import pytest

import seasim
from seasim.hydro.dispersion import wavenumber
from tests.formats import samples
from tests.support import real, relative_rms, shared, warned


def awkward(name, **options):
    return seasim.read(shared(f"awkward/{name}"), **options)


def at(hydro, omega):
    return int(np.abs(hydro.omega - omega).argmin())


def force(hydro, omega=0.0, heading=0):
    return hydro.excitation[at(hydro, omega), list(hydro.headings).index(heading)]


@pytest.mark.parametrize(
    ("name", "size", "omega", "mode", "added_mass", "warning"),
    [
        ("aqwa-2015", (99, 18), 0, 0, 9.584, ""),
        ("aqwa-bad-added-mass", (50, 18), 0, 2, -5.9888e8, "negative at nearly every"),
        ("aqwa-listing/cylinder.LIS", (50, 6), 0, 2, 123.89, ""),
        ("aqwa-separate-bodies", (50, 12), 0, 0, 2.8049e5, ""),
        ("flap-on-a-base", (497, 12), 1.2, 4, 6.8837e6, "NaN"),
        ("irregular-frequencies", (260, 12), 1, 2, 1.200384e6, ""),
        ("lone-sample", (28, 6), 0, 2, 3.24333e8, ""),
        ("nemoh-edited", (128, 6), 0, 2, 2.167474e6, "asks for 26 frequencies"),
        ("orcaflex/refcase_ofx_lags.yml", (28, 6), 1, 2, 131_266, ""),
        ("orcaflex/barge_100x30x4.yml", (16, 6), 0.6283, 2, 3.73616e7, "placeholder"),
        ("reversed-phase", (30, 6), 0, 2, 2544.8, "phase of -90°"),
        ("two-cubes", (497, 12), 1.2, 2, 284_409, "NaN"),
        ("wamit-out", (200, 6), 0.1, 0, 2.137229e6, ""),
    ],
)
def test_each_is_read(name, size, omega, mode, added_mass, warning):
    hydro, warnings = warned(lambda: awkward(name))
    assert hydro.added_mass.shape[:2] == size
    assert hydro.added_mass[at(hydro, omega), mode, mode] == pytest.approx(added_mass, rel=1e-4)
    assert warning in warnings if warning else not warnings


def test_aqwa():
    old = awkward("aqwa-2015")
    assert [old.stiffness[2, 2], abs(force(old)[2])] == pytest.approx([110.68, 100.67])
    assert np.angle(force(old)[8], deg=True) == pytest.approx(-7.15, abs=0.01)
    cubes = awkward("aqwa-separate-bodies")
    assert (cubes.added_mass_inf[2, 2], cubes.added_mass[:, :6, 6:].any()) == (3.3434e5, False)
    listed, stored = awkward("aqwa-listing/cylinder.LIS"), awkward("aqwa-listing/cylinder.AH1")
    for name in [
        "omega",
        "added_mass",
        "damping",
        "added_mass_inf",
        "mass",
        "stiffness",
        "volumes",
        "headings",
    ]:
        np.testing.assert_allclose(getattr(listed, name), getattr(stored, name), 2e-4, 1e-4)
    np.testing.assert_allclose(listed.excitation, stored.excitation, 0.006)


def test_orcaflex():
    lags, leads = (awkward(f"orcaflex/refcase_ofx_{k}.yml") for k in ("lags", "leads_zero_down"))
    assert np.abs(lags.excitation - leads.excitation).max() < 1e-12 * np.abs(lags.excitation).max()
    assert force(lags, 1)[2] == pytest.approx(319_184 * np.exp(1j * np.radians(9.52)), rel=2e-4)
    assert [lags.damping[at(lags, 1), 2, 2], lags.mass[0, 0]] == pytest.approx(
        [54_280, 51_250], 1e-4
    )
    quarter, whole = (
        awkward("orcaflex/barge_100x30x4.yml", vessel_type=name)
        for name in ("Vessel type1", "Full_directions")
    )
    assert np.abs(quarter.excitation - whole.excitation).max() < 2e-6 * abs(whole.excitation).max()
    ahead, astern = (force(quarter, 0.6283, heading)[2] for heading in (0, 180))
    assert abs(ahead) == pytest.approx(6.90451e6)
    assert astern / ahead == pytest.approx(np.exp(2j * 2.53 * wavenumber(np.pi / 5, 9.80665, 100)))


def test_a_flexible_barge_moves_as_wamit_says():
    barge = awkward("flexible-barge")
    k = at(barge, 2 * np.pi / 6)
    inertia, w = barge.mass + barge.added_mass[k], barge.omega[k]
    impedance = barge.stiffness + barge.extra_stiffness - w**2 * inertia + 1j * w * barge.damping[k]
    motion = np.linalg.solve(impedance, barge.excitation[k, 0])[[2, 6]]
    assert motion == pytest.approx(barge.raos[k, 0, [2, 6]], rel=1e-3)
    assert abs(motion) == pytest.approx([0.4083, 0.1234], rel=1e-3)


def test_wamits_listing_alone():
    pile = awkward("wamit-out/monopile.out")
    assert [pile.added_mass_inf[0, 0], pile.damping[0, 0, 0]] == pytest.approx(
        [1.773982e6, 0.52623], 1e-5
    )
    assert force(pile)[0] == pytest.approx(44_965j, rel=1e-4)


@pytest.mark.parametrize("name", ["rm3", "fpso"])
def test_a_listing_gives_what_its_numeric_files_give(tmp_path, name):
    listed = seasim.read(
        shutil.copy(shared(f"wamit/{name}/{name}.out"), tmp_path), rho=real(name).rho
    )
    for key in [
        "omega",
        "added_mass",
        "damping",
        "added_mass_inf",
        "stiffness",
        "mass",
        "excitation",
        "raos",
        "mean_drift",
    ]:
        if (expected := getattr(real(name), key)) is not None:
            assert relative_rms(getattr(listed, key).ravel(), expected.ravel()) < 0.006, key


def test_aqwas_drift_in_short_waves_is_that_of_a_wall():
    hydro = awkward("aqwa-listing/cylinder.LIS")
    radius = np.sqrt(hydro.stiffness[2, 2] / (hydro.rho * hydro.g * np.pi))
    assert hydro.mean_drift[11, :, 0].tolist() == [-0.228, 0.194, -0.228]
    assert hydro.mean_drift[36, 1, 0] == pytest.approx(
        2 / 3 * hydro.rho * hydro.g * radius, rel=0.1
    )


@pytest.mark.parametrize("axes", [["SURGE(X)", "SWAY(Y)", "YAW(RZ)"], ["SURGE(X)", "SWAY(Y)"]])
def test_aqwas_drift_table_is_read_whole_or_not_at_all(tmp_path, axes):
    hull = samples.hull()
    path = samples.aqwa_listing(tmp_path, hull)
    lines = [" ".join("WAVE-DRIFT LOADS FOR UNIT WAVE AMPLITUDE")]
    lines.append(f" DUE TO (RADIANS/SEC){' '.join(map(str, hull.headings))}")
    for k, axis in enumerate(axes, 1):
        lines += [f"  {axis}", *(f" {w:.3f}" + f" {k}" * hull.headings.size for w in hull.omega)]
    path.write_text(path.read_text() + "1\n" + "\n".join(lines) + "\n")
    hydro = warned(lambda: seasim.read(path))[0]
    if len(axes) == 3:
        assert (hydro.mean_drift == [1e3, 2e3, 0, 0, 0, 3e3]).all()
    else:
        assert hydro.mean_drift is None and "not one whole table" in hydro.notes[0]
