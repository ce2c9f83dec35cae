"""The keys in which an element's table differs from its fields.

Such a key names a file, or has a range that is checked as the file is read, while its line is
known. Every other key is generated, and a new element needs nothing here.
"""

# ruff: noqa: RUF012 (pydantic copies each default)

from typing import Annotated, Literal

from pydantic import Field

from seasim.scenario.table import ByDof, FieldsTable, Name, NotNegative, Positive, Triple


class DragTable(FieldsTable):
    describes = "QuadraticDrag"

    current: float = 0.0
    current_heading: float = 0.0


class SecondOrderTable(FieldsTable):
    describes = "SecondOrder"


class TubeTable(FieldsTable):
    describes = "Member"

    start: Triple
    end: Triple
    joints: Annotated[list[str | int], Field(min_length=2, max_length=2)] | None = None


class MembersTable(FieldsTable):
    describes = "Members"
    replaces = ("members",)

    file: str | None = None
    tubes: list[TubeTable] = []
    stretching: Literal["none", "vertical", "wheeler"] = "none"


class PressureTable(FieldsTable):
    describes = "HullPressure"
    replaces = ("mesh",)

    file: str
    scale: Positive = 1.0
    offset: Triple | None = None


class RotorTable(FieldsTable):
    describes = "RotorThrust"

    hub: Triple | None = None
    wind: NotNegative | None = None
    file: str | None = None


class ProbeTable(FieldsTable):
    describes = "WaveProbe"

    point: Annotated[list[float], Field(min_length=2, max_length=2)]


class AirGapTable(FieldsTable):
    describes = "AirGap"

    point: Triple


class MooringPointTable(FieldsTable):
    describes = "MooringPoint"

    name: Name
    position: Triple
    mass: NotNegative = 0.0
    volume: NotNegative = 0.0
    drag_area: NotNegative = 0.0
    added_mass: NotNegative = 0.0
    force: Triple | None = None


class LineTable(FieldsTable):
    describes = "MooringLine"

    length: Positive
    mass_per_length: Positive
    diameter: NotNegative
    axial_stiffness: Positive
    breaking_load: Positive | None = None
    breaks_at: Positive | None = None
    segments: int | None = None
    drag: NotNegative | None = None
    axial_drag: NotNegative | None = None
    added_mass: NotNegative | None = None
    axial_added_mass: NotNegative | None = None
    damping_ratio: NotNegative | None = None


class MooringTable(FieldsTable):
    describes = "Mooring"

    file: str | None = None
    bodies: list[str | int] | None = None
    lines: list[LineTable] = []
    points: list[MooringPointTable] = []
    depth: Positive | None = None
    friction: NotNegative = 0.0
    rho: Positive | None = None
    g: Positive | None = None
    current: float = 0.0
    current_heading: float = 0.0
    seabed_stiffness: Positive | None = None
    seabed_damping: NotNegative | None = None
    friction_damping: NotNegative | None = None
    reach: Positive | None = None


class TakeOffTable(FieldsTable):
    describes = "PowerTakeOff"

    damping: NotNegative = 0.0
    force_limit: Positive | None = None
    stroke_limit: Positive | None = None
    end_stop_stiffness: Positive | None = None
    end_stop_damping: NotNegative = 0.0


class LoadTable(FieldsTable):
    describes = "ConstantLoad"

    force: ByDof = None
    point: Triple | None = None
    file: str | None = None
    dofs: list[str] | None = None


class CustomTable(FieldsTable):
    describes = "CustomForce"

    file: str
    function: str


class ControllerTable(FieldsTable):
    describes = "Controller"

    file: str
    law: str
    period: Positive | None = None
