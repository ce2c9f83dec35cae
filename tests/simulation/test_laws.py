"""Laws that every force and joint obeys, alone and in mixtures."""

import pkgutil
from dataclasses import replace
from functools import cache
from importlib import import_module
from unittest import mock

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline
from scipy.linalg import block_diag

import seasim
from seasim.simulation import forces as package
from seasim.simulation import run as running
from seasim.simulation.bodies.joint import JOINT_TYPES
from seasim.simulation.run import Run
from tests import shapes
from tests.simulation.views import View

DURATION, DT = 100.0, 0.05
# By hull: the soft springs and the damping that keep it near its place, as diagonals.
HELD = {
    "ship": ([4e5, 4e5, 0, 0, 0, 4e8], [5e5, 1e6, 0, 3e7, 0, 1e9]),
    "semisub": ([0] * 6, [3e5, 5e5, 2e6, 8e8, 6e8, 4e8]),
    "buoy": ([8e3, 8e3, 0, 0, 0, 2e4], [8e3, 8e3, 0, 5e4, 5e4, 2e4]),
    "converter": (
        [8e3, 8e3, 0, 0, 0, 2e4, 8e3, 8e3, 2e4, 0, 0, 2e4],
        [2e4, 2e4, 0, 2e5, 2e5, 2e4] * 2,
    ),
}


def weight(view):
    """A size for each load that suits the hull."""
    return np.diag(View(view.hull).hydro.mass)


def on_first_body(view, six):
    return np.pad(six, (0, view.hydro.n - 6))


def drag(view):
    size = 0.05 * weight(view) * on_first_body(view, [1, 1, 2, 0, 0, 0]) * view.scale**2
    current = view.clock * view.motion @ on_first_body(view, [0.5, 0.3, 0, 0, 0, 0]) / view.scale
    return seasim.QuadraticDrag(size, current, by_speed=True)


def roll_drag(view):
    return seasim.QuadraticDrag(
        weight(view) * on_first_body(view, [0, 0, 0, 3, 3, 3]) * view.scale**5
    )


def drag_in_own_axes(view):
    size = weight(view) * [0.05, 0.05, 0.1, 3, 3, 3] * view.scale ** np.repeat([2, 5], 3)
    return seasim.QuadraticDrag(size, body_axes=True)


def rotor(view, gusts=False):
    thrust = np.array([[0, 0], [8, 1], [20, 5]]) * [
        view.clock,
        3e-3 * weight(view)[0] * view.scale**3,
    ]
    wind = view.clock * (np.array([[0, 10], [37, 12], [70, 9], [500, 11]]) if gusts else 10)
    heading = view.turn + (-25 if view.mirror else 25)
    return seasim.RotorThrust(thrust, wind, view.point([-0.5, 0.1, 6]), heading=heading, tilt=5)


def gusts(view):
    return rotor(view, gusts=True)


def load(view):
    pull = weight(view) * on_first_body(view, [0.03, 0.01, -0.02, 1e-4, 5e-4, 2e-4])
    return seasim.ConstantLoad(view.load(pull))


def tow(view):
    pull = weight(view)[0] * view.scale**3 * view.axes @ [0.04, 0.01, -0.01]
    force = np.pad(pull, (0, view.hydro.n - 3))
    return seasim.ConstantLoad(force, point=view.point([1.0, 0.2, 0.5]))


def series(view):
    pull = weight(view) * on_first_body(view, [0.03, 0.01, 0.1, 1e-3, 1e-3, 2e-4])
    history = np.outer([0, 1, -0.5, 0], pull)
    return seasim.LoadSeries(view.clock * np.array([0, 13.03, 31.7, 101]), view.load(history))


def take_off(view, limited=True):
    stroke = np.eye(view.hydro.n)[2] - (np.eye(12)[8] if view.hydro.n == 12 else 0)
    mass, s = weight(view)[2], view.scale
    limits = {
        "force_limit": 0.12 * mass * s**3,
        "stroke_limit": 0.5 * s,
        "end_stop_stiffness": 3 * mass * s**2,
    }
    return seasim.PowerTakeOff(
        s * stroke @ view.back,
        0.5 * mass * s**2.5,
        0.1 * mass * s**2,
        **(limits if limited else {}),
    )


def chains(view, ballasted=True):
    s, (radius, heavy) = (
        view.scale,
        (45, 500) if view.hydro.n == 6 and view.hull != "buoy" else (2, 3),
    )
    lines = []
    for angle in np.radians([10, 135, 250]):
        out = np.array([np.cos(angle), np.sin(angle), 0])
        ends = view.point(radius * out - [0, 0, 3]), view.point((radius + 780) * out - [0, 0, 189])
        lines.append(
            seasim.MooringLine(
                *ends, 850 * s, heavy * s**2, 0.01 * heavy**0.5 * s, 5e6 * heavy * s**3
            )
        )
    return seasim.Mooring(lines, ballasted=ballasted)


def network(view, dynamic=False):
    """Chains with clump weights, on a seabed with friction and in a current."""
    s, lines = view.scale, []
    for line in chains(view).lines:
        clump = seasim.MooringPoint(
            0.8 * line.fairlead + 0.2 * line.anchor, mass=300 * s**3, drag_area=s**2
        )
        lines.append(replace(line, anchor=clump, length=0.15 * line.length, segments=3))
        lines.append(replace(line, fairlead=clump, length=0.85 * line.length, segments=9))
    current = view.clock * view.axes @ [0.1, 0.05, 0]
    return seasim.Mooring(lines, ballasted=True, dynamic=dynamic, friction=0.3, current=current)


def moving(view):
    return network(view, dynamic=True)


def own(view):
    stiffness, push = view.stiffness(0.05 * weight(view)), view.load(0.002 * weight(view))
    rate = 0.4 / view.clock
    return seasim.CustomForce(lambda t, q, v: push * np.sin(rate * t) - stiffness @ q)


def joint(kind, bodies, point, axis):
    return lambda view: seasim.Joint(kind, bodies, view.point(point), view.axes @ axis)


slider = joint("slider", [1, 2], [0, 0, -5], [0, 0, 1])
hinge = joint("hinge", [1, 2], [0.5, 0.3, -6], [0.6, 0.8, 0])


def named(kind, bodies, point, axis=(0.6, 0.8, 0)):
    return lambda view: seasim.Joint(kind, bodies, view.point(point), axis @ view.axes.T, name=kind)


def body(name, centre, share, wet=False):
    """With that `share` of the hull's mass. It is round, so that it may be turned."""

    def make(view):
        s, mass = view.scale, share * weight(view)[0] * view.scale**3
        water = {
            "volume": 0.6 * mass / 1025,
            "centre_of_buoyancy": view.point(np.add(centre, [0, 0, 0.5])),
            "added_mass": mass * np.array([0.3, 0.3, 2, s**2, s**2, 0]),
            "drag": mass / s * np.array([0, 0, 0.4, 0, 0, 0.1 * s**3]),
        }
        inertia = mass * s**2 * np.array([2, 2, 1])
        return seasim.Body(name, mass, view.point(centre), inertia, **water if wet else {})

    return make


def ram(view):
    ends = ("foot", [2, 1, -3], 1), ("eye", [0.5, 0.3, -11], "load")
    points = [seasim.Point(name, view.point(place), on) for name, place, on in ends]
    size = 0.05 * weight(view)[0]
    return seasim.PowerTakeOff(points, size * view.scale**2.5, size * view.scale**2)


def on_the_hinge(view):
    size = 0.5 * weight(view)[0]
    return seasim.PowerTakeOff("hinge", size * view.scale**4.5, size * view.scale**4, name="brake")


def strut(view):
    ends = map(view.point, ([0.5, 0.3, -14], [0.5, 0.3, -8]))
    return seasim.Members(
        [seasim.Member(*ends, 0.5 * view.scale, 1.0, added_mass=1.0)], body="load"
    )


def mast(view):
    return seasim.Point("mast", view.point([1.0, -0.5, 7.0]))


def braking(time, measured, commands, state, parameters):
    state.smoothed += 0.2 * (measured[0] - state.smoothed)
    commands[0] = parameters.gain * abs(state.smoothed)


def controller(view):
    gain = {"gain": weight(view)[2] * view.scale**2}
    ports = ["mast.vz"], ["pto.damping"], 0.05 * view.clock
    return seasim.Controller(braking, *ports, state={"smoothed": 0.0}, parameters=gain)


def idle_take_off(view):
    ends = ("eye", [0, 0, 0], 1), ("foot", [0, 0, -50], "ground")
    return seasim.PowerTakeOff([seasim.Point(name, view.point(x), on) for name, x, on in ends])


hanging = body("load", [0.5, 0.3, -12], 0.04)
plate = body("load", [0.5, 0.3, -12], 0.04, wet=True)
hook = [0.5, 0.3, -6]


def drift(view):
    return seasim.SlowDrift()


def members(view, **options):
    more = {"added_mass": 0.8, "axial_drag": 1, "end_drag": 3, "end_added_mass": 0.7}
    ends = ([1, 0.5, -7], [2.5, -0.5, 2]), ([1, 0.5, -7], [-2, 1, -5])
    tubes = [
        seasim.Member(*map(view.point, two), view.scale * np.array([0.9, 0.6]), 1.2, **more)
        for two in ends
    ]
    return seasim.Members(tubes, **options)


def keels(view):
    ends = [[view.point([x, y, -5]) for x in (-30, 30)] for y in (9, -9)]
    return seasim.Members([seasim.Member(*two, 0.5 * view.scale, 2.0) for two in ends])


def following(view):
    return members(view, stretching="wheeler", follows=True)


def pressure(view):
    vertices, triangles = shapes.buoy(flare=4)
    vertices = view.scale * (vertices - view.reference) @ view.axes.T
    return seasim.HullPressure((vertices, triangles[:, :: -1 if view.mirror else 1]))


def probe(view):
    return seasim.WaveProbe(view.point([30.0, -12.0, 0.0])[:2])


def air_gap(view):
    return seasim.AirGap(view.point([2.0, 1.0, 4.0]))


SET_UPS = {
    "ship": ("ship", []),
    "drag": ("buoy", [drag]),
    "load": ("buoy", [load]),
    "tow": ("buoy", [tow]),
    "series": ("buoy", [series]),
    "damper": ("buoy", [lambda view: take_off(view, limited=False)]),
    "take-off": ("buoy", [take_off]),
    "drift": ("buoy", [drift]),
    "second order": ("buoy", [lambda view: seasim.SecondOrder(sum=True)]),
    "chains": ("buoy", [chains]),
    "network": ("buoy", [network]),
    "moving lines": ("buoy", [moving]),
    "own": ("buoy", [own]),
    "members": ("buoy", [members]),
    "members that follow": ("buoy", [following]),
    "keels": ("ship", [keels, load]),
    "in a current": ("buoy", [members]),
    "pressure": ("buoy", [pressure]),
    "turbine": ("buoy", [rotor]),
    "rotation": ("ship", [lambda view: seasim.FiniteRotation()]),
    "gusts": ("buoy", [gusts]),
    "drag in own axes": ("semisub", [drag_in_own_axes, chains]),
    "gauges": ("buoy", [probe, air_gap]),
    "slider": ("converter", [slider]),
    "hinge": ("converter", [hinge, load]),
    "fixed": ("converter", [joint("fixed", [1, 2], [1, 0, -4], [0, 0, 1])]),
    "seabed hinge": ("buoy", [joint("hinge", [1], [0, 0, -20], [0.6, 0.8, 0]), load]),
    "working ship": ("ship", [roll_drag, load, series, drift]),
    "device": ("converter", [slider, take_off, load, drift]),
    "pair in second order": ("converter", [slider, lambda view: seasim.SecondOrder(sum=True)]),
    "turning": ("buoy", [drag, tow, series, drift, chains]),
    "turning in a current": ("buoy", [members, pressure, lambda view: seasim.SecondOrder()]),
    "turning ship": ("ship", [roll_drag, tow, drift]),
    "level righting": ("ship", [lambda view: seasim.LevelRighting(), load]),
    "controlled": ("buoy", [idle_take_off, mast, controller, moving]),
    "leaning and controlled": ("buoy", [idle_take_off, mast, controller]),
    "points": ("ship", [mast]),
    "load on a hinge": ("buoy", [plate, named("hinge", [1, "load"], hook), on_the_hinge]),
    "leaning plate": (
        "buoy",
        [plate, named("universal", [1, "load"], hook, np.eye(3)[:2]), ram, mast],
    ),
    "leaning device": ("converter", [hinge, take_off, drag, drift]),
    "leaning and turning": (
        "buoy",
        [hanging, named("ball", [1, "load"], hook), strut, tow, chains],
    ),
    "leaning and turning in a current": (
        "buoy",
        [members, plate, named("hinge", [1, "load"], hook), on_the_hinge],
    ),
    "platform": ("semisub", [lambda view: chains(view, ballasted=False), load, roll_drag, drift]),
}
ROUND = ("buoy", "converter")


def parts_in(name, view):
    made = [make(view) for make in SET_UPS[name][1]]
    kinds = {
        "forces": package.Force,
        "joints": seasim.Joint,
        "bodies": seasim.Body,
        "points": seasim.Point,
    }
    parts = {key: [item for item in made if isinstance(item, kind)] for key, kind in kinds.items()}
    stiffness, damping = HELD[view.hull]
    parts.update(extra_stiffness=view.stiffness(stiffness), extra_damping=view.damping(damping))
    n = view.hydro.n + 6 * len(parts["bodies"])
    parts["forces"] = [for_all_motions(force, n) for force in parts["forces"]]
    return parts | {"large_yaw": "turning" in name, "large_angles": "leaning" in name}


def for_all_motions(force, n):
    key = {seasim.ConstantLoad: "force", seasim.QuadraticDrag: "coefficients"}.get(type(force))
    values = key and getattr(force, key)
    return replace(force, **{key: np.pad(values, (0, n - len(values)))}) if key else force


@cache
def vessel_in(name, view):
    vessel = seasim.Vessel(view.hydro, radiation=view.radiation, **parts_in(name, view))
    return vessel.in_current(view.current()) if "current" in name else vessel


@cache
def view_of(hull, **changes):
    return View(hull, **changes)


def plain(name):
    view = view_of(SET_UPS[name][0])
    return vessel_in(name, view), view.sea()


def reference_run(name, size=1.0):
    return run_in_waves(name, size)


@cache
def run_in_waves(name, size):
    sea = view_of(SET_UPS[name][0]).sea(size)
    return seasim.simulate(plain(name)[0], sea, DURATION, DT, record_forces=True)


def gap(found, expected, weights=1.0):
    """The largest RMS difference of a column, over its own variation or a tenth of the largest."""
    found, expected = (np.reshape(x, (len(x), -1)) * weights for x in (found, expected))
    size = expected.std(axis=0)
    floor = max(0.1 * size.max(), 1e-6 * np.abs(expected).max(), 1e-300)
    return (np.sqrt(np.mean((found - expected) ** 2, axis=0)) / np.maximum(size, floor)).max()


def motion_gap(name, found, expected):
    return gap(found, expected, np.sqrt(np.diag(plain(name)[0].mass)))


def tracks(run, view):
    """Of three points on each body, as they are in the plain view."""
    found = []
    for k, body in enumerate(dict.fromkeys(name.rpartition(".")[0] for name in run.dofs)):
        reference = np.multiply(view.reference, 6 * k < view.hydro.n)
        for arm in 6 * np.eye(3):
            moved = run.at_point(view.scale * view.axes @ (arm - reference), body)[0]
            found.append(moved @ view.axes / view.scale)
    return np.hstack(found)


def held_by_rams(name, view):
    """At large angles, springs in surge and sway would go with the reference point."""
    parts, (surge, *_, yaw) = parts_in(name, view), HELD[view.hull][0]
    for k, way in enumerate(np.eye(3)[:2]):
        ends = seasim.Point("eye", (0, 0, 0)), seasim.Point("pile", 500 * way, "ground")
        parts["forces"].append(seasim.PowerTakeOff(ends, 0, surge, name=f"ram{k}"))
    parts["extra_stiffness"] = yaw * np.eye(6)[5]
    vessel = seasim.Vessel(view.hydro, radiation=view.radiation, **parts)
    return vessel.in_current(view.current()) if "current" in name else vessel


@cache
def run_on_rams(name):
    view = view_of(SET_UPS[name][0])
    return seasim.simulate(held_by_rams(name, view), view.sea(), DURATION, DT)


def same_in(tolerance=2e-3, **changes):
    def law(name):
        view = view_of(SET_UPS[name][0], **changes)
        # A spring on the Euler angle of yaw is round only to first order in the tilt.
        size = 0.3 if view.turn and "leaning" in name else 1.0
        vessel, expected = vessel_in(name, view), reference_run(name, size)
        if any(view.reference) and vessel.assembly.moves_far:
            vessel, expected = held_by_rams(name, view), run_on_rams(name)
        times = DURATION * view.clock, DT * view.clock
        found = seasim.simulate(vessel, view.sea(size), *times, record_forces=True)
        if plain(name)[0].assembly.exact:
            assert gap(tracks(found, view), tracks(expected, view_of(view.hull))) < tolerance
        else:
            of_a_body = np.linalg.inv(replace(view, reference=(0, 0, 0)).motion[:6, :6])
            back = block_diag(view.back, *[of_a_body] * len(plain(name)[0].bodies))
            assert motion_gap(name, found.position @ back.T, expected.position) < tolerance
        for signal, unit in expected.signal_units.items():
            along_an_axis = signal.endswith(("x", "y")) or signal.endswith(("moment_z", "angle2"))
            if (view.turn or view.mirror) and (along_an_axis or unit == "rad" or "brake" in signal):
                continue
            values = found.signals[signal] / view.factor(unit or "m/s")  # a controller's state
            assert same_signal(values, expected, signal, tolerance), signal

    return law


def same_signal(values, run, name, tolerance, rows=slice(None)):
    """A load that a joint cannot carry is only rounding."""
    rounding = 1e-7 * max(np.abs(x).max() for x in run.signals.values()) * (".moment" in name)
    return np.abs(values).max() < rounding or gap(values, run.signals[name][rows]) < tolerance


def halving_the_step(name):
    runs = [
        seasim.simulate(*plain(name), DURATION / 2, dt, output_step=0.1)
        for dt in (0.025, 0.0125, 0.003125)
    ]
    coarse, fine = (motion_gap(name, run.position, runs[-1].position) for run in runs[:2])
    assert fine < 1e-5 or fine < coarse / 3 < 3e-3


def the_other_engine(name):
    found = seasim.simulate(*plain(name), DURATION, DT, engine="convolution")
    assert motion_gap(name, found.position, reference_run(name).position) < 0.04


def stepping_by_hand(name):
    stepper, positions = seasim.Stepper(*plain(name), dt=DT, duration=DURATION), []
    for _ in reference_run(name).time:
        positions.append(stepper.position)
        stepper.step()
    assert motion_gap(name, positions, reference_run(name).position) < 1e-9


def streaming(name):
    run = Run(*plain(name), DURATION / 2, DT, record_forces=True)
    with mock.patch.object(running, "_CHUNK", 300):
        whole, stretches = run.whole(), list(run.stretches())
    assert len(stretches) > 2
    for field in "time", "elevation", "position":
        joined = np.concatenate([getattr(stretch, field) for stretch in stretches])
        np.testing.assert_allclose(joined, getattr(whole, field), atol=1e-9)
    for signal, values in whole.signals.items():
        assert np.array_equal(np.concatenate([s.signals[signal] for s in stretches]), values)
    assert stretches[-1].energy == pytest.approx(whole.energy)


def keeping_less(name):
    expected = reference_run(name)
    kept = [expected.dofs[4], expected.dofs[2]]
    found = seasim.simulate(*plain(name), DURATION, DT, output_step=7 * DT, channels=kept)
    assert gap(found.position, expected.position[::7, [4, 2]]) < 1e-3
    for signal in expected.signals:
        assert same_signal(found.signals[signal], expected, signal, 1e-3, slice(None, None, 7))


def tiny_waves(name):
    vessel, sea = plain(name)[0], view_of(SET_UPS[name][0]).sea(1e-4)
    moved, still = (seasim.simulate(vessel, s, DURATION, DT).position for s in (sea, None))
    linear = seasim.simulate(vessel.linearised(), sea, DURATION, DT).position
    assert motion_gap(name, moved - still, linear) < 2e-3


def driving_it(name):
    run = reference_run(name)
    driven = seasim.drive(*plain(name), run.time, run.position)
    assert list(driven.forces) == list(run.forces)
    for force, values in run.forces.items():
        assert gap(driven.forces[force], values, np.diag(plain(name)[0].mass) ** -0.5) < 5e-3, force
    for signal in run.signals:
        assert same_signal(driven.signals[signal], run, signal, 5e-3), signal


def newton(name):
    run, mass = reference_run(name), plain(name)[0].mass
    differenced = replace(run, given_acceleration=None).acceleration
    assert gap(sum(run.forces.values()), differenced @ mass.T, np.diag(mass) ** -0.5) < 5e-3


def undamped(item):
    if isinstance(item, seasim.Members):
        none = dict.fromkeys(("drag", "axial_drag", "end_drag"), 0)
        return replace(item, members=[replace(member, **none) for member in item.members])
    key = {
        seasim.PowerTakeOff: "damping",
        seasim.QuadraticDrag: "coefficients",
        seasim.Body: "drag",
    }.get(type(item))
    return replace(item, **{key: 0 * getattr(item, key)}) if key else item


def keeping_its_energy(name):
    """No work is needed to bring it from its start to its end by another path."""
    view = view_of(SET_UPS[name][0])
    parts, n = parts_in(name, view) | {"extra_damping": None}, view.hydro.n
    parts |= {key: [*map(undamped, parts[key])] for key in ("forces", "bodies")}
    hydro = replace(view.hydro, stiffness=(view.hydro.stiffness + view.hydro.stiffness.T) / 2)
    limit = view.radiation.added_mass_inf
    still = seasim.RadiationModel(
        np.zeros((0, 0)), np.zeros((0, n)), np.zeros((n, 0)), (limit + limit.T) / 2
    )
    vessel = seasim.Vessel(hydro, radiation=still, **parts)
    free = vessel.about_rest.free
    start = free @ np.linalg.lstsq(free, np.resize([0.5, -0.4, 0.6, 0.08, -0.03, 0.1], vessel.n))[0]
    run = seasim.simulate(vessel, None, 3 * DURATION, initial_velocity=start)
    time = np.linspace(0, 4, 801)
    path = CubicHermiteSpline([0, 4], run.position[[0, -1]], run.velocity[[0, -1]])(time)
    work = seasim.drive(vessel, None, time, path).energy
    missing = sum(work.values()) - work.get("joints", 0) * vessel.assembly.exact
    assert abs(missing) < 5e-3 * (start @ vessel.inertia @ start / 2)


def holding_or_towing(name):
    view, time = view_of(SET_UPS[name][0]), np.arange(0, 400.0, 2)
    parts, held = parts_in(name, view), plain(name)[0].equilibrium
    parts["forces"] = [
        replace(force, current=None) if isinstance(force, seasim.QuadraticDrag) else force
        for force in parts["forces"]
        if not isinstance(force, seasim.Mooring)
    ]
    vessel = seasim.Vessel(view.hydro, radiation=view.radiation, **parts)
    path = np.outer(time[-1] - time, np.resize([0.8, 0.6, 0, 0, 0, 0], vessel.n))
    current = seasim.Current(1.0, np.degrees(np.arctan2(0.6, 0.8)))
    runs = [
        seasim.drive(vessel, sea, time, held + x) for sea, x in ((current, 0 * path), (None, path))
    ]
    found, expected = (
        np.array([x[-1] for x in run.forces.values()]) / vessel.weights for run in runs
    )
    moving = [key not in ("restoring", "weight", "pressure", "buoyancy") for key in runs[0].forces]
    assert np.abs(found - expected).max() < 1e-4 * np.abs(expected[moving]).max()


def changing_it_a_little(name):
    (vessel, sea), hull = plain(name), SET_UPS[name][0]
    view, near = view_of(hull), view_of(hull, scale=1 + 1e-6, turn=6e-5, shift=(1e-6, 0, 0))
    nudge = 1 + 1e-6 * np.cos(np.add.outer(*[np.arange(view.hydro.n)] * 2))
    hydro = replace(
        view.hydro, mass=view.hydro.mass * nudge, stiffness=view.hydro.stiffness / nudge
    )
    other = seasim.Vessel(hydro, radiation=view.radiation, **parts_in(name, near))
    other = other.in_current(near.current()) if vessel.currents else other
    found = seasim.simulate(other, sea, DURATION, DT)
    assert motion_gap(name, found.position, reference_run(name).position) < 1e-3


LAWS = {
    "shifted": same_in(shift=(30.0, 200.0, 0.0)),
    "reference moved": same_in(reference=(3.0, 2.0, -14.0)),
    "reference moved, no origin": same_in(reference=(3.0, 2.0, -14.0), origins_stated=False),
    "turned": same_in(0.01, turn=37.0),  # the meshes are polygons, and the fit is not quite round
    "mirrored": same_in(0.01, mirror=True),  # the ship's mesh couples roll with pitch a little
    "scaled": same_in(scale=1 / 50),
    "halved step": halving_the_step,
    "other engine": the_other_engine,
    "stepper": stepping_by_hand,
    "streamed": streaming,
    "less kept": keeping_less,
    "tiny waves": tiny_waves,
    "driven": driving_it,
    "newton": newton,
    "energy": keeping_its_energy,
    "current": holding_or_towing,
    "continuity": changing_it_a_little,
}


def why_it_cannot_hold(name, law):
    hull, makers = SET_UPS[name]
    if law == "turned" and hull not in ROUND:
        return "the hull is not round"
    if law.endswith("no origin") and hull == "converter":
        return "several bodies cannot be joined without their origins"
    if law.startswith("reference") and {drag, drag_in_own_axes} & set(makers):
        return "drag on a translation is defined by the reference point's own velocity"
    if law == "current" and "turning" not in name:
        return "without large_yaw the solver's terms do not feel a current"
    if law == "energy" and {series, own, rotor, gusts, network, moving, controller} & set(makers):
        return "a load changes in time, follows the hull's turn, or has friction or drag of its own"
    if law == "energy" and name == "level righting":
        return "HydroDyn's righting moment is not the gradient of an energy"
    if law == "tiny waves" and {own, controller} & set(makers):
        return "a user's function has no known linear part"
    if law == "tiny waves" and gusts in makers:
        return "the gusts stay large, and the linear vessel has the mean wind"
    if law == "tiny waves" and moving in makers:
        return "the lines have modes of their own, which no stiffness or damping of the hull holds"
    if law == "tiny waves" and series in makers and len(makers) > 1:
        return "the given load stays large, so the drag sees more than the waves' motion"
    return None


@pytest.mark.parametrize(
    ("name", "law"), [(n, law) for n in SET_UPS for law in LAWS if not why_it_cannot_hold(n, law)]
)
def test_law(name, law):
    LAWS[law](name)


def test_no_force_or_joint_is_left_out():
    found = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    kinds = {
        kind
        for module in found
        for kind in vars(import_module(module.name)).values()
        if isinstance(kind, type) and issubclass(kind, package.Force) and kind is not package.Force
        if not kind.__name__.startswith("_")  # which another brings with it
    }
    made = [make(view_of(hull)) for hull, makers in SET_UPS.values() for make in makers]
    assert all(any(isinstance(item, kind) for item in made) for kind in kinds), (
        "give it a set-up in SET_UPS"
    )
    assert {kind.__name__ for kind in kinds} <= set(seasim.__all__), "export it"
    assert {item.type for item in made if isinstance(item, seasim.Joint)} == set(JOINT_TYPES)
