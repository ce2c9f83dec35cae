"""How closely `fit_decay` recovers known damping through 1 % of noise."""

import numpy as np
from scipy.integrate import solve_ivp

import seasim

CASES = [
    (0.02, 0.1, 25, 100),
    (0.02, 0.1, 25, 20),
    (0.005, 0.1, 40, 100),
    (0.05, 0.2, 10, 100),
    (0.15, 0.3, 6, 100),
]


def rate(_, y, ratio, quadratic):
    return y[1], -(2 * ratio + quadratic * abs(y[1])) * y[1] - y[0]


print("ratio, quadratic, cycles, samples: RMS error in % of the period, linear and quadratic")
for ratio, quadratic, cycles, samples in CASES:
    time = np.arange(cycles * samples) * 2 * np.pi / samples
    options = {"args": (ratio, quadratic), "rtol": 1e-9, "atol": 1e-11}
    clean = solve_ivp(rate, (0, time[-1]), [1, 0], "DOP853", time, **options).y[0]
    noises = (np.random.default_rng(seed).normal(0, 0.01, time.size) for seed in range(40))
    fits = [seasim.fit_decay(time, clean + noise) for noise in noises]
    found = np.array([(fit.period, fit.linear, fit.quadratic) for fit in fits])
    errors = found / [2 * np.pi, 2 * ratio, quadratic] - 1
    print(ratio, quadratic, cycles, samples, (100 * np.sqrt((errors**2).mean(axis=0))).round(2))
