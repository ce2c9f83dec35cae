"""A mooring's shape, and its force against offset."""

import numpy as np
from matplotlib.figure import Figure

from seasim.arrays import Array
from seasim.report.style import DATA, DOUBT, MODEL, OTHER, SHADE, legend, panels
from seasim.simulation import Vessel
from seasim.simulation.forces import Mooring
from seasim.simulation.forces.mooring.network import NO_SEABED

_MOST_TENSION = 4.0  # times that at rest, up to which the offset goes
_MOST_NUMBERED = 24


def shapes_figure(vessel: Vessel, mooring: Mooring) -> Figure:
    rest = mooring.rest(vessel, vessel.equilibrium)
    network, held = rest.network, [point.body is not None for point in rest.network.points]
    figure, (plan, side) = panels(["from above", "from the side"], "x (m)", height=3.6)
    # Around one hull, every line is turned into the same plane.
    centre = rest.places[held, :2].mean(axis=0) if len(network.frames) == 1 else None

    def along(places: Array) -> Array:
        return places[:, 0] if centre is None else np.linalg.norm(places[:, :2] - centre, axis=1)

    for k, number in enumerate(network.numbers):
        shape = rest.shape(k, 120)
        plan.plot(*shape[[0, -1], :2].T, color=MODEL)
        side.plot(along(shape), shape[:, 2], color=MODEL)
        if len(network.numbers) <= _MOST_NUMBERED:
            middle, box = shape[[0, -1], :2].mean(axis=0), {"fc": "white", "ec": "none", "pad": 1}
            plan.text(*middle, str(number), ha="center", va="center", bbox=box)
    for label, chosen, marker, color in (
        ("on a hull", held, "o", DATA),
        ("free", [point.is_free for point in network.points], "o", OTHER),
        ("fixed", [point.fixed for point in network.points], "s", DOUBT),
    ):
        if (places := rest.places[chosen]).size:
            plan.plot(*places[:, :2].T, marker, color=color, ms=4, label=label)
            side.plot(along(places), places[:, 2], marker, color=color, ms=4)
    side.axhline(0, color=MODEL, lw=0.6, ls="--")
    if (seabed := network.seabeds.min()) > NO_SEABED:
        side.axhspan(1.05 * seabed, seabed, color=SHADE, zorder=0)
    plan.set_ylabel("y (m)")
    plan.set_aspect("equal", "datalim")
    side.set(ylabel="z (m)", xlabel="x (m)" if centre is None else "distance from the hull (m)")
    return legend(figure)


def offset_figure(vessel: Vessel, mooring: Mooring) -> Figure:
    hydro, start = vessel.hydro, vessel.equilibrium
    at_rest = mooring.rest(vessel, start)
    figure, (forces, tensions) = panels(
        ["force along the offset", "greatest tension"], "offset (m)", height=2.6
    )
    for motion, color, style in ("surge", MODEL, "-"), ("sway", OTHER, "--"):
        way = np.zeros(hydro.n)
        way[[frame.indices[motion] for frame in at_rest.network.frames]] = 1.0
        ends = [_furthest(vessel, mooring, sign * way) * sign for sign in (-1, 1)]
        offsets = np.linspace(ends[0], ends[1], 61)
        rests = [mooring.rest(vessel, start + offset * way) for offset in offsets]
        forces.plot(offsets, [x.load @ way / 1e3 for x in rests], style, color=color, label=motion)
        tensions.plot(offsets, [x.tensions.max() / 1e3 for x in rests], style, color=color)
    forces.set_ylabel("kN")
    tensions.set(ylabel="kN", ylim=(0, None))
    return legend(figure)


def _furthest(vessel: Vessel, mooring: Mooring, way: Array) -> float:
    def tension(offset: float) -> float:
        return float(mooring.rest(vessel, vessel.equilibrium + offset * way).tensions.max())

    most, offset = _MOST_TENSION * tension(0), 0.2 * max(line.length for line in mooring.lines)
    for _ in range(30):
        if tension(offset) <= most:
            break
        offset *= 0.85
    return offset
