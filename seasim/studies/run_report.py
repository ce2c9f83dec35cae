"""Draw a run's report piece by piece, each as soon as what it shows is known."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from seasim.errors import collected_warnings
from seasim.report.page import Section
from seasim.report.run_page import (
    drawn,
    fill_report,
    result_sections,
    set_up_sections,
    validation_sections,
    vessel_sections,
)
from seasim.scenario.case import Case
from seasim.simulation import Result
from seasim.studies.second_process import SecondProcess
from seasim.validation import Validation
from seasim.validation.statistics import LongRun


class RunReport:
    """It begins on the model's figures at once. Give it the run, if any, and then the checks."""

    def __init__(self, case: Case, painter: SecondProcess) -> None:
        self._case, self._painter = case, painter
        self._model = painter.start(_quietly, vessel_sections, case.vessel)
        self._set_up = painter.start(_quietly, set_up_sections, case.vessel, case.sea)
        self._run: Callable[[], list[Section]] = list
        self._result: Result | None = None
        self._whole: LongRun | None = None

    def add_run(self, result: Result, whole: LongRun | None) -> None:
        self._result, self._whole, case = result, whole, self._case
        shown = replace(result, forces={}, given_acceleration=None)  # the less there is to send
        self._run = self._painter.start(
            _quietly, result_sections, case.vessel, shown, case.sea, whole
        )

    def add_checks(self, validation: Validation) -> None:
        self._validation, case = validation, self._case
        self._checks = self._painter.start(
            _quietly, validation_sections, case.vessel, validation, case.sea
        )

    def page(self, warnings: Sequence[str]) -> str:
        case, sections = (
            self._case,
            [*self._set_up(), *self._run(), *self._checks(), *self._model()],
        )
        return fill_report(
            sections,
            case.vessel,
            self._validation,
            self._result,
            case.sea,
            case.title,
            warnings,
            self._whole,
        )


def _quietly(sections: Callable[..., list[Section]], *arguments: Any) -> list[Section]:
    with collected_warnings():  # they would only repeat the run's
        return drawn(sections, *arguments)
