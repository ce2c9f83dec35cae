"""The files of one sweep. An earlier sweep stays whole until the one that replaces it is done."""

from pathlib import Path

from seasim.errors import InputError, warn
from seasim.files import together, write_page
from seasim.formats.storage.recognising import SWEEP, kind_of
from seasim.formats.storage.sweep import load_sweep, write_cases_csv, write_journal
from seasim.studies.outputs import Guard
from seasim.studies.second_process import SecondProcess
from seasim.studies.status import Status
from seasim.validation.sweep import Sweep, SweptCase


class SweepFolder:
    """`journal` is where finished cases go: the final name, unless an earlier sweep has it."""

    def __init__(self, folder: Path, guard: Guard, report: bool) -> None:
        self._final, self._partial = folder / "sweep.jsonl", folder / "sweep.partial.jsonl"
        self._table, self._page = folder / "cases.csv", folder / "report.html"
        self._guard, self._report, self.journal = guard, report, self._final
        for path in self._final, self._partial, self._table:
            guard.claim(path, SWEEP)
        guard.claim_page(self._page if report else None)

    def resume(self, fingerprint: str, restart: bool) -> list[SweptCase]:
        """The cases that are already done, of the sweep with this `fingerprint`."""
        begun = [path for path in (self._partial, self._final) if kind_of(path) == SWEEP]
        if restart or not begun:
            self.journal = self._partial if self._final in begun else self._final
            return []
        for path in begun:
            if (earlier := load_sweep(path)).fingerprint == fingerprint:
                self.journal = path
                _warn_of_the_first_release(path, earlier)
                return earlier.cases
        raise InputError(
            f"{begun[0]} is of other inputs: the scenario or one of its files has changed. "
            "Use --restart to replace it, or --output for another folder."
        )

    def finish(self, sweep: Sweep, status: Status, painter: SecondProcess) -> list[Path]:
        files = [self._final, self._table]
        page = painter.start(_page_of, sweep) if self._report else None
        with together():
            write_cases_csv(sweep, self._table)
            if page:
                status("Drawing the report")
                write_page(self._page, page())
                files.append(self._page)
            if self.journal == self._partial:
                write_journal(sweep, self._final)
        if self.journal == self._partial:
            self._partial.unlink()
        self._guard.warn_of_stale(*{self._partial, self._page} - {*files})
        return files


def _page_of(sweep: Sweep) -> str:
    from seasim.report.sweep import render_sweep

    return render_sweep(sweep)


def _warn_of_the_first_release(journal: Path, earlier: Sweep) -> None:
    # Only the first release's rows lack this figure.
    if any("gaussian" not in row for case in earlier.cases for row in case.channels.values()):
        warn(
            f"{journal} was begun by a release with known faults in spread seas, steady loads "
            "and maxima. Its cases are kept; use --restart to run them again."
        )
