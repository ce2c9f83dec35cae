import numpy as np
import pytest
from scipy.linalg import block_diag

import seasim
from seasim.simulation import ENGINES
from tests.support import example, harmonic, model_of, real, relative_rms, shared


def pair(**options):
    return seasim.Vessel(example("converter"), radiation=model_of("converter"), **options)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("kind", ["slider", "hinge", "fixed"])
def test_joints_against_the_frequency_domain(kind, engine):
    hydro, k = example("converter"), 11
    damping = 0.2 * np.diag(hydro.mass)
    joint = seasim.Joint(
        kind, ["buoy", "sphere"], point=(0, 0, -5), axis=(0, 1, 0) if kind == "hinge" else (0, 0, 1)
    )
    vessel = pair(joints=[joint], locked=["yaw"], extra_damping=damping)
    w = hydro.omega[k]
    run = seasim.simulate(
        vessel, seasim.RegularWave(1, 2 * np.pi / w, 30), 300, 0.02, engine=engine
    )
    shared_motions = np.vstack([np.eye(6)[:, :5]] * 2)
    own = {"slider": [0, 0, 1, 0, 0, 0], "hinge": [5, 0, 0, 0, 1, 0], "fixed": None}[kind]
    T = shared_motions if own is None else np.column_stack([shared_motions, [0] * 6 + own])
    dynamic = (
        -(w**2) * (hydro.mass + hydro.added_mass[k])
        + 1j * w * (hydro.damping[k] + np.diag(damping))
        + hydro.stiffness
    )
    expected = T @ np.linalg.solve(T.T @ dynamic @ T, T.T @ hydro.excitation[k, 2])
    assert (
        np.abs(harmonic(run, 2 * np.pi / w, 200) - expected).max() < 0.015 * np.abs(expected).max()
    )
    assert not run.position[:, [5, 11]].any()
    assert vessel.state_space().states == 2 * T.shape[1] + model_of("converter").states


def test_what_a_joint_forbids_is_refused():
    vessel = pair(joints=[seasim.Joint("fixed", [1, 2])])
    with pytest.raises(seasim.InputError, match="breaks a joint"):
        seasim.simulate(vessel, None, 10, initial_position=np.eye(12)[2])
    with pytest.raises(seasim.InputError, match="Did you mean 'sphere'"):
        pair(joints=[seasim.Joint("fixed", ["buoy", "spere"])])


@pytest.mark.parametrize("engine", ENGINES)
def test_rm3_decay_against_wec_sim(engine):
    table = np.loadtxt(shared("reference/rm3-heave-decay.txt"), skiprows=1)
    mass = block_diag(
        seasim.mass_matrix(725_834, inertia=(20_907_301, 21_306_091, 37_085_481)),
        seasim.mass_matrix(886_691, inertia=(94_419_615, 94_407_091, 28_542_225)),
    )
    vessel = seasim.Vessel(real("rm3"), mass, joints=[seasim.Joint("slider", [1, 2])])
    run = seasim.simulate(
        vessel, None, table[-1, 0], 0.02, engine=engine, initial_position=0.1 * np.eye(12)[2]
    )
    found = np.column_stack([np.interp(table[:, 0], run.time, run.position[:, k]) for k in (2, 8)])
    expected = table[:, 1:] + [0.72, 21.29]
    together = relative_rms(found.ravel(), expected.ravel())
    print(f"{engine}: float and spar {relative_rms(found, expected)}, together {together}")
    assert max(relative_rms(found, expected)[0], together) <= 0.03
