"""From a scenario's [sweep] table to its cases."""

import copy
import hashlib
import itertools
import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from seasim.arrays import positive
from seasim.errors import InputError, check_choice, naming, warn
from seasim.formats.tables.scatter import read_scatter
from seasim.formats.text import read_bytes
from seasim.hydro.quadratic import QuadraticTransfer
from seasim.limits import check_cases
from seasim.scenario.data import read_hydro
from seasim.scenario.generated import validated
from seasim.scenario.keys import Scenario, SweepTable
from seasim.scenario.reading import beside, explained, flat_keys, is_openfast
from seasim.validation.design.curves import FatigueCurve
from seasim.validation.design.sea_states import full_key
from seasim.validation.sweep import Sweep, SweptCase

_PERIODS = "tp", "tz", "te"
_SHORTEST_STORM = 100.0  # s
_IDLE = (
    "sweep.",
    "output.folder",
    "output.csv",
    "output.openfast",
    "output.netcdf",
    "output.report",
    "output.stream",
)


def planned_cases(path: Path, scenario: Scenario) -> list[SweptCase]:
    """Each row of the scatter table, with each combination of the grid."""
    table = scenario.sweep
    grid = {full_key(key): values for key, values in flat_keys(table.grid)}
    if not grid and table.scatter is None:
        raise InputError("nothing varies. Add [sweep.grid] with a line such as hs = [1.0, 2.0].")
    for key, values in grid.items():
        if not isinstance(values, list) or not values:
            raise InputError(f"'{key}' must be a list of values, such as [1.0, 2.0].")
        if key == "hydro.file" and any(map(is_openfast, [*values, scenario.hydro.file])):
            raise InputError("A sweep cannot go through OpenFAST models. Give each its own.")
        if key.startswith(_IDLE):
            warn(f"'{key}' in the grid has no effect on the cases. Set it once, outside the grid.")
    rows = [({}, 1.0)] if table.scatter is None else read_scatter(beside(path, table.scatter))
    if (total := sum(weight for _, weight in rows)) < 0.98:
        warn(
            f"The scatter table's weights sum to {total:.3g}, but they are taken as all of the "
            "time. For a yearly energy or a life, add rows for the rest of it."
        )
    if both := sorted(grid.keys() & set(map(full_key, rows[0][0]))):
        raise InputError(f"'{both[0]}' is in the scatter table and in the grid. Remove one.")
    check_cases(len(rows) * math.prod(map(len, grid.values())))
    cases: list[SweptCase] = []
    for (row, weight), chosen in itertools.product(rows, itertools.product(*grid.values())):
        values = {full_key(key): value for key, value in row.items()}
        cases.append(SweptCase(len(cases), values | dict(zip(grid, chosen, strict=True)), weight))
    return cases


def planned_sweep(title: str, mark: str, table: SweepTable, cases: list[SweptCase]) -> Sweep:
    """With no case done yet. `mark` is its fingerprint."""
    grid = [full_key(key) for key, _ in flat_keys(table.grid)]
    likely = [full_key(key) for key in table.equally_likely]
    for key in likely:
        check_choice("equally_likely", key, cases[0].values)
    over = [key for key in cases[0].values if key not in grid or key in likely]
    if (table.return_periods or table.curves) and not over:
        raise InputError(
            "return_periods and curves need to know how often each sea state occurs. Give "
            'scatter, or name keys of the grid, as in equally_likely = ["hs", "tp"].'
        )
    if table.storm_duration and 0 < table.storm_duration < _SHORTEST_STORM:
        raise InputError(f"storm_duration is {table.storm_duration:g} s. Is that hours? Give s.")
    curves = {}
    for number, entry in enumerate(table.curves, 1):
        with naming(f"curve {number}"):
            for name in entry.channels:
                if name in curves:
                    raise InputError(f"{name!r} has a curve already. Give each channel one.")
                curves[name] = FatigueCurve(**entry.given("channels"))
    return Sweep(
        title,
        mark,
        len(cases),
        table.limits,
        table.slope,
        over=over,
        storm_duration=table.storm_duration and positive("storm_duration", table.storm_duration),
        return_periods=[positive("return_periods", years) for years in table.return_periods],
        curves=curves,
    )


def varied(scenario: Scenario, values: dict[str, Any]) -> Scenario:
    """The scenario with `values` set. A number in a key counts a list's entries from 1."""
    document = scenario.given("sweep")
    for sea in "sea", "swell":
        if any(f"{sea}.{period}" in values for period in _PERIODS):  # it replaces any other kind
            document[sea] = {k: v for k, v in document.get(sea, {}).items() if k not in _PERIODS}
    for key, value in values.items():
        place: Any = document
        *parents, last = key.split(".")
        try:
            for part in parents:
                place = (
                    place[_entry(part)] if isinstance(place, list) else place.setdefault(part, {})
                )
            place[_entry(last) if isinstance(place, list) else last] = copy.deepcopy(value)
        except (ValueError, LookupError, TypeError, AttributeError):
            raise InputError(
                f"'{key}' names nothing in the scenario. Write it like sea.hs or pto.1.damping."
            ) from None
    try:
        return validated(document)
    except ValidationError as error:
        raise InputError(explained(error.errors()[0])) from None


def _entry(part: str) -> int:
    if int(part) < 1:
        raise ValueError(part)
    return int(part) - 1


def fingerprint(path: Path, scenario: Scenario, cases: list[SweptCase]) -> str:
    """Of all that decides the numbers: the keys, the cases, the coefficients and other files."""
    document = scenario.model_dump(
        exclude_unset=True,
        exclude={
            "title": True,
            "sweep": {"limits", "storm_duration", "return_periods", "equally_likely", "curves"},
            "output": {"folder", "csv", "openfast", "netcdf", "report", "stream"},
        },
    )
    listed = [(case.values, case.weight) for case in cases]
    described = json.dumps([document, listed], sort_keys=True, default=str)
    digest = hashlib.sha256(described.encode())
    named = {(key, name) for key, name in _files(document)}
    named |= {pair for case in cases for pair in _files(case.values)}
    for key, name in sorted(named):
        try:
            if key != "hydro.file":
                digest.update(read_bytes(beside(path, name)))
                continue
            # A solver's output is several files, so it is what was read that counts.
            for value in vars(read_hydro(path, varied(scenario, {key: name}))).values():
                if isinstance(value, QuadraticTransfer) and "second_order" in described:
                    digest.update(value.values.tobytes())
                elif isinstance(value, np.ndarray):
                    digest.update(value.tobytes())
        except InputError:
            digest.update(b"unreadable")  # its cases will say why
    return digest.hexdigest()


def _files(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _files(item, f"{key}.{name}".lstrip("."))
    elif isinstance(value, list):
        for item in value:
            yield from _files(item, key)
    elif isinstance(value, str) and key.endswith(".file"):
        yield key, value
