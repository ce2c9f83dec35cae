"""Bring the joints to given angles, travels or rates, and move all else as little as can be."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, listed
from seasim.errors import InputError
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.bodies.joint import Joint
from seasim.simulation.bodies.linkage import Linkage
from seasim.simulation.bodies.measure import SLIP

# Rows (count, n), and what they are to make of a motion.
Demand = tuple[Array, Array]
_STRIDE = 0.05  # rad, or of the mechanism's size
_MOST_STRIDES = 20_000
_DEPENDENT, _MET = 1e-8, 1e-10


def wanted_strokes(assembly: Assembly, given: Mapping[str, Any], key: str) -> dict[Joint, Array]:
    """Checked: one value for a hinge or a slider, two for a universal, three for a ball."""
    wanted = {}
    for name, values in given.items():
        joint = assembly.joint(name, f"{key}:")
        if not (count := 3 if joint.type == "ball" else len(joint.strokes(assembly))):
            raise InputError(f"{key}: {joint.label} is fixed, so it cannot move. Leave it out.")
        wanted[joint] = checked(f"{key} of {joint.label}", listed(values), (count,))
    return wanted


def by_priority(demands: Iterable[Demand], scale: Array) -> Array:
    """The motion (n,) that meets each demand as nearly as those before it allow."""
    motion, left = np.zeros(scale.size), np.diag(scale)
    for rows, wanted in demands:
        if rows.size and left.size:
            size = np.abs(rows * scale).max(axis=1) + 1e-300
            before, sizes, after = np.linalg.svd(rows @ left / size[:, None])
            rank = int(np.sum(sizes > _DEPENDENT))
            missing = (wanted - rows @ motion) / size
            motion = motion + left @ ((missing @ before[:, :rank] / sizes[:rank]) @ after[:rank])
            left = left @ after[rank:].T
    return motion


def keeping_still(assembly: Assembly) -> list[Demand]:
    """That each body stays, the earlier ones first."""
    every = np.eye(assembly.hydro.n)
    rows = [every[assembly.others], *(every[frame.six] for frame in assembly.whole)]
    return [(each, np.zeros(len(each))) for each in rows]


def joint_rows(assembly: Assembly, joint: Joint, of_strokes: Array) -> Array:
    """From a twist to the joint's rates, given those rows of all the assembly's strokes."""
    if joint.type != "ball":
        return of_strokes[[owner is joint for owner, _ in assembly.strokes]]
    first, last = (
        np.eye(assembly.hydro.n)[end.frame.six[3:]] if end.frame else 0.0
        for end in joint.ends(assembly)
    )
    return np.asarray(last - first)


def small_stroke_rows(assembly: Assembly) -> Array:
    """(strokes, n): from a small motion to each stroke."""
    rows = [each.expansion().slope for each in assembly.strokes.values()]
    return np.reshape(rows, (-1, assembly.hydro.n))


def assemble(linkage: Linkage, wanted: Mapping[Joint, Array]) -> None:
    """Move the `linkage` by short strides, so that it stays on the branch on which it is."""
    assembly = linkage.assembly
    starts = {joint: _strokes(linkage, joint) for joint in assembly.joints}
    sliders = {joint for (joint, _), each in assembly.strokes.items() if each.kind == SLIP}
    far = [
        np.abs(values - starts[joint]).max() / (linkage.size if joint in sliders else 1.0)
        for joint, values in wanted.items()
    ]
    strides = min(math.ceil(max(far) / _STRIDE) + 1, _MOST_STRIDES)
    for share in np.linspace(0, 1, strides + 1)[1:]:
        aims = {j: starts[j] + share * (values - starts[j]) for j, values in wanted.items()}
        if joint := _stride(linkage, aims, {j: starts[j] for j in starts if j not in aims}):
            asked, reached = (_in_words(x) for x in (wanted[joint], _strokes(linkage, joint)))
            raise InputError(
                f"The mechanism cannot be assembled with {joint.label} at {asked}: it locks up "
                f"near {reached}. Give a start that it can reach, in rad or m, to no more joints "
                "than it has free motions."
            )


def _stride(
    linkage: Linkage, aims: Mapping[Joint, Array], held: Mapping[Joint, Array]
) -> Joint | None:
    """Newton's method. Returns the joint that cannot reach its aim, if there is one."""
    assembly, start = linkage.assembly, linkage.placement
    for attempt in range(20):
        rows = linkage.stroke_rows()
        misses = {joint: _missing(linkage, joint, aim) for joint, aim in aims.items()}
        closing = linkage.constraints()
        worst = max(misses, key=lambda joint: np.abs(misses[joint]).max())
        if attempt > 2 and max(np.abs(misses[worst]).max(), np.abs(closing[1]).max()) < _MET:
            return None
        demands = [closing, *((joint_rows(assembly, j, rows), miss) for j, miss in misses.items())]
        demands += [
            (joint_rows(assembly, j, rows), _missing(linkage, j, aim) * (attempt < 3))
            for j, aim in held.items()
        ]
        motion = by_priority([*demands, *keeping_still(assembly)], linkage.scale)
        linkage.shift(motion / max(np.abs(motion / linkage.scale).max() / (8 * _STRIDE), 1.0))
    linkage.restore(start)
    return worst


def close_by_translations(linkage: Linkage) -> None:
    """Close the joints' gaps, and turn the bodies only where that cannot be done otherwise."""
    turns = np.eye(linkage.scale.size)[[k for f in linkage.assembly.whole for k in f.six[3:]]]
    for _ in range(6 if linkage.record["rank"] else 0):
        demands = [linkage.constraints(), (turns, np.zeros(len(turns)))]
        linkage.shift(by_priority([*demands, *keeping_still(linkage.assembly)], linkage.scale))


def _ball_axes(linkage: Linkage, joint: Joint) -> list[Array]:
    assembly = linkage.assembly
    return [
        assembly.pose(end.frame, linkage.position)[1] if end.frame else np.eye(3)
        for end in joint.ends(assembly)
    ]


def _strokes(linkage: Linkage, joint: Joint) -> Array:
    """A ball's are its rotation vector, in the first body's axes."""
    from scipy.spatial.transform import Rotation

    if joint.type != "ball":
        return linkage.strokes[[owner is joint for owner, _ in linkage.assembly.strokes]]
    first, last = _ball_axes(linkage, joint)
    return Rotation.from_matrix(first.T @ last).as_rotvec()


def _missing(linkage: Linkage, joint: Joint, aim: Array) -> Array:
    """What `joint_rows` must make of a displacement that takes the joint to its `aim`."""
    from scipy.spatial.transform import Rotation

    if joint.type != "ball":
        return aim - _strokes(linkage, joint)
    first, last = _ball_axes(linkage, joint)
    return Rotation.from_matrix(first @ Rotation.from_rotvec(aim).as_matrix() @ last.T).as_rotvec()


def _in_words(values: Array) -> str:
    return ", ".join(f"{value:.3g}" for value in values)
