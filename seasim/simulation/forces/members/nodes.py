"""Members as nodes: two Gauss points for each short element, and a node for each bare end."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from seasim.arrays import Array
from seasim.simulation.compiled.records import structured
from seasim.simulation.forces.members.member import Member

_GAUSS = 1 / math.sqrt(3)
# With w the water's velocity past it, a the water's acceleration and p its pressure, a node feels
# drag·|w|w + inertia·a across its axis, and the same by the axial ones + area·p along it.
COEFFICIENTS = "drag", "axial_drag", "inertia", "axial_inertia", "area"
NODE = np.dtype(
    [
        *((name, float, 3) for name in ("place", "axis")),
        *((name, float) for name in (*COEFFICIENTS, "added_mass", "axial_added_mass")),
        ("side", np.int64),  # -1 and 1 for the two of an element, and 0 at an end
        ("half", float),  # of its element's length
        ("one_sided", np.int64),
        ("height", float),  # z at rest
    ]
)
_FEWEST_ACROSS = 8  # elements, over the whole structure
_AT_THE_SURFACE, _AT_MOST, _GROWTH = 0.25, 0.7, 0.4  # radians of the usual wave; by depth
_MOST_TAPER = 0.15  # of the diameter, in one element
_MOST_ELEMENTS = 400  # of a member
_BARE = 1e-6  # of an end's area: less is rounding, between members that are in line


@dataclass(frozen=True)
class Span:
    """The heights from `lowest` to `highest` m that may be wet, in waves of the wavenumber `k`.

    The surface is usually within `splash` m of its level at rest.
    """

    lowest: float
    highest: float = 0.0
    k: float = 0.0
    splash: float = 0.0


def nodes_of(members: Sequence[Member], span: Span, rho: float) -> Array:
    """(count,) of `NODE`, in the global axes."""
    size = np.ptp([end for member in members for end in (member.start, member.end)], axis=0).max()
    along = [_along(member, _cuts(member, span, size), rho) for member in members]
    nodes = np.concatenate([*along, *_at_ends(members, span, rho)])
    idle = ~np.any([nodes[name] for name in COEFFICIENTS], axis=0)
    nodes["height"] = nodes["place"][:, 2]
    return nodes[~(idle & idle[np.arange(nodes.size) - nodes["side"]])]


def nodes_at_pose(
    members: Sequence[Member], span: Span, rho: float, shift: Array, turn: Array
) -> Array:
    """`nodes_of`, for a body that rests with each place p at `shift` + `turn`·p.

    They are cut at the water's level there, and then given as drawn.
    """
    moved = [replace(m, start=shift + turn @ m.start, end=shift + turn @ m.end) for m in members]
    nodes = nodes_of(moved, span, rho)
    nodes["place"] = (nodes["place"] - shift) @ turn
    nodes["axis"] = nodes["axis"] @ turn
    return nodes


def _cuts(member: Member, span: Span, size: float) -> Array:
    """(elements, 2): the shares of its length at which each begins and ends."""
    z = member.start[2]
    rise = member.end[2] - member.start[2]
    pieces = [np.zeros((0, 2))]
    levels = np.array([span.lowest, 0.0, span.highest])
    breaks = np.unique([0, 1, *(np.clip((levels - z) / rise, 0, 1) if rise else ())])
    for first, last in pairwise(breaks):
        if not span.lowest <= z + rise * (first + last) / 2 <= span.highest:
            continue
        shares = np.linspace(first, last, 65)
        middles = (shares[1:] + shares[:-1]) / 2
        longest = np.full(middles.size, size / _FEWEST_ACROSS)
        if span.k:
            clear = np.maximum(np.abs(z + rise * middles) - span.splash, 0.0)
            by_waves = np.minimum(_AT_THE_SURFACE / span.k + _GROWTH * clear, _AT_MOST / span.k)
            longest = np.minimum(longest, by_waves)
        rate = np.maximum(
            member.length / longest, np.ptp(member.diameter) / member.diameter.max() / _MOST_TAPER
        )
        counted = np.r_[0, np.cumsum(rate * np.diff(shares))]
        count = min(max(math.ceil(counted[-1] - 1e-6), 1), _MOST_ELEMENTS)
        edges = np.interp(np.linspace(0, counted[-1], count + 1), counted, shares)
        pieces.append(np.column_stack([edges[:-1], edges[1:]]))
    return np.vstack(pieces)


def _along(member: Member, cuts: Array, rho: float) -> Array:
    side = np.tile([-1, 1], len(cuts))
    middle = np.repeat(cuts.mean(axis=1), 2)
    half = np.repeat(np.diff(cuts)[:, 0] / 2, 2)
    share = middle + _GAUSS * side * half
    length = half * member.length

    def of(pair: Array) -> Array:
        return pair[0] + share * (pair[1] - pair[0])

    radius = of(member.diameter) / 2
    taper = np.diff(member.diameter)[0] / 2 / member.length
    nodes = structured(NODE, side=side, half=length)
    nodes["place"] = member.start + np.outer(share, member.end - member.start)
    nodes["axis"] = member.axis
    nodes["drag"] = rho * of(member.drag) * radius * length
    nodes["axial_drag"] = rho / 2 * of(member.axial_drag) * np.pi * radius * abs(taper) * length
    if not member.covered:
        water = rho * np.pi * radius**2 * length
        nodes["added_mass"] = water * of(member.added_mass)
        nodes["inertia"] = water * of(member.added_mass + member.pressure)
        nodes["axial_added_mass"] = 2 * water * abs(taper) * of(member.axial_added_mass)
        nodes["axial_inertia"] = nodes["axial_added_mass"]
        nodes["area"] = 2 * np.pi * radius * taper * of(member.axial_pressure) * length
    return nodes


def _at_ends(members: Sequence[Member], span: Span, rho: float) -> Iterator[Array]:
    """Where ends meet, their outward areas add as vectors, and the largest coefficient counts."""
    joints: dict[Hashable, list[tuple[Member, int]]] = {}
    for member in members:
        for k, place in enumerate((member.start, member.end)):
            name = member.joints[k] if member.joints else tuple(place.astype(np.float32))
            joints.setdefault(name, []).append((member, k))
    for ends in joints.values():
        place = (ends[0][0].start, ends[0][0].end)[ends[0][1]]
        if not span.lowest <= place[2] < span.highest:  # a lid at the water's level is dry
            continue
        radii = np.array([member.diameter[k] / 2 for member, k in ends])
        outward = np.array([member.axis * (2 * k - 1) for member, k in ends])
        own = np.array([not member.covered for member, _ in ends])
        drag, added_mass, pressure, one_sided = np.max(
            [
                (m.end_drag[k], m.end_added_mass[k], m.end_pressure[k], m.one_sided[k])
                for m, k in ends
            ],
            axis=0,
        )
        area, volume = np.pi * radii**2, 2 / 3 * np.pi * radii**3
        for sizes, factors in (
            (area, {"axial_drag": rho / 4 * drag * (2 if one_sided else 1)}),
            (area * own, {"area": -pressure}),
            (volume * own, dict.fromkeys(("axial_inertia", "axial_added_mass"), rho * added_mass)),
        ):
            if (bare := np.linalg.norm(sizes @ outward)) > _BARE * sizes.max():
                scaled = {name: [bare * factor] for name, factor in factors.items()}
                node = structured(NODE, one_sided=one_sided > 0, **scaled)
                node["place"], node["axis"] = place, sizes @ outward / bare
                yield node


def across_and_along(nodes: Array, across: Array, along: Array) -> Array:
    """(count, 3, 3): the matrices with those values (count,) across each axis and along it."""
    axial = nodes["axis"][:, :, None] * nodes["axis"][:, None]
    return across[:, None, None] * (np.eye(3) - axial) + along[:, None, None] * axial
