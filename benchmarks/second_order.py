"""Three hours of the difference-frequency force, against a linear run of the convolution.

python benchmarks/second_order.py FILE, where FILE is a WAMIT .1 with a .12d and heading 0.
"""

import sys
import time
import warnings
from dataclasses import replace

import numpy as np

import seasim
from seasim.simulation.elements.context import context_of
from seasim.simulation.water.loading import Loading
from seasim.threads import one_blas_thread

DURATION, DT = 10800.0, 0.05
warnings.simplefilter("ignore", seasim.SeasimWarning)
hydro = seasim.read(sys.argv[1])
inertia = 2 * np.diag(hydro.added_mass[-1])  # any vessel that floats will do
vessel = seasim.Vessel(hydro, mass=inertia[[0, 0, 0, 3, 3, 5]], stiffness=0.05 * inertia)


def force(sea: seasim.Jonswap) -> None:
    context = replace(context_of(hydro), loading=Loading(hydro, sea, DURATION))
    seasim.SecondOrder().bind(context).in_time(DT, 0, round(DURATION / DT) + 1)


def convolution(sea: seasim.Jonswap) -> None:
    seasim.simulate(vessel, sea, DURATION, DT, engine="convolution", memory=60)


best = dict.fromkeys((force, convolution), np.inf)
with one_blas_thread():
    for seed in range(8):
        for contender in best:
            start = time.perf_counter()
            contender(seasim.Jonswap(6, 11, seed=seed))
            best[contender] = min(best[contender], time.perf_counter() - start)
ours, theirs = best.values()
print(f"The force {1e3 * ours:.0f} ms; the convolution {1e3 * theirs:.0f} ms; {ours / theirs:.3f}")
