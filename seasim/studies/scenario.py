"""The scenario file: its keys, and messages for what is wrong with one."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from seasim.errors import InputError, suggest
from seasim.formats.text import read_text

Positive = Annotated[float, Field(gt=0)]
NotNegative = Annotated[float, Field(ge=0)]
Triple = Annotated[list[float], Field(min_length=3, max_length=3)]
# Checked against the degrees of freedom once the data is read.
ByDof = Any


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)

    def given(self, *without: str) -> dict[str, Any]:
        """The keys that the file sets, so that defaults stay with the functions they go to."""
        return self.model_dump(exclude_unset=True, exclude=set(without))


class HydroTable(_Table):
    file: str
    rho: Positive | None = None
    g: Positive | None = None
    length: Positive | None = None
    frequency_unit: str | None = None
    bodies: list[str | int] | None = None
    dofs: list[str] | None = None
    speed: float | None = None
    origins: list[Triple] | None = None
    move_reference: ByDof = None
    scale: Positive | None = None


class BodyTable(_Table):
    mass: ByDof = None
    centre_of_gravity: Triple | None = None
    radii_of_gyration: Triple | None = None
    inertia: ByDof = None


class VesselTable(BodyTable):
    bodies: list[BodyTable] = []
    extra_damping: ByDof = None
    extra_stiffness: ByDof = None
    stiffness: ByDof = None
    add_weight: bool = False
    locked: list[str] = []
    slow_drift: bool = False


class RadiationTable(_Table):
    file: str | None = None
    method: str | None = None
    band: Annotated[list[NotNegative], Field(min_length=2, max_length=2)] | None = None
    tol: Positive | None = None
    states: int | None = None
    order: int | None = None
    estimate_added_mass_inf: bool | None = None


class SeaTable(_Table):
    type: Literal["jonswap", "pierson-moskowitz", "tma", "regular", "spectrum", "record", "calm"]
    hs: Positive | None = None
    tp: Positive | None = None
    gamma: float | None = None
    seed: int | None = None
    amplitude: NotNegative | None = None
    period: Positive | None = None
    heading: float | None = None
    ramp: NotNegative | None = None
    spreading: Positive | None = None
    depth: Positive | None = None
    file: str | None = None
    time: str | None = None


class SimulationTable(_Table):
    duration: Positive | None = None
    dt: Positive | None = None
    engine: Literal["state-space", "convolution"] = "state-space"
    memory: Positive | None = None
    initial_position: ByDof = None


class OutputTable(_Table):
    folder: str | None = None
    csv: bool = False
    report: bool = True
    step: Positive | None = None
    channels: list[str] | None = None
    forces: bool = False
    stream: bool | None = None


class DragTable(_Table):
    coefficients: ByDof
    current: float = 0.0
    current_heading: float = 0.0


class LineTable(_Table):
    fairlead: Triple
    anchor: Triple
    length: Positive
    mass_per_length: Positive
    diameter: NotNegative
    axial_stiffness: Positive
    body: str | int = 1


class MooringTable(_Table):
    file: str | None = None
    lines: list[LineTable] = []
    ballasted: bool = False
    reach: Positive | None = None


class TakeOffTable(_Table):
    between: ByDof
    damping: NotNegative = 0.0
    stiffness: float = 0.0
    force_limit: Positive | None = None
    stroke_limit: Positive | None = None
    end_stop_stiffness: Positive | None = None
    end_stop_damping: NotNegative = 0.0
    name: str | None = None


class LoadTable(_Table):
    force: ByDof = None
    file: str | None = None
    dofs: list[str] | None = None
    name: str | None = None


class CustomTable(_Table):
    file: str
    function: str


class JointTable(_Table):
    type: Literal["slider", "hinge", "fixed"]
    bodies: list[Any]
    point: Triple | None = None
    axis: Triple | None = None


class SweepTable(_Table):
    grid: dict[str, Any] = {}
    scatter: str | None = None
    limits: dict[str, Positive] = {}
    fatigue: list[str] | None = None
    slope: Annotated[float, Field(ge=1, le=20)] = 3.0


class Scenario(_Table):
    title: str | None = None
    hydro: HydroTable
    vessel: VesselTable = VesselTable()
    radiation: RadiationTable = RadiationTable()
    sea: SeaTable = SeaTable(type="calm")
    swell: SeaTable = SeaTable(type="calm")
    drag: DragTable | None = None
    mooring: MooringTable | None = None
    pto: list[TakeOffTable] = []
    loads: list[LoadTable] = []
    custom: list[CustomTable] = []
    joints: list[JointTable] = []
    simulation: SimulationTable = SimulationTable()
    output: OutputTable = OutputTable()
    sweep: SweepTable = SweepTable()


@contextmanager
def located(path: Path, table: str) -> Iterator[None]:
    """Say in which table of which file a complaint arose."""
    try:
        yield
    except InputError as error:
        if path.suffix.lower() != ".toml":
            raise
        raise type(error)(f"{path}, [{table}]: {error}") from None


def beside(path: Path, name: str) -> Path:
    """A name in a scenario, which counts from the scenario's own folder."""
    return path.parent / Path(name.replace("\\", "/")).expanduser()


def read_scenario(path: Path) -> tuple[Scenario, str]:
    """The scenario in a TOML file, and its text."""
    text = read_text(path)
    try:
        return Scenario.model_validate(tomllib.loads(text)), text
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}. {_toml_remedy(text, error)}") from None
    except ValidationError as error:
        # A misspelt key also leaves the right one missing; the first is the cause.
        first = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
        line = _line_of(text, first["loc"]) if first["type"] != "missing" else None
        place = f"{path}, line {line}" if line else str(path)
        raise InputError(f"{place}: {explained(first)}") from None


def _toml_remedy(text: str, error: Exception) -> str:
    found = re.search(r"line (\d+)", str(error))
    line = text.split("\n")[int(found[1]) - 1] if found else ""
    if "\\" in line:
        return "Write a path with forward slashes, or between single quotes."
    if re.search(r"= *-?\d+,\d", line):
        return "Write numbers with a decimal point."
    return "Text needs straight double quotes, and each key its own line."


def explained(error: Any) -> str:
    location = error["loc"]
    key = ".".join(str(part + 1 if isinstance(part, int) else part) for part in location)
    if error["type"] == "extra_forbidden":
        homes = [
            name for name, table in _tables(Scenario).items() if location[-1] in table.model_fields
        ]
        table: Any = Scenario
        for part in location[:-1]:
            table = table if isinstance(part, int) else _tables(table)[part]
        homes = homes if len(homes) == 1 else []
        remedy = f"It belongs under [{homes[0]}]." if homes else ""
        return f"unknown key '{key}'. {remedy or suggest(location[-1], table.model_fields)}"
    if error["type"] == "missing":
        return f"'{key}' is missing. Add it."
    wanted = error["msg"].replace("Input should", "it should").replace("List should", "it should")
    if error["type"] == "list_type" and isinstance(error["input"], dict):
        return f"'{key}' is a list of tables. Begin each with [[{key}]]."
    if error["type"] == "model_type":
        wanted = f"it should be a table, begun by the line [{key}]"
    return f"'{key}' is {error['input']!r}, but {wanted}."


def _tables(table: type[BaseModel]) -> dict[str, Any]:
    """The keys of `table` that hold tables of their own."""
    return {
        name: kind
        for name, field in table.model_fields.items()
        for kind in (field.annotation, *get_args(field.annotation))
        if isinstance(kind, type) and issubclass(kind, _Table)
    }


def _line_of(text: str, location: tuple[Any, ...]) -> int | None:
    """The line that sets a key, where only one can be meant."""
    names = [part for part in location if isinstance(part, str)]
    table: list[str] = []
    matches = []
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*\[+\s*([\w.-]+)\s*\]+\s*(#|$)", line):
            found = table = header[1].split(".")
        elif key := re.match(r"\s*([\w.-]+)\s*=", line):
            found = table + key[1].split(".")
        else:
            continue
        if found == names:
            matches.append(number)
    return matches[0] if len(matches) == 1 else None
