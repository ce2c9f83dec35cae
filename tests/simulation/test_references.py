"""Against other programs' results: WAMIT, HydroDyn, and the codes of IEA OES Task 10."""

import numpy as np
import pytest
from scipy import signal

import seasim
from seasim.hydro.ogilvie import retardation_kernel, trapezoid_weights
from seasim.simulation import ENGINES
from seasim.simulation.water.loading import Loading
from tests.support import harmonic, real, real_vessel, relative_rms, shared


@pytest.mark.parametrize(
    ("engine", "dt"), [("state-space", 0.05), ("state-space", 0.5), ("convolution", 0.05)]
)
def test_tanker_raos_match_wamit(engine, dt):
    rows = np.loadtxt(shared("wamit/tanker/tanker.4"))
    periods, wamit = rows[::114, 0], (rows[:, 5] + 1j * rows[:, 6]).reshape(-1, 19, 6)
    waves = np.flatnonzero((periods >= 4.5) & (periods <= 20))
    errors = []
    for heading in 0, 30, 60, 90, 120, 150, 180:
        seas = [seasim.RegularWave(1, periods[k], heading) for k in waves]
        runs = [seasim.simulate(real_vessel("tanker"), sea, 600, dt, engine=engine) for sea in seas]
        found = [harmonic(run, sea.period, 400) for run, sea in zip(runs, seas, strict=True)]
        expected = wamit[waves, heading // 10]
        errors.append(np.abs(found - expected).max(axis=0))
        if heading % 90:  # every motion is excited, so each can answer to its own peak here
            assert np.all(errors[-1] <= 0.02 * np.abs(expected).max(axis=0))
    errors = np.max(errors, axis=0) / np.abs(wamit[waves]).max(axis=(0, 1))
    print(f"{engine}, dt = {dt}: RAO errors {np.round(100 * errors, 2)} %")
    assert errors.max() <= 0.02


def test_tanker_engines_agree_for_three_hours():
    sea = seasim.Jonswap(4, 10, heading=150, seed=1)
    runs = [seasim.simulate(real_vessel("tanker"), sea, 10800, 0.05, engine=e) for e in ENGINES]
    free = np.array([1, 1, 0, 0, 0, 1], dtype=bool)
    errors = relative_rms(*(np.where(free, run.velocity, run.position) for run in runs))
    print(f"engines differ by {np.round(100 * errors, 2)} %")
    assert errors.max() <= 0.02


@pytest.mark.parametrize("engine", ENGINES)
def test_sphere_decay(engine):
    table = np.genfromtxt(shared("reference/sphere-heave-decay.txt"), skip_header=1)
    vessel = seasim.Vessel(real("sphere"), [261_800] * 3 + [2e6] * 3)
    run = seasim.simulate(
        vessel, None, 40, 0.01, engine=engine, initial_position=[0, 0, 1, 0, 0, 0]
    )
    gaps = np.abs(np.interp(table[:, 0], run.time, run.position[:, 2]) - table[:, [2, 5]].T).max(1)
    print(f"{engine}: {gaps.round(3)} m from InWave and WavEC")
    assert gaps.max() <= 0.04


def test_tanker_memory_force():
    table = np.loadtxt(shared("reference/tanker-memory-force.csv"), delimiter=",", skiprows=1)
    dt = 0.02
    t = dt * np.arange(10 * (len(table) - 1) + 1)[:, None]
    j = np.arange(1, 7)
    velocity = sum(np.sin(w * t + 0.7 * j * k) for k, w in enumerate((0.3, 0.55, 0.8, 1.2), 1))
    velocity *= np.where(j <= 3, 0.25, 0.005) * np.sin(np.pi / 2 * np.minimum(t / 30, 1)) ** 2
    np.testing.assert_allclose(velocity[::10], table[:, 1:7], atol=1e-7)
    model = real_vessel("tanker").radiation
    fitted = signal.lsim((model.A, model.B, model.C, np.zeros((6, 6))), velocity, t[:, 0])[1]
    kernel = retardation_kernel(real("tanker"), dt=dt).values
    taps = dt * kernel * trapezoid_weights(len(kernel))[:, None, None]
    direct = signal.fftconvolve(taps, velocity[:, None, :], axes=0).sum(axis=2)[: len(t)]
    for name, force in ("model", fitted), ("kernel", direct):
        errors = relative_rms(-force[::10], table[:, 7:])
        print(f"memory force of the {name}: {np.round(100 * errors, 2)} %")
        assert errors.max() <= 0.02


def test_tanker_wave_force():
    table = np.loadtxt(shared("reference/tanker-wave-force.csv"), delimiter=",", skiprows=1)
    loading = Loading(real("tanker"), seasim.RegularWave(1, 10.44, 30, ramp=0), table[-1, 0])
    found = np.hstack([r.sample(0.05, 0, len(table)) for r in (loading.elevation, loading.force())])
    errors = relative_rms(found, table[:, 1:])
    print(f"elevation and wave force: {np.round(100 * errors, 4)} %")
    assert errors.max() <= 0.02
