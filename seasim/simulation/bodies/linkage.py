"""`Linkage`: an assembly's bodies at one exact pose, which Python can move and question."""

import ctypes
import math
from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled
from seasim.errors import InputError
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.bodies.compiled import linkage as kernel
from seasim.simulation.bodies.compiled.measures import MEASURE, PERPENDICULAR
from seasim.simulation.bodies.compiled.poses import BODY
from seasim.simulation.compiled.algebra import indices
from seasim.simulation.compiled.records import Record, record_at

_LONGEST_TURN = 0.5  # rad between the poses by which an angle is followed
_MEASURE = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64, ctypes.c_int64)
_CLOSED = 1e-13  # of the mechanism's size


@dataclass(frozen=True, eq=False)
class Placement:
    """The coordinates (n,), and the joints' `strokes`, whose whole turns those do not tell."""

    position: Array
    strokes: Array


class Linkage:
    """It begins as drawn. Twists, displacements and rows are as in `compiled/linkage.py`."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly, n = assembly, assembly.hydro.n
        held = np.array([each.record() for _, each in assembly.held], MEASURE)
        strokes = np.array([*map(assembly.measure_record, assembly.strokes.values())], MEASURE)
        for measures in held, strokes:  # so that their rows are about the pivots
            for end in "first", "last":
                measures[end]["body"]["reference"] = 0
        locks = assembly.others[assembly.is_locked[assembly.others]]
        self.size = float(assembly.lengths[assembly.whole[0].six[-1]]) if assembly.whole else 1.0
        sizes = np.append(
            np.where(held["kind"] == PERPENDICULAR, 1.0, 1 / self.size), np.ones(locks.size)
        )
        partial = [frame for frame in assembly.all if not frame.is_whole]
        self.record = Record(
            kernel.LINKAGE,
            bodies=np.array([assembly.record(frame) for frame in assembly.whole], BODY),
            partial=np.array([assembly.record(frame) for frame in partial], BODY),
            others=indices(assembly.others),
            locks=indices(locks),
            held=held,
            strokes=strokes,
            **dict.fromkeys(("position", "before"), assembly.posed(np.zeros(n))),
            **dict.fromkeys(("velocity", "twist"), np.zeros(n)),
            rows=np.zeros((sizes.size, n + kernel.SIDES)),
            stroke_rows=np.zeros((len(strokes), n + kernel.SIDES)),
            pushes=np.zeros((len(held), 6)),
            measure=kernel.measure.address if sizes.size else 0,
            row_sizes=sizes,
            lengths=assembly.lengths / self.size,
            solved_for=np.zeros(sizes.size),
            rank=n - assembly.free.shape[1],
        )
        self.record["address"] = self.record.address
        self.position = self.record["position"][:n]
        self.strokes = self.record["position"][assembly.size :]
        self.scale = self.size / assembly.lengths  # (n,): motions of about equal effect

    @property
    def placement(self) -> Placement:
        return Placement(self.position.copy(), self.strokes.copy())

    def restore(self, placement: Placement, velocity: Array | float = 0.0) -> None:
        """Go there, with those rates (n,) of the coordinates."""
        self.position[:] = placement.position
        self.strokes[:] = placement.strokes
        self.record["velocity"] = velocity
        _settle(self.record.address, np.zeros(0))

    def go_to(self, position: Array) -> None:
        """By a straight line in the coordinates, along which the joints' turns are counted."""
        start = self.position.copy()
        turns = [k for f in self.assembly.whole for k in f.six[3:]]
        count = math.ceil(np.abs(position - start)[turns].sum() / _LONGEST_TURN)
        for there in np.linspace(start, position, min(count, 10_000) + 2)[1:]:
            self.restore(Placement(there, self.strokes))

    def shift(self, displacement: Array) -> None:
        _settle(self.record.address, np.array(displacement, float))

    def constraints(self) -> tuple[Array, Array]:
        """The rows (count, n), and what a displacement must make of each to close its gap."""
        rows, n = self.record["rows"], self.position.size
        self._measure(kernel.HELD)
        sizes = self.record["row_sizes"]
        return rows[:, :n] * sizes[:, None], rows[:, n + kernel.GAP] * sizes

    def stroke_rows(self) -> Array:
        """(strokes, n): from a twist to their rates."""
        self._measure(kernel.STROKES)
        return self.record["stroke_rows"][:, : self.position.size].copy()

    def _measure(self, which: int) -> None:
        if address := int(self.record["measure"]):
            _MEASURE(address)(self.record.address, which)

    def free(self) -> Array:
        """(n, free): the twists that the joints and locks allow here."""
        if not self.record["rank"]:
            return np.diag(self.scale)
        directions = np.linalg.svd(self.constraints()[0] * self.scale)[2][self.record["rank"] :]
        return np.where(np.abs(directions) > 1e-14, directions, 0.0).T * self.scale[:, None]

    def close(self) -> bool:
        """Close the joints' gaps by the least motion. Returns whether that could be done."""
        for _ in range(12 if self.record["rank"] else 0):
            rows, gaps = self.constraints()
            if np.abs(gaps).max() < _CLOSED * (1 + np.abs(self.position).max() / self.size):
                return True
            left, sizes, right = np.linalg.svd(rows * self.scale, full_matrices=False)
            rank = self.record["rank"]
            if not sizes[rank - 1] > 0:
                break
            self.shift(self.scale * ((gaps @ left[:, :rank] / sizes[:rank]) @ right[:rank]))
        return not self.record["rank"] or bool(np.abs(self.constraints()[1]).max() < 1e-8)

    def holder(self, row: int) -> str:
        """What messages call the joint or the lock of that row of the constraints."""
        joint = self.assembly.held[row][0] if row < len(self.assembly.held) else None
        return joint.label if joint else "a lock"

    def failure(self, when: str) -> InputError:
        return InputError(
            f"The mechanism locks up at {self.holder(self.record['failed'])}, {when}: its links "
            "come into line, or cannot reach. Change their lengths, or limit the stroke."
        )


@compiled("the exact bodies")
def _settle(address: int, displacement: Array) -> None:
    """At its coordinates or, if there is one, after a `displacement`."""
    linkage = record_at(address, kernel.LINKAGE)
    if displacement.size:
        kernel.move_bodies(linkage, displacement)
        kernel.follow_twist(linkage)
    else:
        kernel.place_bodies(linkage)
    kernel.accept_poses(linkage)
