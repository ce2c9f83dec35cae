"""Every file that a solver leaves is used or named, and is tested against the others."""

from dataclasses import replace

import h5py
import numpy as np
import pytest
import xarray as xr

import seasim
from seasim.hydro import move_reference
from seasim.hydro.frames import body_frames
from tests.formats import samples
from tests.formats.samples import row, rows
from tests.support import ROOT, assert_same_data, example, vessel_of, warned

SPRINGS, DAMPERS = np.diag([1e5, 2e5, 0, 0, 0, 3e8]), np.diag([0, 0, 0, 4e7, 0, 0])


def read(path, **options):
    return warned(lambda: seasim.read(path, **options))


@pytest.fixture
def run(tmp_path):
    return samples.wamit(tmp_path, samples.hull())


def beside(run, name, text):
    file = run.with_suffix(name) if name[0] == "." else run.parent / name
    file.parent.mkdir(exist_ok=True)
    file.write_text(text)


def test_nemohs_mechanics_win_over_the_mesher(tmp_path):
    hull = samples.hull()
    path = samples.nemoh(tmp_path, hull)
    for name, matrix in {"Km": SPRINGS, "Badd": DAMPERS, "Kh": 2 * hull.stiffness}.items():
        beside(path, f"Mechanics/{name}.dat", rows(matrix) + "\n")
    hydro, warnings = read(path)
    assert hydro.stiffness == pytest.approx(2 * hull.stiffness)
    assert "Kh.dat differs from Mesh/KH.dat" in warnings
    vessel = vessel_of("ship", hydro, mass=hull.mass)
    assert (vessel.extra_stiffness == SPRINGS).all() and (vessel.extra_damping == DAMPERS).all()
    text = (
        "XF = 0 - XG = 2.0\nYF = 0 - YG = 0\nZF = -3 - ZG = 0\nDisplacement = 11766\nMass = 11766e3"
    )
    beside(path, "Mesh/Hydrostatics.dat", text)
    assert all(words in read(path)[1] for words in ("density of 1000", "about another point"))


def test_nemohs_results_win_over_an_edited_input(tmp_path):
    path = samples.nemoh(tmp_path, samples.hull())
    path.write_text(path.read_text().replace("1 4 0.1", "1 26 0.1").replace("3 0. 150.", "1 0 0"))
    hydro, warnings = read(path)
    assert hydro.excitation.shape == (4, 3, 6)
    assert "26 frequencies, but the results hold 4" in warnings


@pytest.mark.parametrize(
    "files",
    [
        {".pot": "t\n40.\n1 1\n-4\n1 1\n1\n0\n1\nhull.gdf\n3 0 -2 0 XBODY\n1 1 1 1 1 1\n"},
        {".pot": "t\n0\n0\n40 3.0 0.0 -2.0 0.0\n0 1 0\n1 1\n1 1 1 1 1 1\n"},
        {"fnames.wam": "a.pot\nhull.frc", "a.pot": "t\n40 3 0 -2 0\n1 1\n1 1 1 1 1 1\n"},
        {"ControlFile.in": " Waterdepth 4.D1\n Reference_body_center  3.0 0.0 -2.0\n"},
    ],
)
def test_a_stated_origin_is_kept(run, files):
    for name, text in files.items():
        beside(run, name, text)
    hydro = seasim.read(run)
    assert (hydro.origins.tolist(), hydro.water_depth) == ([[3, 0, -2]], 40)


@pytest.mark.parametrize("name", ["out.1", "out.h5", "out.nc"])
@pytest.mark.parametrize("origins", [None, [[5.0, 0.0, -1.0]]])
def test_a_converted_file_keeps_its_places(tmp_path, name, origins):
    hull = replace(samples.hull(), origins=origins, water_depth=70.0)
    seasim.save(moved := move_reference(hull, [1, 0, -2]), tmp_path / name)
    back = seasim.read(tmp_path / name)
    (ours,), (theirs,) = body_frames(back), body_frames(moved)
    assert [*ours.reference, *ours.pivot] == pytest.approx([*theirs.reference, *theirs.pivot])
    assert [back.water_depth, *back.volumes] == pytest.approx([70, *moved.volumes])
    assert back.buoyancy_centres == pytest.approx(moved.buoyancy_centres)


def by_period(hydro, values, headings=1):
    return "".join(
        f"{2 * np.pi / w:.6E} {f'{heading} ' * headings}{i + 1} "
        f"{row(abs(x), np.angle(x, deg=True), x.real, x.imag)}\n"
        for w, block in zip(hydro.omega, values, strict=True)
        for heading, six in zip(hydro.headings, block, strict=True)
        for i, x in enumerate(six)
    )


@pytest.mark.parametrize(("factor", "said"), [(1.05, False), (0.5, True)])
def test_sister_files_that_disagree_are_named(run, factor, said):
    hull = samples.hull()
    beside(run, ".9", by_period(hull, np.ones((4, 3, 6)), 2))
    beside(run, ".8", by_period(hull, factor * np.ones((4, 3, 6)), 2))
    beside(run, ".2", by_period(hull, factor * hull.excitation / (1025 * 9.80665)))
    beside(run, ".gdf", "t\n1.0 9.80665\n")
    beside(run, ".mmx", f" Gravity: 9.80665   Length scale: {0.5 if said else 1}\n")
    warnings = read(run)[1]
    for pair in "hull.9 and hull.8", "hull.3 and hull.2", "hull.gdf and hull.mmx":
        assert (f"{pair} differ" in warnings) == said


def frc(options="1 0 1 1 0 0 0 0 0", mass=None):
    mass = mass or f"1\n{rows(7e6 * np.eye(6))}"
    return f"t\n{options}\n1000.\n0 0 1\n{mass}\n1\n{rows(DAMPERS)}\n0\n0\n0\n"


@pytest.mark.parametrize(
    "files",
    [
        {".frc": frc("1 0 1 -1 0 0 0 0 0\n6 NDFR\n1 1 1 1 1 0")},
        {".frc": frc(mass="1\n" + "\n".join(f"{k}*0. 7e6 {5 - k}*0" for k in range(6)))},
        {".frc": frc(mass="2\nm.dat"), "m.dat": f"title\n{rows(7e6 * np.eye(6))}"},
        {".frc": "t\n1 0 1 1 0 0 0 0 0\n1000.\nbody.frc\n0\n0\n", "body.frc": frc()},
    ],
)
def test_each_layout_of_a_frc(run, files):
    for name, text in files.items():
        beside(run, name, text)
    hydro, warnings = read(run)
    assert (hydro.rho, hydro.mass[4, 4], hydro.extra_damping[3, 3]) == (1000, 7e6, 4e7)
    assert ("modes [6] fixed" in warnings) == ("NDFR" in files[".frc"])


def test_an_edited_frc_or_hst_wins_over_the_out_and_is_named(run, tmp_path):
    out = samples.wamit_listing(
        tmp_path, replace(samples.hull(), stiffness=2 * samples.hull().stiffness)
    )
    body = " Volumes (VOLX,VOLY,VOLZ): 9 9 9\n Center of Buoyancy (Xb,Yb,Zb): 0 0 -1\n"
    body += f" Center of Gravity  (Xg,Yg,Zg): -1\n Radii of gyration: {rows(3 * np.eye(3))}\n"
    out.write_text(body + out.read_text())
    assert seasim.read(run).mass[3, 3] == pytest.approx(1025 * 9 * 3**2)
    beside(run, ".frc", f"t\n1 0 1 0 0 0 0 0 0\n-1\n{rows(4 * np.eye(3))}\n0\n0\n")
    hydro, warnings = read(run)
    assert hydro.mass[3, 3] == pytest.approx(1025 * 9 * 4**2)
    assert "hull.out and hull.frc differ in the mass" in warnings
    assert "hull.hst and hull.out differ" in warnings


def test_generalized_modes_are_no_second_body(tmp_path):
    (path := tmp_path / "a.1").write_text("".join(f"5 {k} {k} 1 1\n" for k in range(1, 14)))
    beside(path, ".cfg", "NEWMDS=7\n")
    assert seasim.read(path).dofs[5:8] == ("yaw", "mode7", "mode8")
    beside(path, ".cfg", "NEWMDS(1) = 1\nNEWMDS(2) = 0\nNPTANK(1) = 2\n")
    hydro, warnings = read(path)
    assert (hydro.dofs[6:8], "tanks" in warnings) == (("body1.mode7", "body2.surge"), True)


@pytest.mark.parametrize("control", ["", " Reference_body_length 2.D0\n"])
def test_hams_scales_and_turns_its_motions(run, control):
    hull, powers = samples.hull(), np.repeat([4, 8], 3) if control else 1
    motions = np.ones((4, 3, 6)) * [0.5j, 0, 1.0055, 0, 0.01j, 0]
    beside(run, ".4", by_period(hull, 1j * motions / (1025 * 9.80665 * powers)))
    if control:
        beside(run, "ControlFile.in", control)
        matrices = {"Body Mass": hull.mass, "External Linear Damping": DAMPERS}
        matrices |= {"External Quadratic Damping": DAMPERS, "External Restoring": SPRINGS}
        text = "".join(f" {name} Matrix:\n{rows(m)}\n" for name, m in matrices.items())
        beside(run, "Hydrostatic.in", " Center of Gravity:\n 0 0 0\n" + text)
    hydro, warnings = read(run)
    assert hydro.raos == pytest.approx(motions)
    if control:
        assert hydro.mass + hydro.extra_stiffness == pytest.approx(hull.mass + SPRINGS)
        assert (hydro.extra_damping[3, 3], "quadratic damping" in warnings) == (4e7, True)


def test_an_out_file_stands_in_for_what_is_missing_and_shows_another_run(run, tmp_path):
    hull = samples.hull()
    samples.wamit_listing(tmp_path, hull)
    for suffix in ".3", ".hst":
        run.with_suffix(suffix).unlink()
    hydro, warnings = read(run)
    assert hydro.excitation == pytest.approx(hull.excitation, rel=1e-4, abs=1)
    assert (hydro.stiffness[4, 4], warnings) == (pytest.approx(hull.stiffness[4, 4]), "")
    samples.wamit_listing(tmp_path, replace(hull, added_mass=1.1 * hull.added_mass))
    assert "hull.1 and hull.out differ" in read(run)[1]


def two_structures(folder, old):
    """The same hull twice, without interaction."""
    path = samples.aqwa(folder, samples.hull())
    head, *blocks = path.read_text().replace("\nGENERAL", "\n\nGENERAL").split("\n\n")
    keyword, own, lines = "", [], []
    for line in [*blocks[0].splitlines(), "END"]:
        if not line[0].isalpha():
            own.append(line)
            continue
        indices = 2 if keyword.startswith(("ADDED", "DAMP")) else 1
        second = [("2 " * indices + x[2 * indices :]) if x[:2] == "1 " else x for x in own]
        lines += ["1e5 1025 9.81 1"] if old and keyword == "GENERAL" else own + second
        keyword, own = line, []
        lines.append(line)
    grid = head.partition("\n1 ")[2]
    path.write_text("\n".join([f"2 {grid}" if old else f"1 {grid}\n2 {grid}", *lines, ""]))
    return path


@pytest.mark.parametrize("old", [True, False])
def test_aqwa_structures_that_do_not_interact(tmp_path, old):
    hydro = seasim.read(two_structures(tmp_path, old))
    assert not hydro.damping[:, :6, 6:].any()
    assert_same_data(seasim.hydro.select(hydro, bodies=[2]), samples.hull())


@pytest.mark.parametrize(
    ("conventions", "units"),
    [
        ({"RAOPhaseConvention": "leads", "RAOPhaseRelativeToConvention": "trough"}, "SI"),
        ({"RAOPhaseRelativeToConvention": "zero up-crossing", "SurgePositive": "aft"}, "SI"),
        ({"WavesReferredToBy": "frequency (Hz)", "HeavePositive": "down"}, "US"),
    ],
)
def test_orcaflex_in_each_convention(tmp_path, conventions, units):
    hull = samples.hull()
    hydro = seasim.read(samples.orcaflex(tmp_path, hull, units, **conventions))
    assert_same_data(replace(hydro, stiffness=hull.stiffness), hull)
    assert hydro.stiffness[2:5, 2:5] == pytest.approx(hull.stiffness[2:5, 2:5])
    assert hydro.mass == pytest.approx(hull.mass, abs=1)
    # 4 kN s/m in sway, 2 m above the reference.
    assert hydro.extra_damping[[1, 1, 3], [1, 3, 3]] == pytest.approx([4e3, -8e3, 16e3])


@pytest.mark.parametrize(
    ("symmetry", "headings"), [("xz and yz planes", [0, 30, 90]), ("circular", [0])]
)
def test_orcaflex_symmetry_gives_the_solved_headings(tmp_path, symmetry, headings):
    buoy = example("buoy")
    every = {name: getattr(buoy, name)[4:30:6] for name in ("omega", "added_mass", "damping")}
    solved = buoy.excitation[4:30:6]
    given = replace(
        buoy, **every, headings=headings, excitation=solved[:, np.divide(headings, 15).astype(int)]
    )
    hydro = seasim.read(samples.orcaflex(tmp_path, given, at=(0, 0, 0), Symmetry=symmetry))
    found = {h: hydro.excitation[:, list(hydro.headings).index(h)] for h in (150, 210)}
    assert np.abs(found[150] - solved[:, 10]).max() < 2e-3 * np.abs(solved).max()
    assert found[210] == pytest.approx(found[150] * [1, -1, 1, -1, 1, -1], abs=50)


def test_orcaflex_asks_which_of_two_vessel_types(tmp_path):
    hull = samples.hull()
    other = samples.orcaflex(tmp_path, replace(hull, damping=2 * hull.damping)).read_text()
    path = samples.orcaflex(tmp_path, hull)
    path.write_text(path.read_text() + other.partition("VesselTypes:\n")[2].replace("Hull", "B"))
    with pytest.raises(seasim.InputError, match=r"Hull/Design, B/Design\. Choose one"):
        seasim.read(path)
    assert seasim.read(path, vessel_type="B").damping == pytest.approx(2 * hull.damping)


def test_capytaine_solves_radiation_at_rest_for_one_heading():
    dataset = xr.load_dataset(ROOT / "scenarios/data/buoy.nc").drop_vars("forward_speed")
    speed = xr.DataArray([0.0, 2.0], {"forward_speed": [0.0, 2.0]})
    solved = (speed > 0) | (dataset.wave_direction == 0)
    for name in "added_mass", "radiation_damping":
        dataset[name] = (dataset[name] * (1 + speed)).where(solved)
    hydro = seasim.read(dataset)
    assert_same_data(hydro, example("buoy"))
    assert hydro.at_speed(2).damping == pytest.approx(3 * hydro.damping)
    hydro, warnings = read(dataset.isel(wave_direction=[0, 2]))
    assert (hydro.speeds, "Left out the speed of 2" in warnings) == ((0,), True)


def test_bemio_with_a_seventh_mode(tmp_path):
    seasim.save(samples.hull(), path := tmp_path / "a.h5")
    with h5py.File(path, "r+") as file:
        grown = {
            "added_mass/all": 2, "added_mass/inf_freq": 2, "radiation_damping/all": 2,
            "linear_restoring_stiffness": 2, "excitation/re": 1, "excitation/im": 1,
        }  # fmt: skip
        for name, axes in grown.items():
            values = file.pop(key := f"body1/hydro_coeffs/{name}")[()]
            values = np.pad(values, [(0, int(k < axes)) for k in range(values.ndim)])
            values[(6,) * axes] = 2.0
            file[key] = values[..., None] if "restoring" in name else values
        for name, size in ("mass", 1e6), ("damping", 0.0), ("stiffness", 5e6):
            file[f"body1/properties/{name}"] = size * np.eye(7)[..., None]
    hydro = seasim.read(path)
    assert (hydro.dofs[6], hydro.stiffness[6, 6]) == ("mode7", pytest.approx(2 * 1025 * hydro.g))
    assert (hydro.mass[6, 6], hydro.extra_stiffness[6, 6], hydro.extra_damping) == (1e6, 5e6, None)


def both_sides(ship, signs):
    return {
        "headings": [*ship.headings, *-ship.headings[1:-1]],
        "excitation": np.hstack([ship.excitation, ship.excitation[:, 1:-1] * signs]),
    }


@pytest.mark.parametrize(
    ("kind", "slip"),
    [
        (None, lambda ship: both_sides(ship, [1, -1, 1, -1, 1, -1])),
        ("mirrored-headings", lambda ship: both_sides(ship, [1, -1, 1, 1, 1, -1])),
        ("phase", lambda ship: {"excitation": ship.excitation.conj()}),
        ("phase", lambda ship: {"headings": ship.headings + 180}),
        ("phase", lambda ship: {"excitation": ship.excitation * [1, 1, -1, 1, 1, 1]}),
        ("force-size", lambda ship: {"excitation": ship.excitation / 9.81}),
        ("negative-added-mass", lambda ship: {"added_mass": -ship.added_mass}),
        ("mass", lambda ship: {"mass": ship.mass / 1000}),
        ("units", lambda ship: {"g": 32.174}),
    ],
)
def test_physics_shows_a_slip(tmp_path, kind, slip):
    seasim.save(replace(example("ship"), **slip(example("ship"))), tmp_path / "a.nc")
    hydro, warnings = read(tmp_path / "a.nc")
    found = {finding.kind: finding for finding in seasim.check(hydro)}
    assert found[kind].message in warnings if kind else not warnings


def test_a_finding_gives_the_size_of_a_slip():
    ship = example("ship")
    ship = replace(ship, volumes=[ship.mass[0, 0] / ship.rho])
    assert not seasim.check(ship)
    found = seasim.check(replace(ship, mass=30 * ship.mass, excitation=3 * ship.excitation))
    sizes = {finding.kind: finding.size for finding in found}
    assert (sizes["mass"], sizes["force-size"]) == pytest.approx((29, 2), rel=0.03)


def test_a_run_with_a_reversed_phase_fails_its_checks():
    buoy = example("buoy")
    vessel = vessel_of("buoy", replace(buoy, excitation=buoy.excitation.conj()))
    assert [v.name for v in seasim.validate(vessel).verdicts if v.status == "fail"] == ["Phase"]


@pytest.mark.parametrize(
    ("length", "force", "metres", "newtons"),
    [("in", "lbf", 0.0254, 4.4482216), ("cm", "tef", 0.01, 9806.65)],
)
def test_orcaflex_in_a_user_s_own_units(tmp_path, length, force, metres, newtons):
    path = samples.orcaflex(tmp_path, hull := samples.hull())
    units = f"User, LengthUnits: {length}, MassUnits: te, ForceUnits: {force}"
    text = path.read_text().replace("UnitsSystem: SI", f"UnitsSystem: {units}")
    path.write_text(
        text.replace("Name: Design", "Name: Design\n    ReferenceOriginDatumPosition: [-20, 0, 0]")
    )
    hydro = seasim.read(path)
    assert hydro.stiffness[2, 2] == pytest.approx(hull.stiffness[2, 2] * newtons / 1e3 / metres)
    assert hydro.origins[0, 2] == pytest.approx(-20 * metres)
