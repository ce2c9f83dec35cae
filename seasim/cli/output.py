"""Tables for people, JSON for programs, and progress while they wait."""

import json
import logging
import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, is_dataclass
from typing import TYPE_CHECKING, Any, Self

if TYPE_CHECKING:
    from seasim.radiation import RadiationModel
    from seasim.report.tables import Table
    from seasim.studies.fit import Fitted
    from seasim.validation import Omission, Verdict

_COLOURS = {"pass": "green", "warn": "yellow", "fail": "red"}


def console(*, stderr: bool = False) -> Any:
    from rich.console import Console

    # Names and messages quote users' files, so none of it is markup.
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def say(text: str, style: str = "", *, stderr: bool = False) -> None:
    console(stderr=stderr).print(text, style=style, soft_wrap=True)


class Progress:
    """Call it to show what is going on, on a terminal's standard error."""

    def __init__(self) -> None:
        self._status = console(stderr=True).status("Reading")

    def __call__(self, text: str) -> None:
        from rich.text import Text

        self._status.update(Text(text))

    def __enter__(self) -> Self:
        self._status.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._status.stop()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """While it shows, standard output would go to the terminal too."""
        self._status.stop()
        yield
        self._status.start()


@contextmanager
def announcements() -> Iterator[None]:
    """Print each distinct one on standard error, as it is made."""
    said: set[str] = set()

    class Printer(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if (text := record.getMessage()) not in said:
                said.add(text)
                say(text, stderr=True)

    logger, printer = logging.getLogger("seasim"), Printer()
    logger.setLevel(logging.INFO)
    logger.addHandler(printer)
    try:
        yield
    finally:
        logger.removeHandler(printer)


def print_error(message: str, *, as_json: bool) -> None:
    say(f"Error: {message}", "red", stderr=True)
    if as_json:
        print_json({"error": message})


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}", "yellow", stderr=True)


def print_json(document: Any) -> None:
    sys.stdout.write(json.dumps(_plain(document), indent=2) + "\n")


def _plain(value: Any) -> Any:
    """`value` in JSON's own types, which have no infinity."""
    if is_dataclass(value) and not isinstance(value, type):
        value = asdict(value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)


def print_table(table: "Table") -> None:
    from rich import box
    from rich.table import Table as Grid

    grid = Grid(
        box=box.SIMPLE_HEAD, show_header=bool(table.header), show_edge=False, padding=(0, 0, 0, 1)
    )
    for k, name in enumerate(table.header or [""] * len(table.rows[0])):
        side: Any = "right" if k and table.header else "left"
        grid.add_column(name, justify=side, overflow="fold", no_wrap=k == 0)
    for row in table.rows:
        grid.add_row(*row)
    say(f"\n{table.title}", "bold")
    console().print(grid)
    if table.note:
        say(f" {table.note}")


def print_omissions(omissions: Sequence["Omission"]) -> None:
    from rich.table import Table as Grid

    grid = Grid(box=None, show_header=False)
    for omission in omissions:
        grid.add_row("-", f"{omission.missing}. {omission.effect} {omission.remedy}")
    if omissions:
        say("\nWhat this run leaves out", "bold")
        console().print(grid)


def print_verdicts(verdicts: Sequence["Verdict"]) -> None:
    from rich.table import Table as Grid
    from rich.text import Text

    grid = Grid(box=None, show_header=False)
    for verdict in verdicts:
        status = Text(verdict.status.upper(), style=f"bold {_COLOURS[verdict.status]}")
        grid.add_row(status, verdict.name, f"{verdict.finding} {verdict.advice}".strip())
    say("\nChecks", "bold")
    console().print(grid)


def print_files(files: Sequence[Any]) -> None:
    for k, file in enumerate(files):
        say(("" if k else "\n") + f"Wrote {file}")


def model_document(model: "RadiationModel") -> dict[str, Any]:
    names = ["method", "dofs", "states", "band", "error", "distance_to_passive", "change"]
    names += ["added_mass_inf", "singular_values", "error_bound", "largest_hydrodyn_step"]
    properties = model.properties.as_dict() | {"at_rest": model.properties.at_rest}
    return {name: getattr(model, name) for name in names} | asdict(model.certificate) | properties


def print_fitted(fitted: "Fitted", warnings: Sequence[str], *, as_json: bool) -> int:
    """Print a model that was written, and return the exit status."""
    from seasim.radiation import r_squared
    from seasim.report.tables import model_table, r_squared_table

    hydro, model = fitted.hydro, fitted.model
    print_warnings(warnings)
    if as_json:
        document = model_document(model)
        if hydro is not None:
            document["r_squared"] = r_squared(model, hydro)
        checks = {"status": fitted.status, "checks": fitted.verdicts, "warnings": warnings}
        print_json(checks | {"model": document, "files": fitted.files})
    else:
        print_table(model_table(hydro, model))
        if hydro is not None and model.n <= 6:
            print_table(r_squared_table(hydro, model))
        print_verdicts(fitted.verdicts)
        print_files(fitted.files)
    return int(fitted.status == "fail")
