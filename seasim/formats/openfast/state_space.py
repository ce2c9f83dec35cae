"""HydroDyn's state-space files: ``.ss`` for radiation and ``.ssexctn`` for wave forces.

HydroDyn counts lines, so each matrix row takes exactly one, and none is blank.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.formats.text import Lines
from seasim.hydro.dofs import onto_whole_bodies
from seasim.radiation import ExcitationModel, RadiationModel
from seasim.radiation.system import LinearSystem
from seasim.version import __version__

_MOST_STATES = 5000
_SETTLING = 2.2  # time offsets, over which a wave force model forgets its start


def read_ss(path: Path) -> RadiationModel:
    lines = Lines(path)
    flags = lines.integers("a 0 or 1 for each degree of freedom", most=1)
    if flags.size % 6:
        raise lines.error(f"found {flags.size} flags, but each body has 6. Correct the line.")
    states = _state_count(lines, (flags.size, int(flags.sum())))
    A = lines.matrix(states, (states,), "A")
    B = lines.matrix(states, (flags.size, int(flags.sum())), "B")
    C = lines.matrix(B.shape[1], (states,), "C")
    lines.expect_end()
    spread = np.diag(flags) if B.shape[1] == flags.size else np.eye(flags.size)[flags == 1]
    # HydroDyn adds C·x to the load, so the file's C carries the minus sign.
    return RadiationModel(A, B @ spread, -spread.T @ C, method=f"read from {path.name}")


def read_ssexctn(path: Path) -> ExcitationModel:
    lines = Lines(path)
    heading, offset = (
        lines.numbers("the heading", (1,))[0],
        lines.numbers("the time offset", (1,))[0],
    )
    states = _state_count(lines, (6,))
    matrices = [lines.matrix(states, (states,), "A"), lines.matrix(states, (1,), "B")]
    C = lines.matrix(6, (states,), "C")
    lines.expect_end()
    return ExcitationModel(matrices[0], matrices[1], C, heading, offset)


def _state_count(lines: Lines, widths: tuple[int, ...]) -> int:
    states = int(lines.integers("the number of states", (1,), least=1, most=_MOST_STATES)[0])
    counts = lines.integers("the states of each degree of freedom", widths)
    if counts.sum() != states:
        raise lines.error(
            f"the states of the degrees of freedom add up to {counts.sum()}, but the line above "
            f"gives {states}. HydroDyn would give wrong forces: correct one of them."
        )
    return states


def ss_text(model: RadiationModel) -> str:
    if model.own_added_mass_inf:
        warn(
            "A .ss file holds no infinite-frequency added mass, and this model has its own, which "
            "HydroDyn will not use. Fit with estimate_added_mass_inf=False, or put the model's "
            "added_mass_inf in the .1 file."
        )
    spread = onto_whole_bodies(model.dofs)
    B = model.B @ spread
    counts = np.bincount((B != 0).argmax(axis=1), minlength=B.shape[1])
    # Every flag is 1, since a 0 crashes HydroDyn. An unused motion has zero columns instead.
    head = [_title("radiation", model), f"{_row([1] * counts.size)}    %Enabled DoFs"]
    return _text(head, counts, model.A, B, -spread.T @ model.C)


def ssexctn_text(model: ExcitationModel) -> str:
    spread = onto_whole_bodies(model.dofs)
    if spread.shape[1] > 6:
        raise InputError(
            "HydroDyn drives each body's states by the wave at that body, so a model of several "
            "bodies cannot be written as .ssexctn. Save it as .mat."
        )
    if model.time_offset > 0:
        warn(
            "HydroDyn starts this model from rest, so its force is wrong for about the first "
            f"{_SETTLING * model.time_offset:.0f} s. Leave those out, or choose a shorter offset."
        )
    head = [_title("wave force", model), f"{model.heading!r}    %Wave heading, degrees"]
    head.append(f"{model.time_offset!r}    %Time offset, s")
    return _text(head, [model.states, 0, 0, 0, 0, 0], model.A, model.B, spread.T @ model.C)


def _title(kind: str, model: LinearSystem) -> str:
    if not model.states:
        raise InputError("The model has no states, and HydroDyn needs at least one.")
    step = model.largest_hydrodyn_step
    return (
        f"seasim {__version__} {kind} model; stable in HydroDyn for time steps up to {step:.3g} s"
    )


def _row(values: Sequence[int] | Array) -> str:
    return " ".join(map(str, values))


def _text(head: list[str], counts: Sequence[int] | Array, *matrices: Array) -> str:
    lines = [*head, f"{len(matrices[0])}    %States", f"{_row(counts)}    %States per DoF"]
    # Seventeen digits, so that the file holds exactly the model.
    lines += [" ".join(f"{x:.16e}" if x else "0" for x in row) for m in matrices for row in m]
    return "\n".join(lines) + "\n"
