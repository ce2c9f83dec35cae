"""`read_openfast`: a whole OpenFAST model, ready to simulate."""

from dataclasses import dataclass
from pathlib import Path

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.files import PathLike
from seasim.scenario.case import build_case
from seasim.scenario.data import scenario_of
from seasim.scenario.reading import is_openfast
from seasim.simulation import Vessel
from seasim.validation import Omission
from seasim.waves import CombinedSea, Sea


@dataclass(frozen=True, eq=False)
class OpenFastModel:
    """The arguments of `simulate`.

    Attributes
    ----------
    vessel : the platform and its turbine as one rigid body, with its lines, members and drag.
    sea : the waves and the current; None in still water.
    duration : s.
    initial_position : (6,) m and rad from the vessel's equilibrium to where the model starts.
    left_out : what the model has switched on, and seasim does not simulate.
    """

    vessel: Vessel
    sea: Sea | None
    duration: float
    initial_position: Array
    left_out: tuple[Omission, ...]


def read_openfast(path: PathLike) -> OpenFastModel:
    """Read a ``.fst`` of FAST 8 to OpenFAST 5 and the files that it names, and fit the radiation.

    It warns of all that is `left_out`. `docs/openfast.md` says how each part is taken.
    """
    if not is_openfast(path := Path(path)):
        raise InputError(f"{path}: an OpenFAST model's name ends in .fst. Give its main file.")
    case = build_case(path, *scenario_of(path), None, False, {}, trial=False)
    parts = [*filter(None, [case.sea]), *case.vessel.currents]
    duration, start = case.scenario.simulation.duration, case.initial_position
    assert duration is not None and start is not None
    sea = CombinedSea(parts) if parts[1:] else next(iter(parts), None)
    return OpenFastModel(case.vessel, sea, duration, start, case.left_out)
