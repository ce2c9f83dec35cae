"""Print a run or a validation: what it found at once, and its files when they are written."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from seasim.cli.output import (
    Progress,
    model_document,
    print_files,
    print_json,
    print_omissions,
    print_table,
    print_verdicts,
    print_warnings,
    say,
)

if TYPE_CHECKING:
    from seasim.studies.run import Outcome


def early_printer(status: Progress, *, as_json: bool) -> Callable[["Outcome"], None]:
    def show(outcome: "Outcome") -> None:
        with status.paused():
            print_warnings(outcome.warnings)
            if not as_json:
                _print_findings(outcome)

    return show


def print_ending(outcome: "Outcome", *, as_json: bool) -> int:
    """Returns the exit status."""
    if as_json:
        print_json(_document(outcome))
    else:
        print_files(outcome.files)
    return 0 if outcome.validation.passed else 1


def _print_findings(outcome: "Outcome") -> None:
    from seasim.report.tables import (
        energy_table,
        is_irregular,
        lines_table,
        modes_table,
        run_summary,
        statistics_table,
    )
    from seasim.validation.lines import loads_of_run

    case, validation, result = outcome.case, outcome.validation, outcome.result
    say(case.title, "bold")
    if result is not None:
        say(run_summary(result, case.sea, outcome.whole))
    print_verdicts(validation.verdicts)
    print_omissions(validation.omissions)
    if validation.modes:
        print_table(modes_table(validation.modes))
    if result is not None:
        print_table(statistics_table(result, irregular=is_irregular(case.sea), whole=outcome.whole))
        if loads := loads_of_run(case.vessel, result, outcome.whole):
            print_table(lines_table(loads))
        if result.energy:
            print_table(energy_table(result))


def _document(outcome: "Outcome") -> dict[str, Any]:
    from seasim.validation import statistics
    from seasim.validation.lines import loads_of_run

    case, validation, result = outcome.case, outcome.validation, outcome.result
    document = {
        "title": case.title,
        "status": validation.status,
        "checks": validation.verdicts,
        "left_out": validation.omissions,
        "warnings": outcome.warnings,
        "model": model_document(case.vessel.radiation),
        "modes": validation.modes,
        "equilibrium": case.vessel.equilibrium,
        "files": outcome.files,
    }
    if result is not None:
        run = {"engine": result.engine, "duration": result.time[-1], "dt": result.dt}
        run |= {"sea": result.sea, "realised_hs": result.realised_hs}
        if whole := outcome.whole:
            run |= {"duration": whole.duration, "realised_hs": 4 * whole.statistics[0].std}
        rows = whole.statistics if whole else statistics(result)
        document |= {"run": run, "statistics": rows, "energy": result.energy}
        document["lines"] = loads_of_run(case.vessel, result, whole)
    return document
