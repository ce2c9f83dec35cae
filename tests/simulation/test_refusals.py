from dataclasses import replace

import numpy as np
import pytest

import seasim
from seasim.hydro.rigid_body import weight_stiffness
from seasim.simulation import ENGINES
from tests.support import example, real, ship, toy, toy_model, toy_vessel


@pytest.mark.parametrize(
    ("mass", "message"),
    [
        ([1, 1, -1, 1, 1, 1], "-1 in heave"),
        ([1, 1, 1, 0, 1, 1], "0 in roll"),
        (np.ones((6, 6)), "positive definite"),
        (np.eye(6) + np.eye(6, k=4) / 2, "symmetric"),
        (5.0, "shape"),
    ],
)
def test_bad_mass(mass, message):
    with pytest.raises(seasim.InputError, match=message):
        seasim.Vessel(example("ship"), mass)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"duration": 0}, "duration"),
        ({"dt": -1}, "dt"),
        ({"dt": 99}, "longer than duration"),
        ({"dt": 1e-9}, "8 GB"),
        ({"engine": "statespace"}, "Did you mean 'state-space'"),
        ({"initial_position": [1, 2]}, "shape"),
        ({"sea": seasim.RegularWave(1, 1.0)}, "outside"),
        ({"sea": seasim.RegularWave(1, 500.0)}, "outside"),
        ({"sea": seasim.Jonswap(1, 1.5)}, "% of the energy"),
        ({"sea": seasim.Jonswap(1, 8, heading=90)}, "heading"),
        ({"sea": "storm"}, "sea must be"),
    ],
)
def test_bad_run(options, message):
    with pytest.raises(seasim.InputError, match=message):
        seasim.simulate(toy_vessel(), **{"duration": 50, "dt": 0.1} | options)


def test_doubtful_runs_warn():
    with pytest.warns(seasim.SeasimWarning, match="exert no force"):
        seasim.simulate(toy_vessel(), seasim.Jonswap(1, 2.5), 50)
    with pytest.warns(seasim.SeasimWarning, match="coarse"):
        seasim.simulate(toy_vessel(), None, 50, 1.0, engine="convolution")
    active = replace(toy_model(), C=[[-0.05, 1]])
    with pytest.warns(seasim.SeasimWarning, match="active from 0"):
        seasim.simulate(seasim.Vessel(toy(), 1, radiation=active), None, 50)


def test_missing_weight_is_explained_and_a_setting_adds_it():
    buoy = example("buoy")
    hydro = replace(buoy, stiffness=buoy.stiffness - weight_stiffness(buoy.mass, buoy.g))
    with pytest.raises(
        seasim.InputError, match=r"statically unstable in roll and pitch.*add_weight"
    ):
        seasim.simulate(seasim.Vessel(hydro), None, 10)
    # GM = KB + BM − KG for a 2.5 m cylinder, 1.5 m deep, on a hemisphere.
    volume = np.pi * 2.5**2 * (1.5 + 2 / 3 * 2.5)
    metacentric_height = -1.638 + np.pi * 2.5**4 / 4 / volume + 2.2
    roll = seasim.Vessel(hydro, add_weight=True).stiffness[3, 3]
    assert roll == pytest.approx(1025 * 9.81 * volume * metacentric_height, rel=0.01)


def test_openfast_spar_needs_its_weight():
    mass = seasim.mass_matrix(8.066e6, centre_of_gravity=(0, 0, -78), radii_of_gyration=(48, 48, 5))
    with pytest.raises(seasim.InputError, match="statically unstable in roll and pitch"):
        seasim.simulate(seasim.Vessel(real("spar"), mass), None, 10)
    upright = seasim.Vessel(real("spar"), mass, add_weight=True)
    run = seasim.simulate(upright, None, 600, initial_position=[0, 0, 0, 0, 0.1, 0])
    assert np.abs(run.position[:, 4]).max() <= 0.1


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("duration", [200, 20_000])
def test_a_diverging_run_is_never_returned(engine, duration):
    with pytest.raises(seasim.DivergenceError, match="dof1"):
        seasim.simulate(
            toy_vessel(extra_damping=-2.0), None, duration, 0.1, engine=engine, initial_position=1
        )


def test_the_files_external_damping_goes_with_their_mass():
    hydro, model = replace(example("ship"), extra_damping=np.ones(6)), ship().radiation
    assert seasim.Vessel(hydro, radiation=model).extra_damping.trace() == 6
    with pytest.warns(seasim.SeasimWarning, match="extra_damping"):
        assert not seasim.Vessel(hydro, hydro.mass, radiation=model).extra_damping.any()


def test_a_vessel_cannot_change_and_needs_a_model_of_its_size():
    with pytest.raises(AttributeError):
        ship().mass = np.eye(6)
    with pytest.raises(seasim.InputError, match="1 degrees of freedom"):
        seasim.Vessel(example("ship"), radiation=toy_model())


def test_settings_that_would_silently_spoil_a_run_warn():
    with pytest.warns(seasim.SeasimWarning, match="cuts the kernel off"):
        seasim.simulate(toy_vessel(), None, 50, 0.1, engine="convolution", memory=2)
    with pytest.warns(seasim.SeasimWarning, match="64 s to ramp in"):
        seasim.simulate(toy_vessel(), seasim.Jonswap(1, 8), 30)
    with pytest.warns(seasim.SeasimWarning, match="other data"):
        seasim.Vessel(toy(), 1, radiation=replace(toy_model(), C=[[0, 0.01]]))
    with pytest.warns(seasim.SeasimWarning, match="twice"):
        seasim.Vessel(example("ship"), radiation=ship().radiation, add_weight=True)
