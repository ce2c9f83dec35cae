"""Heaving point absorbers in deep water, whose coupling is known exactly."""

import numpy as np
from scipy import special

import seasim

G = 9.81


def exact_array(count, omega=None, seed=0):
    """B_ij = b·ω³·exp(−10k)·J₀(k·d_ij), about 30 m apart, with A from Kramers and Kronig."""
    omega = np.linspace(0.025, 3.0, 120) if omega is None else omega
    side = int(np.ceil(np.sqrt(count)))
    places = 30.0 * np.column_stack(np.divmod(np.arange(count), side))
    places += np.random.default_rng(seed).uniform(-3, 3, places.shape)
    distance = np.linalg.norm(places[:, None] - places, axis=2)

    def damping(w):
        k = w[:, None, None] ** 2 / G
        return 1e5 * w[:, None, None] ** 3 * np.exp(-10 * k) * special.j0(k * distance)

    # The principal value, with the singular part taken out and integrated exactly.
    step, end = 0.002, 6.0
    fine = np.arange(step / 2, end, step) + 1e-7
    weights = step / (fine**2 - omega[:, None] ** 2)
    exact = np.log((end - omega) / (end + omega)) / (2 * omega)
    memory = np.tensordot(weights, damping(fine), 1)
    memory += damping(omega) * (exact - weights.sum(axis=1))[:, None, None]
    limit, k = 2e5 * np.eye(count), omega[:, None] ** 2 / G
    force = np.sqrt(2 * 1025 * G**3 * 1e5) * np.exp(-5 * k - 1j * k * places[:, 0])
    return seasim.HydroData(
        omega,
        limit + 2 / np.pi * memory,
        damping(omega),
        limit,
        mass=4e5 * np.eye(count),
        stiffness=7e5 * np.eye(count),
        headings=[0.0],
        excitation=force[:, None],
        dofs=tuple(f"buoy{k + 1}.heave" for k in range(count)),
        g=G,
    )
