"""How each engine's cost grows with the size of the problem."""

from functools import partial
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.radiation import RadiationModel
from seasim.simulation import Vessel
from seasim.studies.bench.timing import best_times, simulating
from seasim.studies.status import Status
from seasim.waves import Sea


def cost_growth(
    vessel: Vessel,
    sea: Sea,
    duration: float,
    dt: float,
    memory: float,
    repeats: int,
    status: Status,
) -> dict[str, dict[str, list[float]]]:
    """For each quantity, its `values` and each engine's best seconds, with the others held."""
    base = {"duration (s)": duration, "dt (s)": dt, "memory (s)": memory, "bodies": 1}
    factors = [(1, 2, 5, 10), (0.5, 1, 2, 4), (0.5, 1, 2, 4), (1, 2, 3, 4)]
    found = {}
    for (name, middle), steps in zip(base.items(), factors, strict=True):
        curves = found[name] = {"values": [middle * step for step in steps]}
        for value in curves["values"]:
            said = partial(_say, status, f"{name} = {value:g}")
            length, step, kept, bodies = (base | {name: value}).values()
            fleet = _copies(vessel, int(bodies))
            run = partial(simulating, fleet, sea, length, step)
            quick, slow = run(), run(engine="convolution", memory=kept)
            best = best_times({"state-space": quick}, {"convolution": slow}, repeats, said)
            for engine, taken in best.items():
                curves.setdefault(engine, []).append(taken)
    return found


def _say(status: Status, setting: str, text: str) -> None:
    status(f"{text}, {setting}")


def _copies(vessel: Vessel, count: int) -> Vessel:
    """`count` vessels that are too far apart to feel each other."""
    if count == 1:
        return vessel

    def each(matrix: Array) -> Array:
        return np.kron(np.eye(count), matrix)

    hydro, model = vessel.hydro, vessel.radiation
    assert hydro.excitation is not None
    dofs = tuple(f"copy{k}.{name.replace('.', '_')}" for k in range(count) for name in hydro.dofs)
    data = HydroData(
        hydro.omega,
        each(hydro.added_mass),
        each(hydro.damping),
        headings=hydro.headings,
        excitation=np.tile(hydro.excitation, count),
        dofs=dofs,
    )
    fitted = RadiationModel(
        each(model.A), each(model.B), each(model.C), each(vessel.inertia - vessel.mass), dofs=dofs
    )
    same: dict[str, Any] = {
        key: each(getattr(vessel, key)) for key in ("extra_damping", "extra_stiffness", "stiffness")
    }
    return Vessel(data, each(vessel.mass), radiation=fitted, **same)
