"""Names, units and symmetry of degrees of freedom."""

from collections.abc import Sequence

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, suggest

RIGID = ("surge", "sway", "heave", "roll", "pitch", "yaw")


def default_names(n: int) -> tuple[str, ...]:
    """``heave`` for one body, ``body2.heave`` for several, ``dof3`` where n fits neither."""
    if n == 6:
        return RIGID
    if n % 6 == 0:
        return tuple(f"body{body + 1}.{motion}" for body in range(n // 6) for motion in RIGID)
    return tuple(f"dof{k + 1}" for k in range(n))


def motion_of(name: str) -> str:
    return name.rpartition(".")[2]


def body_of(name: str) -> str:
    return name.rpartition(".")[0]


def is_rotation(names: Sequence[str]) -> Array:
    return np.array([motion_of(name) in RIGID[3:] for name in names], dtype=bool)


def mirror_signs(names: Sequence[str]) -> Array | None:
    """What port-starboard reflection does to each motion; None unless all are rigid."""
    if any(motion_of(name) not in RIGID for name in names):
        return None
    return np.array([-1.0 if motion_of(name) in RIGID[1::2] else 1.0 for name in names])


def rigid_bodies(names: Sequence[str]) -> dict[str, list[int]]:
    """The six indices, surge to yaw, of each body that has all six."""
    bodies = {}
    for body in dict.fromkeys(map(body_of, names)):
        six = [f"{body}.{motion}" if body else motion for motion in RIGID]
        if set(six) <= set(names):
            bodies[body] = [names.index(name) for name in six]
    return bodies


def index_of(name: str, names: Sequence[str], place: str) -> int:
    if name not in names:
        raise InputError(f"{place}: '{name}' is not a degree of freedom. {suggest(name, names)}")
    return names.index(name)


def screen_units(names: Sequence[str]) -> tuple[Array, list[str]]:
    """The factor from SI to what people read (metres, degrees), and that unit's name."""
    rotation = is_rotation(names)
    return np.where(rotation, 180 / np.pi, 1.0), ["deg" if turns else "m" for turns in rotation]


def onto_whole_bodies(dofs: Sequence[str]) -> Array:
    """(n, 6·bodies) with a one where each degree of freedom belongs."""
    if other := [name for name in dofs if motion_of(name) not in RIGID]:
        raise InputError(
            f"This format knows only surge to yaw, but there is '{other[0]}'. Name the degrees "
            "of freedom, or choose another format."
        )
    bodies = list(dict.fromkeys(map(body_of, dofs)))
    places = [6 * bodies.index(body_of(name)) + RIGID.index(motion_of(name)) for name in dofs]
    return np.eye(6 * len(bodies))[places]
