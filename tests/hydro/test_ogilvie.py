import numpy as np
import pytest

from seasim.hydro.ogilvie import retardation_kernel
from tests.support import real, toy


def exact_kernel(t, damping):
    root = np.sqrt(1 - damping**2 / 4)
    return np.exp(-damping * t / 2) * (np.cos(root * t) - damping / 2 / root * np.sin(root * t))


def test_kernel_and_limit_match_the_closed_form():
    kernel = retardation_kernel(toy(stated=False), dt=0.01)
    assert np.abs(kernel.values[:, 0, 0] - exact_kernel(kernel.time, 0.8)).max() < 0.006
    assert kernel.added_mass_inf[0, 0] == pytest.approx(2.0, abs=1e-3)


def test_memory_follows_the_decay_and_has_no_echo():
    omega = np.arange(1, 51) * 0.1
    light = retardation_kernel(toy(omega, damping=0.3), dt=0.05)
    assert light.time[-1] > 2 * retardation_kernel(toy(omega), dt=0.05).time[-1]
    long = retardation_kernel(toy(omega, damping=0.3), dt=0.05, memory=150)
    # A plain sum over these samples would repeat K(0) = 1 at 2π/0.1 = 63 s.
    assert np.abs(long.values[long.time > 45]).max() < 0.005


def test_a_steady_drift_meets_no_force_however_short_the_memory():
    values = retardation_kernel(toy(), dt=0.05, memory=6).values[:, 0, 0]
    assert values.sum() - values[0] / 2 == pytest.approx(0, abs=1e-12)


def test_limit_against_wamit():
    hydro = real("spar")
    estimate = np.diag(retardation_kernel(hydro).added_mass_inf)[:5]
    assert estimate == pytest.approx(np.diag(hydro.added_mass_inf)[:5], rel=1e-3)
