"""Lines of lumped masses (Hall and Goupee, 2015), a line to a lane, and Newton's step for them.

The unknowns are the nodes' velocities at the end of an implicit step. With what the history gives,
place = past_place + lag·velocity, and acceleration = (velocity − past_velocity)/lag.

Each array has a row for each node, or for each batch of lines, and `LANES` values in each plane.
"""

from typing import Any

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.lanes import LANES, if_above, larger, load, root, smaller, store
from seasim.compiled.vectors import (
    Symmetric,
    Vector,
    inner,
    inverted,
    minus,
    moved,
    plus,
    scaled,
    times,
    with_outer,
)

# What a node remembers.
PLACE, VELOCITY, OLD_PLACE, OLD_VELOCITY, NODE_PLANES = range(0, 15, 3)
# What is worked out for it, and for the segment that follows it. An end keeps its own block of
# the matrix in INVERSE, and the force of its line on its point in FORCE.
PAST_VELOCITY, AXIS, UNBALANCED, CHANGE, FORCE, TANGENT, INVERSE = range(0, 21, 3)
PAST_SUNK, STRETCH, PULL, ACROSS, ALONG, CURRENT = range(24, 30)
WORK_PLANES = CURRENT + 4  # one spare, since rows of exactly 1 kB would share their cache sets
# Of each line, for one segment or one whole node. The last two are outputs.
PROPERTIES = (
    *("length", "stiffness", "damping", "weight", "mass", "axial_mass", "drag", "axial_drag"),
    *("seabed", "bed_stiffness", "bed_damping", "friction", "grip", "whole"),
    *("left_over", "on_seabed"),
)
LENGTH, STIFFNESS, DAMPING, WEIGHT, MASS, AXIAL_MASS, DRAG, AXIAL_DRAG = range(8)
SEABED, BED_STIFFNESS, BED_DAMPING, FRICTION, GRIP, WHOLE, LEFT_OVER, ON_SEABED = range(8, 16)
_TINY = 1e-60


@inlined
def get(array: Array, row: int, plane: int) -> Any:
    return load(array, row * array.shape[1] + plane * LANES, LANES)


@inlined
def put(array: Array, row: int, plane: int, value: Any) -> None:
    store(array, row * array.shape[1] + plane * LANES, value)


@inlined
def get3(array: Array, row: int, plane: int) -> Vector:
    return get(array, row, plane), get(array, row, plane + 1), get(array, row, plane + 2)


@inlined
def put3(array: Array, row: int, plane: int, value: Vector) -> None:
    put(array, row, plane, value[0])
    put(array, row, plane + 1, value[1])
    put(array, row, plane + 2, value[2])


@inlined
def _block(work: Array, node: int) -> Symmetric:
    return get3(work, node, INVERSE) + get3(work, node, INVERSE + 3)


@inlined
def predict(batch: Any, line: Array, nodes: Array, work: Array, ratio: float, lag: float) -> None:
    """Begin a step of BDF2 that is `ratio` times as long as the last."""
    loops_are_short()
    carried, seabed = ratio * ratio / (1 + 2 * ratio), get(line, 0, SEABED)
    for node in range(batch.first, batch.last + 1):
        place, old = get3(nodes, node, PLACE), get3(nodes, node, OLD_PLACE)
        velocity = get3(nodes, node, VELOCITY)
        gained = minus(velocity, get3(nodes, node, OLD_VELOCITY))
        sunk, was_sunk = larger(seabed - place[2], 0.0), larger(seabed - old[2], 0.0)
        put(work, node, PAST_SUNK, sunk + carried * (sunk - was_sunk))
        put3(work, node, PAST_VELOCITY, moved(velocity, carried, gained))
        put3(nodes, node, OLD_PLACE, place)
        put3(nodes, node, OLD_VELOCITY, velocity)
        velocity = moved(velocity, ratio, gained)
        put3(nodes, node, VELOCITY, velocity)
        put3(nodes, node, PLACE, moved(moved(place, carried, minus(place, old)), lag, velocity))


@inlined
def stretch(batch: Any, line: Array, nodes: Array, work: Array, lag: float, skip: int) -> None:
    """The pull of every `skip`th segment, and its slopes across and along it."""
    loops_are_short()
    for node in range(batch.first, batch.last, skip):
        chord = minus(get3(nodes, node + 1, PLACE), get3(nodes, node, PLACE))
        parting = minus(get3(nodes, node + 1, VELOCITY), get3(nodes, node, VELOCITY))
        length = root(inner(chord, chord) + _TINY)
        per_length, longer = 1.0 / length, length - get(line, 0, LENGTH)
        axis, damping = scaled(per_length, chord), get(line, 0, DAMPING)
        stiffness = if_above(longer, 0.0, get(line, 0, STIFFNESS), 0.0)
        if node == batch.last - 1:
            stiffness, damping = stiffness * get(line, 0, WHOLE), damping * get(line, 0, WHOLE)
        across = lag * stiffness * longer * per_length
        put3(work, node, AXIS, axis)
        put(work, node, STRETCH, longer)
        put(work, node, PULL, stiffness * longer + damping * inner(axis, parting))
        put(work, node, ACROSS, across)
        put(work, node, ALONG, lag * stiffness + damping - across)


@inlined
def _through(work: Array, segment: int, change: Vector) -> Vector:
    """The force that a segment passes on for a `change` in the velocity of one of its nodes."""
    axis = get3(work, segment, AXIS)
    along = get(work, segment, ALONG) * inner(axis, change)
    return moved(scaled(get(work, segment, ACROSS), change), along, axis)


@inlined
def _on_the_seabed(line: Array, height: Any, velocity: Vector, past: Any, lag: float) -> Any:
    """The force, and its slopes sideways and up. Damping the depth sunk keeps it continuous."""
    depth, damping = get(line, 0, SEABED) - height, get(line, 0, BED_DAMPING)
    sunk, stiffness = larger(depth, 0.0), get(line, 0, BED_STIFFNESS)
    sliding = get(line, 0, FRICTION)
    if line[0, FRICTION * LANES]:
        speed = root(velocity[0] * velocity[0] + velocity[1] * velocity[1] + _TINY)
        sliding *= smaller(stiffness * sunk / speed, get(line, 0, GRIP))
    up = stiffness * sunk + damping * (sunk - past) * (1 / lag)
    force = 0.0 - sliding * velocity[0], 0.0 - sliding * velocity[1], up
    return force, sliding, if_above(depth, 0.0, lag * stiffness + damping, 0.0)


@inlined
def _on_a_node(
    line: Array, nodes: Array, work: Array, node: int, tangent: Vector, lag: float
) -> tuple[Vector, Vector, Symmetric]:
    """But for its segments: a whole node's weight and drag, all its forces, and their slope."""
    velocity = get3(nodes, node, VELOCITY)
    flow = minus(get3(work, node, CURRENT), velocity)
    along = inner(flow, tangent)
    across = moved(flow, 0.0 - along, tangent)
    drag = get(line, 0, DRAG) * root(inner(across, across))
    axial_drag = get(line, 0, AXIAL_DRAG) * larger(along, 0.0 - along)
    bed, sliding, sinking = _on_the_seabed(
        line, get(nodes, node, PLACE + 2), velocity, get(work, node, PAST_SUNK), lag
    )
    x, y, z = moved(scaled(drag, across), axial_drag * along, tangent)
    force = x, y, z - get(line, 0, WEIGHT)
    mass, axial_mass = get(line, 0, MASS) * (1 / lag), get(line, 0, AXIAL_MASS) * (1 / lag)
    lost = minus(get3(work, node, PAST_VELOCITY), velocity)
    unbalanced = moved(
        moved(plus(force, bed), mass, lost), (axial_mass - mass) * inner(lost, tangent), tangent
    )
    all_round, none = mass + 2.0 * drag, 0.0 * mass
    slope = all_round + sliding, all_round + sliding, all_round + sinking, none, none, none
    more = scaled(axial_mass + 2.0 * axial_drag - all_round, tangent)
    return force, unbalanced, with_outer(slope, more, tangent)


@inlined
def _with_segment(slope: Symmetric, work: Array, segment: int) -> Symmetric:
    xx, yy, zz, xy, xz, yz = slope
    axis, across = get3(work, segment, AXIS), get(work, segment, ACROSS)
    along = scaled(get(work, segment, ALONG), axis)
    return with_outer((xx + across, yy + across, zz + across, xy, xz, yz), along, axis)


@inlined
def _without_node(slope: Symmetric, inverse: Symmetric, work: Array, node: int) -> Symmetric:
    """Eliminate the `node` before: slope − K·S·K, for its inverse S and its segment's K."""
    axis = get3(work, node, AXIS)
    across, along = get(work, node, ACROSS), get(work, node, ALONG)
    yields, share = times(inverse, axis), 0.0 - across * across
    lost = scaled(
        0.0 - along, moved(scaled(across, yields), 0.5 * along * inner(axis, yields), axis)
    )
    slope = moved(slope[:3], share, inverse[:3]) + moved(slope[3:], share, inverse[3:])
    return with_outer(with_outer(slope, axis, lost), lost, axis)


@inlined
def assemble(batch: Any, line: Array, nodes: Array, work: Array, lag: float, skip: int) -> None:
    """The force on every `skip`th node, and its block of the tridiagonal matrix."""
    loops_are_short()
    for node in range(batch.first, batch.last + 1, skip):  # apart, so that the roots overlap
        before, after = max(node - 1, batch.first), min(node + 1, batch.last)
        chord = minus(get3(nodes, after, PLACE), get3(nodes, before, PLACE))
        put3(work, node, TANGENT, scaled(1.0 / root(inner(chord, chord) + _TINY), chord))
    for node in range(batch.first, batch.last + 1, skip):
        before, after = max(node - 1, batch.first), min(node + 1, batch.last)
        tangent = get3(work, node, TANGENT)
        force, unbalanced, slope = _on_a_node(line, nodes, work, node, tangent, lag)
        if before < node < after:
            unbalanced = moved(unbalanced, get(work, node, PULL), get3(work, node, AXIS))
            unbalanced = moved(unbalanced, 0.0 - get(work, before, PULL), get3(work, before, AXIS))
            slope = _with_segment(_with_segment(slope, work, node), work, before)
        else:
            sign = 1.0 if node == before else -1.0
            pull = scaled(sign * get(work, before, PULL), get3(work, before, AXIS))
            # The seabed carries an end that lies on it, and any clump weight: that is no tension.
            x, y, z = moved(pull, 0.5, force)
            clear = get(nodes, node, PLACE + 2) - get(line, 0, SEABED)
            put3(work, node, FORCE, (x, y, if_above(clear, 0.0, z, larger(z, 0.0))))
            unbalanced = moved(pull, 0.5, unbalanced)
            slope = _with_segment(scaled(0.5, slope[:3]) + scaled(0.5, slope[3:]), work, before)
        put3(work, node, UNBALANCED, unbalanced)
        put3(work, node, INVERSE, slope[:3])
        put3(work, node, INVERSE + 3, slope[3:])


@inlined
def _forward(work: Array, node: int, before: Vector, loaded: float) -> Vector:
    force = moved(_through(work, node - 1, before), loaded, get3(work, node, UNBALANCED))
    change = times(_block(work, node), force)
    put3(work, node, CHANGE, change)
    return change


@inlined
def factor(batch: Any, work: Array) -> None:
    """Eliminate the inner nodes. It does `sweep_up` on the way, which costs nothing more."""
    loops_are_short()
    change, inverse = get3(work, batch.first, CHANGE), _block(work, batch.first)
    for node in range(batch.first + 1, batch.last):
        slope = _block(work, node)
        if node > batch.first + 1:
            slope = _without_node(slope, inverse, work, node - 1)
        inverse = inverted(slope)
        put3(work, node, INVERSE, inverse[:3])
        put3(work, node, INVERSE + 3, inverse[3:])
        change = _forward(work, node, change, 1.0)


@inlined
def sweep_up(batch: Any, work: Array, loaded: float) -> None:
    """Half of a solution, from the anchor's CHANGE and `loaded` times the unbalanced forces."""
    loops_are_short()
    change = get3(work, batch.first, CHANGE)
    for node in range(batch.first + 1, batch.last):
        change = _forward(work, node, change, loaded)


@inlined
def sweep_down(batch: Any, work: Array) -> None:
    """The other half, from the fairlead's CHANGE. It leaves that of the inner nodes."""
    loops_are_short()
    change = get3(work, batch.last, CHANGE)
    for node in range(batch.last - 1, batch.first, -1):
        follows = times(_block(work, node), _through(work, node, change))
        change = plus(get3(work, node, CHANGE), follows)
        put3(work, node, CHANGE, change)


@inlined
def react(batch: Any, work: Array, loaded: float) -> None:
    """After both sweeps: put the force that would be left on each end in its FORCE."""
    for end, near in (batch.first, batch.first + 1), (batch.last, batch.last - 1):
        passed = _through(work, min(end, near), get3(work, near, CHANGE))
        force = minus(passed, times(_block(work, end), get3(work, end, CHANGE)))
        put3(work, end, FORCE, moved(force, loaded, get3(work, end, UNBALANCED)))


@inlined
def _crossing(before: Any, after: Any) -> Any:
    """How far a value has gone past zero."""
    return if_above(before, 0.0, 0.0 - after, after)


@inlined
def correct(batch: Any, line: Array, nodes: Array, work: Array, lag: float) -> None:
    """Make the CHANGE. LEFT_OVER bounds the force on a node that Newton's step did not foresee."""
    loops_are_short()
    seabed, stiffness = get(line, 0, SEABED), get(line, 0, STIFFNESS)
    bed = get(line, 0, BED_STIFFNESS) + get(line, 0, BED_DAMPING) * (1 / lag)
    sinks = get(line, 0, BED_STIFFNESS) / larger(get(line, 0, WEIGHT), _TINY)
    bends = 0.5 / get(line, 0, LENGTH)
    left = lying = 0.0 * seabed
    for node in range(batch.first, batch.last + 1):
        change, place = get3(work, node, CHANGE), get3(nodes, node, PLACE)
        put3(nodes, node, VELOCITY, plus(get3(nodes, node, VELOCITY), change))
        put3(nodes, node, PLACE, moved(place, lag, change))
        sunk = seabed - place[2] - lag * change[2]
        left = larger(left, bed * _crossing(seabed - place[2], sunk))
        left = larger(left, get(line, 0, DRAG) * inner(change, change))
        lying += smaller(larger(sunk * sinks, 0.0), 1.0)
        if node < batch.last:
            apart = scaled(lag, minus(get3(work, node + 1, CHANGE), change))
            was, more = get(work, node, STRETCH), inner(get3(work, node, AXIS), apart)
            bowed = bends * (inner(apart, apart) - more * more)
            missed = if_above(was, 0.0, larger(0.0 - was - more, bowed), was + more + bowed)
            left = larger(left, stiffness * missed)
    put(line, 0, LEFT_OVER, left)
    put(line, 0, ON_SEABED, lying * get(line, 0, LENGTH))
