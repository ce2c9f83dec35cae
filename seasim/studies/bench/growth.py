"""How each engine's cost grows with the size of the problem."""

from functools import partial
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.radiation import RadiationModel
from seasim.simulation import ENGINES, Vessel, simulate
from seasim.studies.bench.timing import best_time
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
            status(f"Timing {name} = {value:g}")
            length, step, kept, bodies = (base | {name: value}).values()
            fleet = _copies(vessel, int(bodies))
            for engine in ENGINES:
                own = kept if engine == "convolution" else None
                call = partial(simulate, fleet, sea, length, step, engine=engine, memory=own)
                times = 3 * repeats if engine == "state-space" else 1
                curves.setdefault(engine, []).append(best_time(call, times))
    return found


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
