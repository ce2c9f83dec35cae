"""Write a scenario's vessel and sea as a co-simulation unit."""

from pathlib import Path

from seasim.errors import InputError
from seasim.formats.fmu.archive import check_fmu_name, write_fmu
from seasim.formats.fmu.compiler import find_compiler
from seasim.formats.fmu.description import Variable, variables_of
from seasim.formats.fmu.terms import terms_of
from seasim.formats.storage.recognising import FMU
from seasim.scenario.case import load_case
from seasim.simulation.time_step import default_step
from seasim.studies.outputs import guarding
from seasim.studies.preflight import preflight
from seasim.studies.status import Status, fit_progress
from seasim.threads import one_blas_thread


def export_scenario(
    path: Path, output: Path, *, force: bool = False, status: Status = lambda text: None
) -> list[Variable]:
    """Write the unit to `output`, and return its inputs and outputs."""
    check_fmu_name(output)
    find_compiler()  # before the fit, which takes seconds
    with guarding(force) as guard:
        preflight(path)
        case = load_case(path, progress=fit_progress(status))
    guard.claim(output, FMU)
    settings = case.scenario.simulation
    if settings.engine != "state-space":
        raise InputError(
            f'{path}, [simulation]: an FMU cannot carry engine = "{settings.engine}", since its '
            "fluid memory is the state-space model. Leave that out."
        )
    if settings.initial_velocity is not None:
        raise InputError(
            f"{path}, [simulation]: an FMU starts at rest. Leave out initial_velocity."
        )
    try:
        with one_blas_thread():
            terms = terms_of(
                case.vessel,
                case.sea,
                settings.duration,
                case.initial_position,
                case.start.get("initial_joints"),
            )
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
    status("Compiling")
    step = settings.dt or default_step(case.vessel, case.sea, terms.duration)
    write_fmu(output, terms, case.title, step)
    return variables_of(terms)
