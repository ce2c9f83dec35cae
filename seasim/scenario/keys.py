"""The keys of the scenario file, but for those that `generated.py` takes from the elements."""

# ruff: noqa: RUF012 (pydantic copies each default)

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from seasim.scenario.element_keys import (
    AirGapTable,
    ControllerTable,
    CustomTable,
    DragTable,
    LoadTable,
    MembersTable,
    MooringTable,
    PressureTable,
    ProbeTable,
    RotorTable,
    SecondOrderTable,
    TakeOffTable,
)
from seasim.scenario.table import (
    ByDof,
    FieldsTable,
    Name,
    NameOrRows,
    NotNegative,
    Positive,
    Table,
    Triple,
    tables_in,
)


class HydroTable(Table):
    file: str | None = None
    rho: Positive | None = None
    g: Positive | None = None
    depth: Positive | None = None
    length: Positive | None = None
    frequency_unit: str | None = None
    vessel_type: str | None = None
    bodies: list[str | int] | None = None
    dofs: list[str] | None = None
    speed: float | None = None
    origins: list[Triple] | None = None
    move_reference: ByDof = None
    scale: Positive | None = None


class MassTable(Table):
    mass: ByDof = None
    centre_of_gravity: Triple | None = None
    radii_of_gyration: Triple | None = None
    inertia: ByDof = None
    volume: Positive | None = None
    draught: Positive | None = None
    freeboard: Positive | None = None


class VesselTable(MassTable):
    bodies: list[MassTable] = []
    extra_damping: ByDof = None
    extra_stiffness: ByDof = None
    stiffness: ByDof = None
    add_weight: bool = False
    locked: list[str] = []
    slow_drift: bool = False
    large_yaw: bool = False
    large_angles: bool = False
    finite_rotation: bool = False
    level_righting: bool = False


class RadiationTable(Table):
    file: str | None = None
    method: str | None = None
    band: Annotated[list[NotNegative], Field(min_length=2, max_length=2)] | None = None
    tol: Positive | None = None
    states: int | None = None
    order: int | None = None
    estimate_added_mass_inf: bool | None = None


class SeaTable(Table):
    type: Literal[
        "jonswap",
        "pierson-moskowitz",
        "tma",
        "regular",
        "spectrum",
        "record",
        "components",
        "white-noise",
        "calm",
    ]
    hs: Positive | None = None
    tp: Positive | None = None
    tz: Positive | None = None
    te: Positive | None = None
    gamma: float | Literal["iec"] | None = None
    seed: int | None = None
    amplitude: NotNegative | None = None
    period: Positive | None = None
    heading: float | None = None
    ramp: NotNegative | None = None
    spreading: Positive | None = None
    depth: Positive | None = None
    file: str | None = None
    time: str | None = None
    phase: float | None = None
    band: Annotated[list[NotNegative], Field(min_length=2, max_length=2)] | None = None


class CurrentTable(Table):
    speed: NotNegative
    heading: float = 0.0
    profile: NameOrRows = "uniform"
    depth: Positive | None = None


class SimulationTable(Table):
    duration: Positive | None = None
    dt: Positive | None = None
    engine: Literal["state-space", "convolution"] = "state-space"
    memory: Positive | None = None
    initial_position: ByDof = None
    initial_velocity: ByDof = None
    initial_joints: dict[str, Any] | None = None
    initial_position_from: Literal["equilibrium", "zero"] = "equilibrium"


class OutputTable(Table):
    folder: str | None = None
    csv: bool = False
    openfast: bool = False
    netcdf: bool = False
    report: bool = True
    step: Positive | None = None
    channels: list[str] | None = None
    forces: bool = False
    stream: bool | None = None


class BodyTable(Table):
    name: Name
    mass: Positive
    centre_of_gravity: Triple
    inertia: ByDof = None
    volume: NotNegative = 0.0
    centre_of_buoyancy: Triple | None = None
    added_mass: ByDof = None
    drag: ByDof = None


class JointTable(Table):
    type: Literal["slider", "hinge", "fixed", "ball", "universal"]
    bodies: list[Any]
    point: Triple | None = None
    axis: NameOrRows = None
    name: Name | None = None


class PointTable(Table):
    name: Name
    place: Triple
    body: str | int = 1


class ModeShapesTable(Table):
    file: str | None = None
    scale: Positive = 1.0
    offset: Triple | None = None
    places: NameOrRows = None
    displacements: NameOrRows = None
    modes: list[str] = []
    body: str | int = 1


class CurveTable(Table):
    channels: Annotated[list[str], Field(min_length=1)]
    slope: Positive
    intercept: Positive | None = None
    log_intercept: float | None = None
    stress_per_unit: Positive | None = None
    breaking_load: Positive | None = None
    second_slope: Positive | None = None
    knee: Positive | None = None


class SweepTable(Table):
    grid: dict[str, Any] = {}
    scatter: str | None = None
    limits: dict[str, Positive] = {}
    fatigue: list[str] | None = None
    slope: Annotated[float, Field(ge=1, le=20)] = 3.0
    storm_duration: Positive | None = None
    return_periods: list[Positive] = []
    equally_likely: list[str] = []
    curves: list[CurveTable] = []


class Scenario(Table):
    """Make one with `generated.validated`, which completes the elements' tables."""

    title: str | None = None
    hydro: HydroTable = HydroTable()
    vessel: VesselTable = VesselTable()
    radiation: RadiationTable = RadiationTable()
    sea: SeaTable = SeaTable(type="calm")
    swell: SeaTable = SeaTable(type="calm")
    current: CurrentTable | None = None
    currents: list[CurrentTable] = []
    drag: DragTable | None = None
    mooring: MooringTable | None = None
    second_order: SecondOrderTable | None = None
    members: MembersTable | None = None
    rotor: RotorTable | None = None
    pressure: list[PressureTable] = []
    probes: list[ProbeTable] = []
    air_gaps: list[AirGapTable] = []
    pto: list[TakeOffTable] = []
    loads: list[LoadTable] = []
    custom: list[CustomTable] = []
    controllers: list[ControllerTable] = []
    bodies: list[BodyTable] = []
    joints: list[JointTable] = []
    points: list[PointTable] = []
    mode_shapes: list[ModeShapesTable] = []
    simulation: SimulationTable = SimulationTable()
    output: OutputTable = OutputTable()
    sweep: SweepTable = SweepTable()

    @property
    def has_hull(self) -> bool:
        """Whether there is a solver's hull, or one of members, beside any [[bodies]]."""
        names = [body.name for body in self.bodies]
        on_hull = self.members and self.members.given().get("body") not in names
        on_hull = on_hull and self.vessel.mass is not None
        return bool(self.hydro.file or on_hull or not names)

    @property
    def elements(self) -> dict[str, list[FieldsTable]]:
        """The tables of those that it has, by key, in the order of the vessel's forces."""
        found = {}
        for key in sorted(_element_tables(type(self)), key=lambda key: key == "controllers"):
            if tables := getattr(self, key):
                found[key] = tables if isinstance(tables, list) else [tables]
        return found

    @model_validator(mode="before")
    @classmethod
    def _members_alone_need_their_weight(cls, tables: Any) -> Any:
        hydro = tables.get("hydro", {})
        vessel = tables.get("vessel", {})
        if isinstance(hydro, dict) and isinstance(vessel, dict) and "file" not in hydro:
            return tables | {"vessel": {"add_weight": True} | vessel}
        return tables


def _element_tables(model: type[Scenario]) -> dict[str, type[FieldsTable]]:
    return {key: kind for key, kind in tables_in(model).items() if issubclass(kind, FieldsTable)}


# Those that are not named after their class.
ELEMENT_TABLES = _element_tables(Scenario)
