import numpy as np
import pytest

import seasim
from tests.simulation.mooring.support import MOORDYN, held, read
from tests.support import example, shared, warned

BODIES = """--------- BODIES ---------
ID Attachment X0 Y0 Z0 r0 p0 y0 Mass CG I Volume CdA Ca
(#) (-) (m) (m) (m) (deg) (deg) (deg) (kg) (m) (kg-m^2) (m^3) (m^2) (-)
1 Cpld 10 0 -20 0 0 90 0 0 0 0 0 0
--------- POINTS"""
FAILURE = "--- FAILURE ---\nID Point Lines FailTime FailTen\n() () (,) (s or 0) (N or 0)\n"
FIRST = """--- MoorDyn ---
--- LINE DICTIONARY ---
1 NTypes
Name Diam MassDen EA BA/-zeta Can Cat Cdn Cdt
(-) (m) (kg/m) (N) (N-s/-) (-) (-) (-) (-)
7 0.1 100 4e8 5e5 0.8 0.25 2.0 0.4
--- CONNECTION PROPERTIES ---
3 NConnects
Node Type X Y Z M V FX FY FZ CdA CA
(-) (-) (m) (m) (m) (kg) (m^3) (N) (N) (N) (m^2) (-)
1 Fix 400 0 -100 0 0 0 0 0 0 0
2 Connect 90 0 -70 11 12 13 14 15 16 17
3 Vessel 20 0 -14 0 0 0 0 0 0 0
--- LINE PROPERTIES ---
2 NLines
Line LineType UnstrLen NumSegs NodeAnch NodeFair Flags
(-) (-) (m) (-) (-) (-) (-)
8 7 100 20 3 2 -
4 7 320 10 1 2 -
--- SOLVER OPTIONS ---
2e6 kBot - bottom stiffness
1020 rhoW
"""


def edited(*changes):
    text = MOORDYN
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def test_version_2(tmp_path):
    mooring = read(tmp_path, MOORDYN + "0.4 mu_kA\n9.8 g\n1e5 cb\n")
    line = mooring.lines[2]
    assert [*line.fairlead, *line.anchor] == [-20, -35, -14, -410, -710, -200]
    assert (line.length, line.segments, line.mass_per_length, line.damping_ratio) == (
        850,
        20,
        500,
        1,
    )
    assert (line.drag, line.added_mass, line.axial_drag, line.axial_added_mass) == (
        2,
        0.8,
        0.4,
        0.2,
    )
    assert (mooring.depth, mooring.friction, mooring.g, mooring.seabed_damping) == (
        200,
        0.4,
        9.8,
        1e5,
    )
    assert read(tmp_path, depth=210).depth == 210


def test_version_1_with_its_own_numbers(tmp_path):
    mooring = read(tmp_path, FIRST)
    lower, upper = mooring.lines
    point = upper.anchor
    assert point is lower.fairlead
    assert [point.mass, point.volume, *point.force, point.drag_area, point.added_mass] == [
        *range(11, 18)
    ]
    assert (upper.added_mass, upper.axial_added_mass, upper.drag, upper.axial_drag) == (
        0.8,
        0.25,
        2,
        0.4,
    )
    assert upper.damping_ratio == pytest.approx(5e5 / 5 / 2e5)
    assert (mooring.rho, mooring.seabed_stiffness) == (1020, 2e6)
    assert list(held(mooring)[0])[:2] == ["line4", "line8"]


@pytest.mark.parametrize(
    "changes",
    [
        ("Vessel", "Cpld", "Fixed", "ANCHOR"),
        ("Vessel", "ves", "chain 2 1", "chain P2 Point1"),
        ("chain 4 3", "chain 3 4"),
        ("0 -200 0", "0 seabed 0"),
        ("--------- POINTS", BODIES, "1 Vessel 40 0 -14", "1 Body1 0 -30 6"),
        ("2.4E+09 -1.0", "2.4D9|3e9 4e9|1e7"),
        ("20 -\n", "20 -  # a remark\n\n"),
        ("200 WtrDpth", '"default" WtrDpth\n0 WaveKin'),
    ],
)
def test_other_ways_to_write_the_same_file(tmp_path, changes):
    hydro, position = example("semisub"), [5, 2, 1, 0.1, 0, 0.1]
    expected = read(tmp_path).force(hydro, position)
    assert read(tmp_path, edited(*changes)).force(hydro, position) == pytest.approx(expected)


def test_coupled_bodies_go_to_the_vessels_in_order(tmp_path):
    two = BODIES.replace("--------- POINTS", "2 Coupled 0 0 0 0 0 0 0 0 0 0 0 0\n--------- POINTS")
    text = edited("--------- POINTS", two, "3 Vessel", "3 Body2")
    assert [line.body for line in read(tmp_path, text).lines] == [1, 2, 1]
    assert [line.body for line in read(tmp_path, text, bodies=["a", "b"]).lines] == ["a", "b", "a"]


def test_a_failure_at_a_time(tmp_path):
    lines = read(tmp_path, MOORDYN + FAILURE + "1 3 2 45.5 0\n").lines
    assert [line.breaks_at for line in lines] == [None, 45.5, None]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (edited("1 chain 2 1", "1 chain 2 R1A"), "line 19: its end 'R1A'"),
        (edited("1 chain 2 1", "1 wire 2 1"), "line 19: its line type 'wire'"),
        (edited("2 chain", "1 chain"), "line 20: line 1 is listed twice"),
        (edited("4 Fixed", "4 Turbine2"), "line 13: .*Turbine2"),
        (edited("4 Fixed", "4 Body3"), "line 13: Body3 is not in"),
        (edited("4 Fixed", "4 Loose"), "line 13: 'Loose' is no kind"),
        (
            edited("--------- LINES", "7 Free 0 0 -9 0 0 0 0\n--- LINES"),
            "point 7 is joined to nothing",
        ),
        (edited("--------- POINTS", BODIES.replace("Cpld", "Free")), "body 1 is Free"),
        (edited("2.4E+09", "curve.dat"), "line 6: .*table of stiffness"),
        (edited("200 WtrDpth", "bottom.txt WtrDpth"), "line 23: a seabed that is not flat"),
        (edited("200 WtrDpth", "", "0 -200 0", "0 seabed 0"), "line 11: .*no depth"),
        (edited("(-) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)\n", ""), "row of units"),
        (edited("Vessel", "Fixed"), "no line ends on the vessel"),
        (MOORDYN + FAILURE + "1 3 2 0 1e6\n", "only a failure at a given time"),
        (MOORDYN + "--- RODS ---\nID Type\n(#) (-)\n1 can Body1\n", "line 27: rods"),
    ],
    ids=lambda value: value[-30:],
)
def test_what_is_not_modelled_or_not_right_is_named(tmp_path, text, message):
    with pytest.raises(seasim.InputError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (("-1.0 0 2.0", "-1.0 1e4 2.0"), "bending stiffness of 'chain'"),
        (("2.4E+09", "2.4E+09|3e9"), "'chain' is viscoelastic"),
        (("200 WtrDpth", "-----\n200 WtrDpth"), "line 24: this row is under no known title"),
        (("200 WtrDpth", "3 WaveKin"), "WaveKin is left out"),
        (("40 0 -14 0", "40 0 -14 500"), "weight of point 1"),
    ],
)
def test_what_is_left_out_is_warned_of(tmp_path, changes, message):
    assert message in warned(lambda: read(tmp_path, edited(*changes), dynamic=True))[1]


@pytest.mark.filterwarnings("ignore::seasim.SeasimWarning")
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("end-above-seabed.txt", [11.47, 45.72]),
        ("on-a-body.txt", [179.6, 165.0]),
        ("rods.dat", "rods"),
        ("shared-line.dat", "turbines"),
        ("two-stiffnesses.txt", "weightless"),
    ],
)
def test_real_layouts(name, expected):
    path = shared(f"platforms/mooring/layouts/{name}")
    if isinstance(expected, str):
        with pytest.raises(seasim.InputError, match=expected):
            seasim.read_moordyn(path)
    else:
        pull = seasim.read_moordyn(path).rest(example("semisub"), np.zeros(6)).pulls[0]
        assert -pull[[0, 2]] / 1e3 == pytest.approx(expected, rel=1e-3)
