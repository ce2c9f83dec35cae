from dataclasses import replace

import numpy as np
import pytest

import seasim
from tests.support import (
    REAL,
    example,
    measured_error,
    read_as_hydrodyn,
    real,
    response_of,
    shared,
    toy_model,
    toy_response,
)

BY_HAND = """A title
0 0 1 0 0 0   %Enabled DoFs
2             %States
0 0 2 0 0 0   %States per DoF
-0.8 -1.0
1.0 0.0
0 0 1 0 0 0
0 0 0 0 0 0
0 0
0 0
-1.0D+00 0
0 0
0 0
0 0
"""


def in_hydrodyns_sense(path):
    (flags, *_), model = read_as_hydrodyn(path, 4)
    model.C = -model.C
    return flags, model


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_reads_the_sign_and_the_layout(tmp_path, encoding):
    (tmp_path / "a.SS").write_bytes((BY_HAND + "\n").replace("\n", "\r\n").encode(encoding))
    response = seasim.load(tmp_path / "a.SS").response(0.7)[0]
    assert response[2, 2] == pytest.approx(toy_response(0.7))
    assert np.count_nonzero(response) == 1


@pytest.mark.parametrize(
    ("line", "text"),
    [
        (2, "1 1 1"),
        (2, "0 0 2 0 0 0"),
        (3, "2.5"),
        (4, "0 0 3 0 0 0"),
        (5, "-0.8"),
        (6, "NaN 0"),
        (8, "0 0 x 0 0 0"),
        (15, "1 2"),
    ],
)
def test_a_bad_line_is_named(tmp_path, line, text):
    lines = BY_HAND.split("\n")
    lines[line - 1] = text
    (tmp_path / "a.ss").write_text("\n".join(lines))
    with pytest.raises(seasim.InputError, match=rf"a\.ss, line {line}:"):
        seasim.load(tmp_path / "a.ss")


def test_a_cut_off_file(tmp_path):
    (tmp_path / "a.ss").write_text(BY_HAND[:-8])
    with pytest.raises(seasim.InputError, match=r"line 13: the file ends before row 5 of C"):
        seasim.load(tmp_path / "a.ss")


def test_the_file_holds_exactly_the_model(tmp_path):
    model = seasim.fit(example("buoy"), estimate_added_mass_inf=False)
    seasim.save(model, tmp_path / "a.ss")
    flags, written = in_hydrodyns_sense(tmp_path / "a.ss")
    assert flags == [1] * 6
    for name in "ABC":
        assert np.array_equal(getattr(written, name), getattr(model, name))
        assert np.array_equal(getattr(seasim.load(tmp_path / "a.ss"), name), getattr(model, name))


def test_one_named_motion_fills_a_body_and_an_own_limit_warns(tmp_path):
    with pytest.raises(seasim.InputError, match="surge to yaw"):
        seasim.save(toy_model(), tmp_path / "a.ss")
    with pytest.warns(seasim.SeasimWarning, match="HydroDyn will not use"):
        seasim.save(
            replace(toy_model(), dofs=("pitch",), own_added_mass_inf=True), tmp_path / "a.ss"
        )
    assert response_of(in_hydrodyns_sense(tmp_path / "a.ss")[1], [0.7])[0, 4, 4] == pytest.approx(
        toy_response(0.7)
    )


@pytest.mark.parametrize("name", ["spar", "barge", "volturnus"])
def test_ours_has_under_a_third_of_the_shipped_error(tmp_path, name):
    hydro, shipped = real(name), seasim.load(shared(REAL[name][0]).with_suffix(".ss"))
    seasim.save(seasim.fit(hydro, band=(0, 2.5), estimate_added_mass_inf=False), tmp_path / "a.ss")
    ours = in_hydrodyns_sense(tmp_path / "a.ss")[1]
    assert measured_error(shipped, hydro, 2.5) < 0.15
    assert measured_error(ours, hydro, 2.5) <= measured_error(shipped, hydro, 2.5) / 3
    assert seasim.certify(ours).passive


def test_the_shipped_excitation_file_opens():
    model = seasim.load(shared(REAL["volturnus"][0]).with_suffix(".ssexctn"))
    assert (model.states, model.heading, model.time_offset) == (38, 0, 12)
    heave = real("volturnus").excitation[4, 18, 2]
    assert model.excitation(0.25)[0, 2] == pytest.approx(heave, rel=0.3)


def test_excitation_comes_back(tmp_path):
    model = seasim.fit_excitation(example("buoy"), 30.0, states=6)
    seasim.save(model, tmp_path / "a.ssexctn")
    assert np.array_equal(
        seasim.load(tmp_path / "a.ssexctn").excitation(1.0), model.excitation(1.0)
    )
