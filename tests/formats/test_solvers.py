import json
from dataclasses import replace

import h5py
import numpy as np
import pytest
import xarray as xr

import seasim
from seasim.hydro import move_reference, select
from seasim.hydro.dispersion import wavenumber
from seasim.hydro.plausibility import implausible
from tests.formats import samples
from tests.support import ROOT, assert_same_data, example, real, relative_rms, shared, warned

SPHERES = [
    "wamit/sphere",
    "capytaine/sphere.nc",
    "nemoh/sphere-v2",
    "nemoh/sphere-v3",
    "aqwa/sphere.AH1",
    "bemio",
]
OTHERS = [f"wamit/{name}" for name in ("tanker", "fpso", "semisub", "rm3")]
OTHERS += ["capytaine/rm3.nc", "nemoh/rm3-v3", "aqwa/RM3.AH1", "hams/moonpool"]
OTHERS += [f"openfast/{name}" for name in ("spar", "barge", "volturnus")]
OTHERS += ["mss/s175.mat", "mss/supply.mat", "mss/tanker.mat", "veres/supply.re7", "veres/s175.re8"]


def assert_is_the_hull(found):
    expected = samples.hull()
    if found.added_mass_inf is None:  # the format has no place for it
        found = replace(found, added_mass_inf=expected.added_mass_inf)
    assert_same_data(found, expected)
    assert found.headings.tolist() == [0, 90, 150]


@pytest.mark.parametrize("write", [*samples.TEXT_FORMATS, samples.mss])
def test_every_convention_gives_the_same_hull(tmp_path, write):
    path = write(tmp_path, samples.hull())
    for name in path, path.with_suffix(""), tmp_path:
        assert_is_the_hull(seasim.read(name))


@pytest.mark.parametrize("write", samples.TEXT_FORMATS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_as_windows_saves_them(tmp_path, write, encoding):
    write(tmp_path, samples.hull())
    for file in [file for file in tmp_path.rglob("*") if file.is_file()]:
        text = file.read_text().replace("E+", "D+").replace("\n", "\r\n") + "\r\n"
        file.unlink()
        file.with_name(file.name.upper()).write_bytes(text.encode(encoding))
    assert_is_the_hull(seasim.read(tmp_path))


@pytest.mark.parametrize(("unit", "version"), [("w (rad/s)", 2), ("f (Hz)", 3), ("T (s)", 3)])
def test_nemoh_in_each_unit(tmp_path, unit, version):
    assert_is_the_hull(seasim.read(samples.nemoh(tmp_path, samples.hull(), unit, version)))


def test_speeds_are_kept_and_refused_where_they_do_not_belong(tmp_path):
    hydro = seasim.read(samples.veres(tmp_path, samples.hull()))
    assert hydro.speeds == (0, 5)
    assert select(hydro, ["heave"]).at_speed(5).damping == pytest.approx(
        2 * hydro.damping[:, 2:3, 2:3]
    )
    with pytest.raises(seasim.InputError, match="at rest"):
        seasim.fit(hydro.at_speed(5))
    with pytest.raises(seasim.InputError, match="holds 0, 5"):
        hydro.at_speed(3)


def with_column_1(folder, change):
    path = samples.wamit(folder, samples.hull())
    for file in path, path.with_suffix(".3"):
        lines = file.read_text().splitlines()
        file.write_text("".join(f"{change(float(line[:14])):.7E} {line[14:]}\n" for line in lines))
    return path


@pytest.mark.parametrize(("setting", "power"), [("IPEROUT = 2", 1), ("IPERIO=3", 2)])
def test_wamit_settings_say_what_column_1_holds(tmp_path, setting, power):
    path = with_column_1(
        tmp_path, lambda p: p if p <= 0 else (2 * np.pi / p) ** power / 9.80665 ** (power - 1)
    )
    with pytest.raises(seasim.InputError, match="does not hold periods"):
        seasim.read(path)
    assert_is_the_hull(seasim.read(path, frequency_unit=["omega", "deep-wavenumber"][power - 1]))
    path.with_suffix(".cfg").write_text(f"IPERIN = 1\n {setting}\n")
    assert_is_the_hull(seasim.read(path))


def test_hams_in_rad_per_second_reverses_the_marks(tmp_path):
    for folder in "Output/Wamit_format", "Input":
        (tmp_path / folder).mkdir(parents=True)
    with_column_1(tmp_path / "Output/Wamit_format", lambda p: 2 * np.pi / p if p > 0 else -1 - p)
    (tmp_path / "Input/ControlFile.in").write_text(" Waterdepth -1.D0\n Output_frequency_type 3\n")
    hydro = seasim.read(tmp_path)
    assert_is_the_hull(hydro)
    assert hydro.notes == ()


def test_wamit_raos_and_drift(tmp_path):
    (tmp_path / "a.1").write_text("5 1 1 1 1\n5 5 5 1 1\n")
    (tmp_path / "a.4").write_text("5 0 1 3 0 3 0\n5 0 5 4 90 0 4\n")
    (tmp_path / "a.8").write_text("5 0 0 1 2 180 -2 0\n5 0 30 1 9 0 9 0\n5 0 0 -5 9 0 9 0\n")
    hydro = seasim.read(tmp_path / "a", rho=1000, g=10, length=2)
    assert (hydro.raos.ravel().tolist(), hydro.mean_drift.ravel().tolist()) == (
        [3, 2j],
        [-40_000, 0],
    )


def test_dataset_in_memory_with_speeds():
    dataset = xr.load_dataset(ROOT / "scenarios/data/buoy.nc").drop_vars("forward_speed")
    force = dataset.excitation_force
    dataset = dataset.assign(
        excitation_force=force.sel(complex="re", drop=True)
        + 1j * force.sel(complex="im", drop=True)
    )
    assert_same_data(seasim.read(dataset), example("buoy"))
    speed = xr.DataArray([2.0, 0.0], {"forward_speed": [2.0, 0.0]})
    dataset["added_mass"] = dataset.added_mass * (1 + speed * np.sin(dataset.wave_direction))
    assert seasim.read(dataset).at_speed(2).added_mass == pytest.approx(
        3 * example("buoy").added_mass
    )


@pytest.mark.parametrize(
    "text",
    [
        "omega,A33,B33\n1,1500.5,2\n2,3,4\n",
        "Coefficients;;\n\nsep=;\n Omega (rad/s) ; a33 [kg] ;B33 [N s/m];\n"
        "2;3;4;\n;;\n1;1500,5;2;\n",
        'omega,A33,B33\n1,"1500,5",2\n2,3,4\n',
        "period\tA33\tB33\n6.283185307\t1 500.5\t2\n3.141592654\t3\t4\n",
    ],
)
def test_tables_as_spreadsheets_export_them(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    hydro = seasim.read(tmp_path / "a.csv")
    assert hydro.dofs == ("heave",)
    assert [*hydro.omega, *hydro.added_mass.ravel()] == pytest.approx([1, 2, 1500.5, 3])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('omega,A33,B33\n1,"1,500",2\n', "line 2.*thousands"),
        ("omega,A33,B33\n1,1,5,2,5\n", "line 2.*more cells"),
        ("omega,A33,B33\n1,1,\n", "line 2.*b33 needs"),
        ("omega [Hz],A33,B33\n1,1,1\n", "line 1.*another unit"),
        ("omega,A33,D33\n1,1,1\n", "line 1.*not known"),
        ("omega,A33,B33,Re3@0\n1,1,1,1\n", "im3@0 is missing"),
    ],
)
def test_ambiguous_tables_are_refused(tmp_path, text, message):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(seasim.InputError, match=message):
        seasim.read(tmp_path / "a.csv")


def test_sizes_past_the_limits_are_refused_before_any_work(tmp_path):
    (tmp_path / "a.1").write_text("".join(f"{k + 1} 600 600 1 1\n" for k in range(1000)))
    with (tmp_path / "b.1").open("wb") as stream:
        stream.truncate(2**30 + 1)
    with h5py.File(tmp_path / "c.h5", "w") as file:
        file.create_dataset("simulation_parameters/scaled", (10**6, 10**6), float, chunks=True)
    for name in "a.1", "b.1", "c.h5":
        with pytest.raises(seasim.InputError, match="limit"):
            seasim.read(tmp_path / name)
    with pytest.raises(seasim.InputError, match=r"several runs: a\.1, b\.1"):
        seasim.read(tmp_path)


@pytest.mark.parametrize("name", ["out.1", "out.h5", "out.nc"])
@pytest.mark.parametrize(
    "data", [lambda: example("ship"), lambda: real("rm3")], ids=["ship", "rm3"]
)
def test_what_is_written_reads_back(tmp_path, name, data):
    seasim.save(data(), tmp_path / name)
    back = seasim.read(tmp_path / name)
    assert_same_data(back, data(), rtol=1e-7)
    assert (back.rho, back.g, back.dofs) == (data().rho, data().g, data().dofs)
    if name != "out.h5":
        np.testing.assert_allclose(back.mass, data().mass, rtol=1e-7, atol=1e-6)


def test_written_wamit_files_match_wamits_own(tmp_path):
    seasim.save(real("spar"), tmp_path / "a.1")
    for end, keys in (".1", 3), (".3", 3), (".hst", 2):
        ours, theirs = (
            {
                tuple(np.round(row[:keys], 2)): row[keys:]
                for line in file.read_text().splitlines()
                for row in [[*map(float, line.split())]]
            }
            for file in (tmp_path / f"a{end}", shared(f"openfast/spar/spar{end}"))
        )
        for key, values in theirs.items():
            assert ours[key][-2:] == pytest.approx(values[-2:], rel=1e-6)
            assert len(ours[key]) == len(values)


def test_written_wamit_files_follow_hydrodyns_rules(tmp_path):
    with pytest.warns(seasim.SeasimWarning, match="both limits"):
        seasim.save(replace(samples.hull(), added_mass_inf=None), tmp_path / "a.1")
    first, third = (
        [line.split()[0] for line in (tmp_path / f"a.{k}").read_text().splitlines()] for k in (1, 3)
    )
    assert [float(p) for p in first[:72]] == [-1] * 36 + [0] * 36
    assert first[72:] == [p for p in dict.fromkeys(third) for _ in range(36)]


def test_written_bemio_matches_bemios_own(tmp_path):
    seasim.save(seasim.read(shared("bemio")), tmp_path / "a.h5")
    with h5py.File(tmp_path / "a.h5") as ours, h5py.File(shared("bemio/sphere.h5")) as theirs:
        names = []
        theirs.visit(names.append)
        for name in names:
            if (
                isinstance(theirs[name], h5py.Group)
                or "components" in name
                or "state_space" in name
            ):
                continue
            assert ours[name].shape == theirs[name].shape, name
            if theirs[name].shape and "impulse" not in name and "phase" not in name:
                np.testing.assert_allclose(
                    ours[name], theirs[name], rtol=1e-5, atol=1e-9, err_msg=name
                )
        for name in "radiation_damping/impulse_response_fun/K", "excitation/impulse_response_fun/f":
            curves = [
                file[f"body1/hydro_coeffs/{name}"][2, 2 if "K" in name else 0]
                for file in (ours, theirs)
            ]
            times = [file[f"body1/hydro_coeffs/{name[:-1]}t"][:, 0] for file in (ours, theirs)]
            assert (
                np.abs(curves[0] - np.interp(times[0], times[1], curves[1])).max()
                < 0.04 * curves[1].max()
            )


def test_written_netcdf_matches_capytaines_own(tmp_path):
    seasim.save(example("ship"), tmp_path / "a.nc")
    ours, theirs = (
        xr.load_dataset(path) for path in (tmp_path / "a.nc", ROOT / "scenarios/data/ship.nc")
    )
    for name in "added_mass", "radiation_damping", "excitation_force", "inertia_matrix", "period":
        assert ours[name].dims == theirs[name].dims
        np.testing.assert_allclose(ours[name], theirs[name])
    assert list(ours.radiating_dof.values) == list(theirs.radiating_dof.values)


def test_convert_command(cli, tmp_path):
    ship = ROOT / "scenarios/data/ship.nc"
    status, out, _ = cli(
        "convert", ship, "a.1", "--dofs", "heave", "pitch", "--scale", 0.25, "--json"
    )
    assert (status, len(json.loads(out)["files"])) == (0, 5)
    assert seasim.read(tmp_path / "a.1").mass[0, 0] == pytest.approx(
        example("ship").mass[2, 2] / 64
    )
    assert cli("convert", ship, "a.1")[0] == 2
    assert cli("convert", ship, "a.1", "--force", "--move-reference", -2.2, 0, -0.5)[0] == 0


@pytest.mark.parametrize("name", SPHERES + OTHERS)
def test_long_waves_in_every_real_folder(name):
    hydro, warnings = warned(lambda: seasim.read(shared(name)))
    assert "differ" not in warnings and not implausible(hydro)
    surge, _, heave = hydro.excitation[0, np.abs((hydro.headings + 180) % 360 - 180).argmin(), :3]
    assert np.angle([surge, heave], deg=True) == pytest.approx([90, 0], abs=2)
    if name not in ("nemoh/rm3-v3", "veres/s175.re8"):  # wrong hydrostatics, and none
        assert abs(heave) == pytest.approx(hydro.stiffness[2, 2], rel=0.06)


def test_the_sphere_from_six_sources():
    omega = np.linspace(0.8, 2.1, 27)
    curves = []
    for name in SPHERES:
        hydro = seasim.read(shared(name), rho=1000)
        force = hydro.excitation[:, list(hydro.headings).index(0)]
        values = (
            hydro.added_mass[:, 2, 2],
            hydro.damping[:, 2, 2],
            abs(force[:, 2]),
            np.angle(force[:, 0], deg=True),
        )
        curves.append([np.interp(omega, hydro.omega, value) for value in values])
    gaps = np.abs(np.array(curves) - curves[0]).max(axis=(0, 2))
    print(f"sphere: {100 * gaps[:3] / np.max(curves[0], axis=1)[:3]} %, {gaps[3]} degrees")
    assert np.all(gaps[:3] <= 0.04 * np.max(curves[0], axis=1)[:3])
    assert gaps[3] <= 1


def test_mss_against_the_files_that_it_was_made_from():
    tanker = seasim.read(shared("mss/tanker.mat"))
    wamit = real("tanker")
    assert relative_rms(tanker.excitation[:, 1:18], wamit.excitation[:, 1:18]).max() < 1e-5
    np.testing.assert_allclose(tanker.damping, wamit.damping, rtol=1e-4)
    supply, veres = seasim.read(shared("mss/supply.mat")), seasim.read(shared("veres/supply.re7"))
    moved = move_reference(veres, [5.38592, 0, 0])
    np.testing.assert_allclose(
        moved.added_mass[:, 2::2, 2::2], supply.added_mass[:, 2::2, 2::2], rtol=1e-4
    )
    ours, theirs = moved.excitation[:, list(moved.headings).index(210)], supply.excitation[:, 21]
    delay = np.exp(1j * wavenumber(veres.omega, 9.81) * 5.38592 * np.cos(np.radians(210)))
    assert np.all(
        np.abs(ours * delay[:, None] - theirs).max(axis=0) < 1e-3 * np.abs(theirs).max(axis=0)
    )
