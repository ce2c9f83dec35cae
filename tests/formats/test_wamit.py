import warnings
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import block_diag

import seasim
from seasim.validation import raos
from tests.support import REAL, assert_same_data, example, real, real_vessel, shared, write_wamit

HEADER = """ Gravity:     9.70000                Length scale:        {length}
 Water depth:        {depth}
 Volumes (VOLX,VOLY,VOLZ):           100.0      100.1      100.2
 Center of Buoyancy (Xb,Yb,Zb):     0.500000     0.000000    -1.000000
"""


@pytest.fixture
def small():
    buoy = example("buoy")
    arrays = {name: getattr(buoy, name)[::8] for name in ("omega", "added_mass", "damping")}
    return replace(buoy, **arrays, headings=[0, 90], excitation=buoy.excitation[::8, [0, 6]])


@pytest.fixture
def run(tmp_path, small):
    return write_wamit(tmp_path / "hull", small)


def edit(path, change):
    path.write_text(change(path.read_text()))


def test_numbers_by_hand(tmp_path):
    (tmp_path / "a.1").write_text("6.283185 3 3 2.0 0.5\n6.283185 5 5 3.0 0.25\n")
    (tmp_path / "a.3").write_text("6.283185 0 3 1 90 0 1\n6.283185 0 5 2 0 2 0\n")
    (tmp_path / "a.hst").write_text("3 3 4\n3 5 1\n5 5 6\n")
    hydro = seasim.read(tmp_path / "a.1", rho=1000, g=10, length=2)
    assert hydro.dofs == ("heave", "pitch")
    assert np.diag(hydro.added_mass[0]) == pytest.approx([16_000, 96_000])
    assert np.diag(hydro.damping[0]) == pytest.approx([4000, 8000])
    assert hydro.excitation[0, 0] == pytest.approx([40_000j, 160_000])
    assert hydro.stiffness == pytest.approx(np.array([[160_000, 80_000], [0, 960_000]]))
    assert hydro.added_mass_inf is None


def test_assumptions_are_stated_and_arguments_end_them(run, small):
    with pytest.warns(seasim.SeasimWarning, match="Assumed rho = 1025 kg/m³, g = 9.80665"):
        assert_same_data(seasim.read(run.with_suffix("")), small)
    with warnings.catch_warnings(action="error"):
        assert seasim.read(run, rho=1025, g=9.81, length=1).notes == ()


def test_constants_and_mass_from_the_other_files(tmp_path, small):
    run = write_wamit(tmp_path / "hull", small, rho=999, g=9.7, length=3)
    run.with_suffix(".out").write_text(HEADER.format(length=3, depth="40.0   Water density: 999.0"))
    run.with_suffix(".frc").write_text("t\n1 0 1 0 0 0 0 0 0\n-2 VCG\n4 0 0\n0 5 0\n0 0 6\n0\n0\n")
    hydro = seasim.read(run)
    assert_same_data(hydro, small)
    assert (hydro.water_depth, hydro.notes) == (40, ())
    per_mass = hydro.mass / (999 * 100.1)
    assert np.diag(per_mass) == pytest.approx([1, 1, 1, 16, 25, 36])
    assert [per_mass[0, 4], per_mass[1, 3], per_mass[2, 4]] == pytest.approx([-2, 2, -0.5])
    assert seasim.read(run, rho=1998).added_mass == pytest.approx(2 * hydro.added_mass)


def test_external_matrices_and_mmx(run):
    rows = lambda matrix: "\n".join(" ".join(map(str, row)) for row in matrix)  # noqa: E731
    frc = "t\n1 0 1 0 0 0 0 0 0\n1000.\n0 0 1\n"
    frc += f"1\n{rows(7 * np.eye(6))}\n1\n{rows(np.eye(6))}\n0\n0\n0\n"
    run.with_suffix(".frc").write_text(frc)
    hydro = seasim.read(run)
    assert (hydro.rho, hydro.mass[5, 5], hydro.extra_damping[0, 0]) == (1000, 7, 1)
    run.with_suffix(".frc").write_text(frc[:120])
    with pytest.raises(seasim.InputError, match=r"hull.frc.*mass matrix"):
        seasim.read(run)
    run.with_suffix(".frc").unlink()
    entries = "".join(f"{i + 1} {j + 1} {3.0 * (i == j)}\n" for i in range(6) for j in range(6))
    run.with_suffix(".mmx").write_text(
        HEADER.format(length=1, depth="infinite") + " I J MASS(I,J)/RHO\n" + entries
    )
    assert seasim.read(run, rho=1000).mass == pytest.approx(3000 * np.eye(6))


def test_two_bodies(tmp_path, small):
    names = "added_mass_inf", "stiffness"
    pair = seasim.HydroData(
        small.omega,
        *([block_diag(m, 2 * m) for m in values] for values in (small.added_mass, small.damping)),
        **{name: block_diag(getattr(small, name), 2 * getattr(small, name)) for name in names},
        headings=small.headings,
        excitation=np.tile(small.excitation, 2),
    )
    hydro = seasim.read(write_wamit(tmp_path / "pair", pair, length=2), length=2)
    assert_same_data(hydro, pair)
    assert hydro.dofs[8] == "body2.heave"


def test_swapped_limits_are_noticed(run, small):
    edit(
        run,
        lambda text: (
            text.replace("-1.000000E+00  ", "@")
            .replace("\n  0.000000E+00  ", "\n -1.0 ")
            .replace("@", "0.0 ")
        ),
    )
    with pytest.warns(seasim.SeasimWarning, match="swapped"):
        assert_same_data(seasim.read(run), small)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: ("Coque à 20 °C\n" + text).encode("cp1252"),
        lambda text: text.replace("\n", "\r\n\r\n").encode(),
        lambda text: text.replace("E", "D").replace("  ", "\t").encode(),
        lambda text: text.replace(" -", "-").rstrip().encode(),
    ],
)
def test_files_as_people_save_them(run, small, save):
    for suffix in ".1", ".3", ".hst":
        file = run.with_suffix(suffix)
        content = save(file.read_text())
        file.unlink()
        file.with_suffix(suffix.upper()).write_bytes(content)
    assert_same_data(seasim.read(run), small)


@pytest.mark.parametrize("suffix", [".1", ".3", ".hst"])
@pytest.mark.parametrize("lost", [2, 5, 9, 14, 27, 55, 110, 400, 10**6])
def test_a_cut_off_file_is_refused(run, suffix, lost):
    edit(run.with_suffix(suffix), lambda text: text[:-lost])
    with pytest.raises(seasim.InputError, match=f"hull{suffix}"):
        seasim.read(run)


def test_a_cut_between_periods_shows_against_the_other_file(run):
    edit(run, lambda text: "".join(text.splitlines(keepends=True)[:-36]))
    with pytest.raises(seasim.InputError, match=r"8 periods and hull\.1 has 7"):
        seasim.read(run)


@pytest.mark.parametrize("word", ["NaN", "**********", "Infinity", "1,5", "oops"])
@pytest.mark.parametrize("line", [1, 100])
def test_a_bad_number_is_refused_with_its_line(run, word, line):
    lines = run.read_text().splitlines()
    lines[line - 1] = lines[line - 1][:-13] + word
    run.write_text("\n".join(lines))
    with pytest.raises(seasim.InputError, match=rf"hull\.1, line {line}:"):
        seasim.read(run)


@pytest.mark.parametrize("name", REAL)
def test_long_waves_lift_in_phase_and_push_a_quarter_period_early(name):
    hydro = real(name)
    surge, _, heave = hydro.excitation[0, np.abs(hydro.headings).argmin(), :3]
    assert np.angle([surge, heave], deg=True) == pytest.approx([90, 0], abs=2)
    assert abs(heave) == pytest.approx(hydro.stiffness[2, 2], rel=0.06)


@pytest.mark.parametrize("name", ["tanker", "fpso"])
def test_both_kinds_of_frc_reproduce_wamits_raos(name):
    rows = np.loadtxt(shared(f"wamit/{name}/{name}.4"))
    wamit = (rows[:, 5] + 1j * rows[:, 6]).reshape(-1, 19, 6)[::-1, 12]
    error = np.abs(raos(real_vessel(name), 120) - wamit)[10:].max(axis=0)
    assert np.all(error < 0.015 * np.abs(wamit[10:]).max(axis=0))
