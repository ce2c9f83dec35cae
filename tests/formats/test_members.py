"""The members of HydroDyn's input file."""

import pytest

import seasim
from tests.formats.hydrodyn_sample import HYDRODYN
from tests.support import shared, warned


def read(tmp_path, old="", new="", **options):
    assert old in HYDRODYN
    (tmp_path / "HydroDyn.dat").write_text(HYDRODYN.replace(old, new))
    return seasim.read_members(tmp_path / "HydroDyn.dat", **options)


def test_each_value_reaches_its_member(tmp_path):
    members = read(tmp_path, stretching="wheeler")
    column, brace = members.members
    assert (members.name, members.follows, members.stretching) == ("members", True, "wheeler")
    assert [*column.start, *column.end, *column.diameter] == [0, 0, -18, 0, 0, 6, 9, 3]
    assert [*column.drag, *column.added_mass, *column.axial_drag] == [1.1, 0.7, 0.9, 0.8, 0.5, 0.5]
    assert [*column.end_drag, *column.end_added_mass, *column.end_pressure] == [
        3,
        0,
        0.7,
        0,
        0.9,
        1,
    ]
    assert [*column.one_sided, *brace.drag, *brace.axial_drag] == [1, 0, 0.65, 0.65, 0, 0]
    assert brace.covered
    assert brace.joints[1] == column.joints[1]
    assert not read(tmp_path, follows=False).follows


def test_coefficients_by_depth_cut_a_member_at_their_levels(tmp_path):
    lower, upper, _ = read(tmp_path, "0.5 3 FALSE", "0.5 2 FALSE").members
    assert [lower.end[2], *lower.diameter, *upper.diameter] == pytest.approx([-6, 9, 6, 6, 3])
    assert [*lower.added_mass, *upper.drag] == pytest.approx([0.6, 0.8, 0.8, 1.4])
    assert [*lower.end_drag, *upper.end_drag] == [3, 0, 0, 0]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("3 NJoints", "2 NJoints", "line 16: NJoints counts 2 rows, but there are more"),
        ("3 NJoints", "4 NJoints", "line 17: NJoints counts 4 rows, but there are 3"),
        ("6 3 2 2 2", "6 4 2 2 2", "line 44: MJointID1 is 4, which no row defines"),
        ("6 3 2 2 2", "5 3 2 2 2", "line 44: the ID 5 is there twice"),
        ("6 3 2 2 2", "6 2 2 2 2", "line 44: start and end are the same"),
        ("0 NMGDepths", "2 NMGDepths", "line 46: marine growth"),
        ("0.9 1 0 1", "0.9 1 0.07 0.5", "line 9: a filter"),
        ("0.8 1 1 0.5", "0.8 MCF MCF 0.5", "line 38: MacCamy"),
        ("1 9 0.05", "1 9,5 0.05", "line 21: PropD is '9,5'"),
        ("1 TRUE", "1 yes", "line 44: PropPot"),
        ("1 WaveDisp", "2 MSL2SWL", "line 3: MSL2SWL"),
        ("MCoefMod PropPot", "MSecGeom PropPot", "only round members"),
        (HYDRODYN[HYDRODYN.index("6 3 2 2 2") :], "", "ends with no row 2 of NMembers"),
    ],
)
def test_what_cannot_be_read_is_refused_by_its_line(tmp_path, old, new, words):
    with pytest.raises(seasim.InputError, match=words):
        read(tmp_path, old, new)


def test_the_layout_of_fast_8():
    path = "platforms/platform/oc4/5MW_Baseline/NRELOffshrBsline5MW_OC4DeepCwindSemi_HydroDyn.dat"
    members, said = warned(lambda: seasim.read_members(shared(path)))
    assert (len(members.members), members.depth, members.follows) == (25, 200, False)
    assert all(member.covered for member in members.members)
    assert "filled members is left out" in said
