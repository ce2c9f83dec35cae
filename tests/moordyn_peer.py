"""Drive the `moordyn` package, for the tests and the benchmark that compare with it."""

import os
import time as clock
from contextlib import contextmanager

import numpy as np


@contextmanager
def silenced():
    """It prints from C++ at every step."""
    kept, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)
        os.close(nowhere)


def fairlead_tensions(path, fairleads, offset, duration, coupling):
    """The times, each coupled point's force (nt, points) in N, and the seconds that stepping took.

    `offset(time)` (nt, 3) moves all the `fairleads` (points, 3), straight over each `coupling` s.
    """
    import moordyn

    time = np.arange(round(duration / coupling) + 1) * coupling
    places = (np.asarray(fairleads) + offset(time)[:, None]).reshape(time.size, -1)
    speeds, places = (np.diff(places, axis=0) / coupling).tolist(), places.tolist()
    with silenced():
        system = moordyn.Create(str(path))
        moordyn.Init(system, places[0], [0.0] * len(places[0]))
        start = clock.perf_counter()
        forces = [
            moordyn.Step(system, place, speed, now, coupling)
            for place, speed, now in zip(places, speeds, time.tolist(), strict=False)
        ]
        taken = clock.perf_counter() - start
        moordyn.Close(system)
    return time[1:], np.linalg.norm(np.reshape(forces, (len(forces), -1, 3)), axis=2), taken
