import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seasim
from tests.support import toy_rao, toy_vessel


@given(st.integers(0, 999), st.sampled_from([1, 5, 400]))
def test_the_elevation_is_their_sum_from_the_start(seed, count):
    omega, amplitude, phase = (
        np.random.default_rng(seed).uniform([0.3, 0, 0], [2, 0.01, 360], (count, 3)).T
    )
    sea = pickle.loads(pickle.dumps(seasim.WaveComponents(omega, amplitude, phase=phase)))
    result = seasim.simulate(toy_vessel(), sea, 300, 0.25)
    waves = amplitude * np.exp(1j * (np.outer(result.time, omega) + np.radians(phase)))
    size = np.linalg.norm(amplitude)
    np.testing.assert_allclose(result.elevation, waves.sum(axis=1).real, atol=1e-3 * size)
    late = (waves[-100:] @ toy_rao(omega)).real
    np.testing.assert_allclose(result.position[-100:, 0], late, atol=2e-3 * size)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(([0, 1], 1), "above zero"), (([1, 2], [1, 2, 3]), "amplitude"), (([1, 2], [1, -1]), "sign")],
)
def test_bad_components_are_refused(arguments, message):
    with pytest.raises(seasim.InputError, match=message):
        seasim.WaveComponents(*arguments)


@pytest.mark.parametrize(
    "first",
    [
        "omega amp heading phase",
        "f(Hz) height heading phase",
        "period(s) height heading phase",
        "omega(rad/s) height heading(rad) phase(rad)",
        "omega height phase heading",
        "O.6 4 0 30",
        "1 2 0",
    ],
)
def test_a_file_in_another_layout_is_refused(tmp_path, first):
    (tmp_path / "a.Comp").write_text(f"{first}\n1 2 0 0\n")
    with pytest.raises(seasim.InputError, match=r"a\.Comp, line \d"):
        seasim.read_wave_components(tmp_path / "a.Comp")


def test_titles_and_remarks_are_passed_over(tmp_path):
    text = "20 Hz test\nomega(rad/s) height(m) heading(deg) phase(deg)\n1 2 3 4 ! one\n! end\n"
    (tmp_path / "a.Comp").write_text(text)
    sea = seasim.read_wave_components(tmp_path / "a.Comp")
    assert [*sea.omega, *sea.amplitude, sea.heading, *sea.phase] == [1, 1, 3, 4]
