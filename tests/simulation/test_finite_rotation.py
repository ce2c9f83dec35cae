"""Euler's equations, against the balance of momentum in the fixed axes."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

import seasim
from seasim.scenario.case import load_case
from tests.simulation.test_laws import gap
from tests.support import ROOT

# A spar, whose tilt gives it several times its own inertia in yaw.
MASS, CENTRE, INERTIA = 8e6, np.array([0.3, 0, -70]), np.diag([2.3e10, 2.2e10, 2e8])
ADDED = np.diag([8e6, 8e6, 2e5, 3.8e10, 3.8e10, 0])
ADDED[0, 4] = ADDED[4, 0] = -4.8e8
ADDED[1, 3] = ADDED[3, 1] = 4.8e8
SPRINGS, RIGHTING = np.array([4e4, 4e4, 0, 0, 0, 1e8]), np.array([0, 0, 3e5, 1.3e9, 1.3e9, 0])


def spar(*forces, **options):
    hydro = seasim.HydroData(np.arange(1, 9) / 4, [ADDED] * 8, np.zeros((8, 6, 6)), ADDED)
    mass = seasim.mass_matrix(MASS, centre_of_gravity=CENTRE, inertia=INERTIA)
    return seasim.Vessel(
        hydro, mass, stiffness=RIGHTING, extra_stiffness=SPRINGS, forces=forces, **options
    )


def exact(time, start):
    """The state is the position, and then the velocity and the angular velocity."""

    def rates(t, state):
        position, spin = state[:6], state[9:]
        turn = Rotation.from_euler("xyz", position[3:]).as_matrix()
        level = Rotation.from_euler("z", position[5]).as_matrix()
        hinges = np.column_stack([turn[:, 0], level[:, 1], [0, 0, 1]])
        arm, inertia = turn @ CENTRE, turn @ INERTIA @ turn.T
        load = -(SPRINGS + RIGHTING) * position
        load[3:] = level @ [*load[3:5], 0] + np.linalg.solve(hinges.T, [0, 0, load[5]])
        inward = MASS * np.cross(spin, np.cross(spin, arm))
        load -= [*inward, *(np.cross(arm, inward) + np.cross(spin, inertia @ spin))]
        mass = seasim.mass_matrix(MASS, centre_of_gravity=arm, inertia=inertia) + ADDED
        return [*state[6:9], *np.linalg.solve(hinges, spin), *np.linalg.solve(mass, load)]

    span = time[[0, -1]]
    return solve_ivp(rates, span, [*start, *np.zeros(6)], t_eval=time, rtol=1e-8, atol=1e-9).y[:6].T


@pytest.mark.parametrize("engine", ["state-space", "convolution"])
def test_a_spar_that_is_tilted_and_turned(engine):
    start, weights = np.array([5, -3, 1, 0.08, 0.15, 0.2]), [1, 1, 1, 70, 70, 70]
    expected, errors = exact(np.arange(0, 80.1, 0.2), start), []
    for dt in 0.2, 0.1, 0.025:
        options = {"initial_position": start, "output_step": 0.2, "engine": engine}
        run = seasim.simulate(spar(seasim.FiniteRotation()), None, 80, dt, **options)
        errors.append(gap(run.position, expected, weights))
    assert errors[0] < 0.03 and errors[1] < errors[0] / 3.5 and errors[2] < 1e-3
    assert gap(seasim.simulate(spar(), None, 80, 0.2, **options).position, expected, weights) > 1


def test_what_it_does_not_suit_is_refused():
    with pytest.raises(seasim.InputError, match="large_yaw turns the inertia itself"):
        spar(seasim.FiniteRotation(), large_yaw=True)


def test_it_converges_quickly_under_forces_that_the_step_cannot_foresee():
    case = load_case(ROOT / "scenarios/turbine.toml")
    coarse, fine = (
        seasim.simulate(case.vessel, case.sea, 150, dt, output_step=0.5).position[:, 5]
        for dt in (0.05, 0.0125)
    )
    assert gap(coarse, fine) < 0.03
