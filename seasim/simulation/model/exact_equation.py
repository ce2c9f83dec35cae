"""The equation of motion of exact bodies, laid out for `compiled/stages.py`."""

import ctypes
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array, symmetric_part
from seasim.errors import InputError
from seasim.hydro.rigid_body import centre_of_gravity, inertia_about_origin
from seasim.simulation.bodies.linkage import Linkage
from seasim.simulation.compiled.algebra import entries_of
from seasim.simulation.compiled.records import Record
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.interface import Force
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.model.acting import solver_elements
from seasim.simulation.model.compiled import stages
from seasim.simulation.model.terms import Terms

_EVALUATE = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64, ctypes.c_double)


@dataclass(frozen=True, eq=False)
class ExactRows:
    """Rows of a run, each (rows, n), about the pivots and in the earth-fixed axes.

    Attributes
    ----------
    reaction : of the joints and locks.
    unbalanced : the force that an imposed motion leaves over.
    strokes : (rows, any), as in `Assembly.strokes`.
    """

    twist: Array
    twist_rate: Array
    reaction: Array
    unbalanced: Array
    strokes: Array


def rigid_masses(terms: Terms) -> Array:
    """(n, n) about the pivots: the part of the mass that turns with each whole body.

    That is all of a true one. What a user has added, say to heave alone, counts as added mass.
    """
    given = terms.assembly.about_pivots(terms.mass)
    rigid = np.zeros_like(terms.mass)
    for frame in terms.assembly.whole:
        own = given[np.ix_(frame.six, frame.six)]
        mass = np.diag(own)[:3].min()
        body = inertia_about_origin(
            mass, centre_of_gravity(own) * own[0, 0] / mass, np.zeros((3, 3))
        )
        body[3:, 3:] = symmetric_part(own[3:, 3:])
        rigid[np.ix_(frame.six, frame.six)] = body
    return rigid


class ExactEquation:
    """Of `terms` under `elements`, with that M + A∞ as its `inertia`. It begins as drawn."""

    def __init__(
        self, terms: Terms, elements: Sequence[Force], context: Context, inertia: Array
    ) -> None:
        assembly, n = terms.assembly, terms.n
        self.linkage = Linkage(assembly)
        self.forces = ElementTable([*elements, *solver_elements(terms)], context)
        for force in elements:  # an added mass that turns takes the place of the one as drawn
            as_drawn = terms.descriptions[force].added_mass
            if as_drawn is not None and self.forces.bindings[force].inertia is not None:
                inertia = inertia - as_drawn
        rigid = rigid_masses(terms)
        free = assembly.free.shape[1]
        # With neither option it acts on the coordinates, as on a linear vessel. On the twist it
        # would add a mean force in waves.
        dampers = terms.extra_damping * (not assembly.moves_far)
        damping = terms.extra_damping - dampers + terms.speed_damping + terms.course_damping
        stiffness = terms.stiffness + terms.speed_stiffness + terms.course_stiffness
        self.record = Record(
            stages.EQUATION,
            linkage=self.linkage.record.address,
            table=self.forces.record.address,
            within_joints=stages.within_joints.address if free < n else 0,
            **dict.fromkeys((*stages.INPUTS, *stages.OUTPUTS, *stages.ROOM), np.zeros(n)),
            yaw_share=assembly.solver_axes.share,
            first_turned=assembly.solver_axes.first_turned,
            current=tuple(terms.current),
            masses=np.reshape([rigid[np.ix_(f.six, f.six)] for f in assembly.whole], (-1, 6)),
            linear_inertia=assembly.about_pivots(inertia) - rigid,
            damping=entries_of(-assembly.about_pivots(damping)),
            hydrostatics=entries_of(-assembly.about_pivots(stiffness)),
            springs=entries_of(-terms.extra_stiffness),
            dampers=entries_of(-dampers),
            steady_load=terms.steady_load @ assembly.from_pivots,
            inertia=np.zeros((n, n)),
            turned_mass=np.zeros((6, 6)),
            free=np.zeros((free, n)),
            system=np.zeros((free, free + 1)),
        )
        self._evaluate = _EVALUATE(stages.evaluate.address)

    def evaluate(self, time: float) -> int:
        """From the inputs that its `record` holds. Returns how that went."""
        return int(self._evaluate(self.record.address, time))

    def failure(self, status: int, when: str) -> InputError:
        locked = status == stages.LOCKED_UP
        return self.linkage.failure(when) if locked else self.forces.failure(when)

    @property
    def width(self) -> int:
        """Of a row that `stages.report` writes."""
        reported = len(stages.REPORTED) * self.forces.n + len(self.linkage.strokes)
        return self.forces.width(True) + reported

    def split(self, rows: Array) -> tuple[Array, ExactRows]:
        """Such rows, as the table's outputs and the rest."""
        ends = self.forces.width(True) + self.forces.n * np.arange(len(stages.REPORTED) + 1)
        outputs, *rest = np.hsplit(rows, ends)
        return outputs, ExactRows(*rest)
