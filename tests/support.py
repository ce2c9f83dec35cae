"""Inputs with known answers, and measures written apart from the product's own."""

from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import seasim
from seasim.errors import collected_warnings

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared" / "data"
REAL = {
    "tanker": ("wamit/tanker/tanker.1", 1025, 9.80665),
    "fpso": ("wamit/fpso/fpso.1", 1025, 9.81),
    "semisub": ("wamit/semisub/semisub.1", 1025, 9.81),
    "sphere": ("wamit/sphere/sphere.1", 1000, 9.81),
    "rm3": ("wamit/rm3/rm3.1", 1000, 9.81),
    "spar": ("openfast/spar/spar.1", 1025, 9.80665),
    "barge": ("openfast/barge/barge.1", 1025, 9.80665),
    "volturnus": ("openfast/volturnus/IEA-15-240-RWT-UMaineSemi.1", 1025, 9.80665),
    "moonpool": ("hams/moonpool/Output/Wamit_format/Buoy.1", 1025, 9.80665),
}
OMEGA = np.arange(1, 101) * 0.05


def shared(name):
    if not (SHARED / name).exists():
        pytest.skip(f"the real solver output {name} is not beside the checkout")
    return SHARED / name


@cache
def real(name):
    path, rho, g = REAL[name]
    return seasim.read(shared(path), rho=rho, g=g)


@cache
def real_vessel(name):
    return seasim.Vessel(real(name))


@cache
def example(name):
    return seasim.read(ROOT / "scenarios" / "data" / f"{name}.nc")


@cache
def ship():
    return vessel_of("ship", extra_damping=[0, 0, 0, 3e7, 0, 0])


def toy_response(omega, damping=0.8):
    s = 1j * np.asarray(omega)
    return s / (s**2 + damping * s + 1)


def from_response(omega, response, added_mass_inf, stated=True, **more):
    """Data whose K(iω) is exactly `response`, (nf,) or (nf, n, n)."""
    response = response[:, None, None] if response.ndim == 1 else response
    limit = np.atleast_2d(added_mass_inf)
    return seasim.HydroData(
        omega=omega,
        added_mass=limit + response.imag / omega[:, None, None],
        damping=response.real,
        added_mass_inf=limit if stated else None,
        **more,
    )


def toy(omega=OMEGA, damping=0.8, stated=True):
    """K = s/(s² + 0.8 s + 1), A∞ = 2, C = 3, and a wave force of 2 + i at every frequency."""
    force = np.full((omega.size, 1, 1), 2 + 1j)
    response = toy_response(omega, damping)
    return from_response(
        omega, response, 2.0, stated, stiffness=3.0, headings=[0], excitation=force
    )


def toy_model(damping=0.8):
    return seasim.RadiationModel([[0, 1], [-1, -damping]], [[0], [1]], [[0, 1]], 2.0)


def toy_vessel(**options):
    return seasim.Vessel(toy(), mass=1.0, radiation=toy_model(), **options)


def toy_rao(omega):
    return (2 + 1j) / (3 - 3 * omega**2 + 1j * omega * toy_response(omega))


def random_passive(rng, n, oscillators):
    """A, B, C of a symmetric passive model with poles between 0.4 and 2.5 rad/s."""
    stiffness = np.diag(np.sort(rng.uniform(0.4, 2.5, oscillators)))
    mixing = 0.2 * rng.normal(size=(oscillators, oscillators))
    damping = mixing @ mixing.T + np.diag(rng.uniform(0.3, 0.9, oscillators))
    A = np.block([[0 * stiffness, stiffness], [-stiffness, -damping]])
    B = np.vstack([np.zeros((oscillators, n)), rng.normal(size=(oscillators, n))])
    return A, B, B.T


def response_of(model, omega):
    identity = np.eye(len(model.A))
    return np.array(
        [model.C @ np.linalg.solve(1j * w * identity - model.A, model.B) for w in omega]
    )


def measured_error(model, hydro, top):
    """The documented error measure, by a plain route."""
    inside = hydro.omega <= top * (1 + 1e-5)
    w = hydro.omega[inside, None, None]
    data = hydro.damping[inside] + 1j * w * (hydro.added_mass[inside] - hydro.added_mass_inf)
    data = (data + data.swapaxes(1, 2)) / 2
    fitted = response_of(model, w.ravel())
    if getattr(model, "added_mass_inf", None) is not None:
        shift = model.added_mass_inf - hydro.added_mass_inf
        fitted += 1j * w * (shift + shift.T) / 2
    peak = np.abs(data).max(axis=0).diagonal()
    turns = np.arange(peak.size) % 6 >= 3
    largest = np.where(turns, peak[turns].max(initial=0), peak[~turns].max())
    weight = np.where(peak >= 1e-8 * largest, 1 / np.sqrt(peak + 1e-300), 0)
    weight = np.outer(weight, weight)
    return np.linalg.norm((fitted - data) * weight) / np.linalg.norm(data * weight)


def hidden_resonances(model, omega):
    """The poles narrower than a quarter of the sample spacing around them."""
    poles = np.linalg.eigvals(model.A)
    spacing = np.interp(np.abs(poles.imag), omega, np.gradient(omega))
    return poles[-poles.real < 0.249 * spacing]


def harmonic(result, period, start):
    """The complex amplitude of each position after `start` seconds, less any drift."""
    t = result.time[result.time >= start]
    phase = 2 * np.pi * t / period
    basis = np.column_stack([np.cos(phase), -np.sin(phase), np.ones_like(t), t])
    parts = np.linalg.lstsq(basis, result.position[result.time >= start])[0]
    return parts[0] + 1j * parts[1]


def relative_rms(found, expected):
    return np.linalg.norm(found - expected, axis=0) / np.linalg.norm(expected, axis=0)


def write_wamit(root, hydro, rho=1025.0, g=9.80665, length=1.0, limits=True):
    """Write `.1`, `.3` and `.hst` from WAMIT's definitions, one number at a time."""
    modes, turns = range(hydro.n), np.arange(hydro.n) % 6 >= 3
    pairs = [(i, j, int(turns[i]) + int(turns[j])) for i in modes for j in modes]
    radiation, forces = [], []
    for period, block in ((-1, hydro.added_mass[0]), (0, hydro.added_mass_inf)) if limits else ():
        for i, j, r in pairs:
            radiation.append(
                f"{period:14.6E}{i + 1:6}{j + 1:6}{block[i, j] / rho / length ** (3 + r):14.6E}"
            )
    for k, w in enumerate(hydro.omega):
        for i, j, r in pairs:
            unit = rho * length ** (3 + r)
            a, b = hydro.added_mass[k, i, j] / unit, hydro.damping[k, i, j] / unit / w
            radiation.append(f"{2 * np.pi / w:14.6E}{i + 1:6}{j + 1:6}{a:14.6E}{b:14.6E}")
        for h, heading in enumerate(hydro.headings):
            for i in modes:
                x = hydro.excitation[k, h, i] / (rho * g * length ** (2 + turns[i]))
                values = "".join(
                    f"{v:14.6E}" for v in (abs(x), np.angle(x, deg=True), x.real, x.imag)
                )
                forces.append(f"{2 * np.pi / w:14.6E}{heading:14.6E}{i + 1:6}{values}")
    restoring = [
        f"{i + 1:6}{j + 1:6}{hydro.stiffness[i, j] / (rho * g * length ** (2 + r)):14.6E}"
        for i, j, r in pairs
    ]
    for suffix, lines in (".1", radiation), (".3", forces), (".hst", restoring):
        root.with_suffix(suffix).write_text("\n".join(lines) + "\n")
    return root.with_suffix(".1")


def assert_same_data(found, expected, rtol=1e-5):
    for name in "omega", "added_mass", "damping", "added_mass_inf", "stiffness", "excitation":
        a, b = getattr(found, name), getattr(expected, name)
        np.testing.assert_allclose(a, b, rtol=rtol, atol=1e-9 * np.abs(b).max(), err_msg=name)


def container_ship():
    """K33 of Perez and Fossen (2008), sampled from 0.02 to 3 rad/s."""
    omega = np.linspace(0.02, 3, 150)
    s = 1j * omega
    return from_response(omega, 3.124e7 * s / (s**2 + 0.6258 * s + 0.2088), 1.04e8)


def read_as_hydrodyn(path, header_lines):
    """The numbers of the header, and A, B, C, by counting lines as HydroDyn does."""
    lines = path.read_text().split("\n")
    assert lines.pop() == ""
    assert all(line.strip() for line in lines)
    rows = [[float(word) for word in line.split("%")[0].split()] for line in lines[1:]]
    head, rows = rows[: header_lines - 1], rows[header_lines - 1 :]
    n = int(head[-2][0])
    assert sum(head[-1]) == n
    assert len(rows) == 2 * n + len(head[-1])
    matrices = map(np.array, (rows[:n], rows[n : 2 * n], rows[2 * n :]))
    return head, SimpleNamespace(**dict(zip("ABC", matrices, strict=True)))


@cache
def model_of(name):
    return seasim.fit(example(name))


def vessel_of(name, hydro=None, **options):
    """An example's vessel on a fit that is made once. `hydro` may change all but its radiation."""
    return seasim.Vessel(hydro or example(name), radiation=model_of(name), **options)


def warned(call):
    """What `call` returns, and its warnings as one text."""
    with collected_warnings() as messages:
        return call(), "\n".join(messages)
