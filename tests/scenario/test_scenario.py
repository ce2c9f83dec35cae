import numpy as np
import pytest

import seasim
from seasim.scenario.case import load_case
from tests.support import OMEGA, example, from_response, toy_response, write_wamit

BUOY = '[hydro]\nfile = "data/buoy.nc"\n'


def test_tables_reach_the_vessel_and_the_sea(scenario):
    case = load_case(
        scenario(
            BUOY
            + """
            [vessel]
            radii_of_gyration = [2, 2, 3]
            extra_damping = { roll = 5 }
            extra_stiffness = [1, 2, 0, 0, 0, 3]
            [radiation]
            states = 8
            band = [0, 4]
            [sea]
            type = "pierson-moskowitz"
            hs = 1
            tp = 6
            seed = 4
            [simulation]
            initial_position = { pitch = 90 }
            """
        )
    )
    mass = example("buoy").mass[0, 0]
    assert np.diag(case.vessel.mass) / mass == pytest.approx([1, 1, 1, 8.84, 8.84, 9])
    assert (case.vessel.extra_damping[3, 3], case.vessel.extra_stiffness[5, 5]) == (5, 3)
    assert (case.vessel.radiation.states, case.vessel.band) == (8, (0, 4))
    assert case.sea == seasim.PiersonMoskowitz(1, 6, seed=4)
    assert case.initial_position[4] == pytest.approx(np.pi / 2)


def test_two_bodies(scenario, tmp_path):
    response, ones = toy_response(OMEGA)[:, None, None] * np.eye(12), np.ones((OMEGA.size, 1, 12))
    pair = from_response(
        OMEGA, response, np.eye(12), stiffness=np.eye(12), headings=[0], excitation=ones
    )
    write_wamit(tmp_path / "pair", pair)
    body = "[[vessel.bodies]]\nmass = {}\ninertia = [4, 5, 6]\n"
    head = '[hydro]\nfile = "pair.1"\n[vessel]\nextra_damping = { body2.heave = 9 }\n'
    vessel = load_case(scenario(head + body.format(1) + body.format(2))).vessel
    assert np.diag(vessel.mass).tolist() == [1, 1, 1, 4, 5, 6, 2, 2, 2, 4, 5, 6]
    assert vessel.extra_damping[8, 8] == 9
    with pytest.raises(seasim.InputError, match="2 bodies, but the mass of 1"):
        load_case(scenario(head + body.format(1)))


def test_a_saved_model_is_used_as_it_is(scenario, tmp_path):
    model = seasim.fit(example("buoy"), states=10)
    seasim.save(model, tmp_path / "m.h5")
    case = load_case(scenario(BUOY + '[radiation]\nfile = "m.h5"\n'))
    assert np.array_equal(case.vessel.radiation.A, model.A)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[simulation]\nduraton = 5",
            "line 4: unknown key 'simulation.duraton'. Did you mean 'duration'",
        ),
        ("[simulaton]\ndt = 5", "line 3: unknown key 'simulaton'. Did you mean 'simulation'"),
        ("dt = 5", r"belongs under \[simulation\]"),
        ("[[vessel.bodies]]\nmas = 1", "Did you mean 'mass'"),
        ("[simulation]\ndt = nan", "line 4: 'simulation.dt' is nan"),
        ('[simulation]\ndt = "0.1"', "valid number"),
        ("[simulation]\ndt = 0,1", "line 4.*decimal point"),
        ('[radiation]\nfile = "C:\\Users\\m.h5"', "forward slashes"),
        ('[radiation]\nfile = "m.h5"\ntol = 0.1', "'tol' does not apply"),
        ("[sea]\nhs = 1", "'sea.type' is missing"),
        ('[sea]\ntype = "jonswap"\nhs = 1', "'tp' is missing"),
        ('[sea]\ntype = "regular"\nhs = 1', "'hs' does not apply"),
        ("[vessel]\nextra_damping = { rol = 1 }", "Did you mean 'roll'"),
        ("[vessel]\nextra_damping = { roll = nan }", "extra_damping.roll must be a finite"),
        ("[vessel]\nextra_damping = [1, 2]", "shape"),
        ("[vessel]\nmass = 5e4", "radii_of_gyration or inertia"),
    ],
)
def test_mistakes_name_the_file_the_key_and_the_remedy(scenario, text, message):
    with pytest.raises(seasim.InputError, match=f"case.toml.*{message}"):
        load_case(scenario(BUOY + text))


def test_loads_records_and_own_functions_from_files(scenario, tmp_path):
    (tmp_path / "push.csv").write_text("time,heave\n0,0\n50,1e4\n")
    (tmp_path / "eta.txt").write_text("".join(f"{t / 2} {np.sin(t / 2)}\n" for t in range(200)))
    (tmp_path / "own.py").write_text("def spring(t, q, v):\n    return -1e3 * q\n")
    text = '[[loads]]\nfile = "push.csv"\ndofs = ["heave"]\n'
    text += '[[custom]]\nfile = "own.py"\nfunction = "spring"\n'
    case = load_case(scenario(BUOY + text + '[sea]\ntype = "record"\nfile = "eta.txt"'))
    run = seasim.simulate(case.vessel, case.sea, 50, 0.05, record_forces=True)
    assert run.forces["series"][-1].tolist() == [0, 0, 1e4, 0, 0, 0]
    assert run.forces["spring"] == pytest.approx(-1e3 * run.position)
    assert run.elevation[-1] == pytest.approx(np.sin(50), abs=0.01)


def pitch_stiffness(scenario, text):
    return load_case(scenario(BUOY + text)).vessel.stiffness[4, 4]


def test_a_new_centre_of_gravity_changes_the_hydrostatics(scenario):
    buoy = example("buoy")
    body = "[vessel]\nradii_of_gyration = [2, 2, 2]\ncentre_of_gravity = [0, 0, {}]"
    expected = buoy.stiffness[4, 4] - 0.5 * buoy.mass[0, 0] * 9.81
    assert pitch_stiffness(scenario, body.format(-1.7)) == pytest.approx(expected)
    moved = pitch_stiffness(scenario, "move_reference = [0, 0, -1]\n" + body.format(-0.7))
    assert moved == pytest.approx(expected)


def test_a_matrix_by_name_keeps_the_files_other_terms(scenario):
    assert (
        pitch_stiffness(scenario, "[vessel]\nstiffness = { roll = 5e5 }")
        == example("buoy").stiffness[4, 4]
    )
