"""Every key of the scenario file."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator

Positive = Annotated[float, Field(gt=0)]
NotNegative = Annotated[float, Field(ge=0)]
Name = Annotated[str, Field(min_length=1, max_length=200)]
Triple = Annotated[list[float], Field(min_length=3, max_length=3)]
# Checked against the degrees of freedom once the data is read.
ByDof = Any
# Checked once the points and the lines are known.
PlaceOrName = Any
ByLine = Any
# Checked by what it describes.
NameOrRows = Any
ByEnd = Any


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)

    def given(self, *without: str) -> dict[str, Any]:
        """The keys that the file sets, so that defaults stay with the functions they go to."""
        return self.model_dump(exclude_unset=True, exclude=set(without))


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


class DragTable(Table):
    coefficients: ByDof
    current: float = 0.0
    current_heading: float = 0.0
    by_speed: bool = False
    body_axes: bool = False
    still_water: bool = False


class SecondOrderTable(Table):
    difference: bool = True
    sum: bool = False


class TubeTable(Table):
    start: Triple
    end: Triple
    diameter: ByEnd
    drag: ByEnd
    added_mass: ByEnd = None
    pressure: ByEnd = None
    axial_drag: ByEnd = None
    axial_added_mass: ByEnd = None
    axial_pressure: ByEnd = None
    end_drag: ByEnd = None
    end_added_mass: ByEnd = None
    end_pressure: ByEnd = None
    one_sided: ByEnd = None


class MembersTable(Table):
    file: str | None = None
    tubes: list[TubeTable] = []
    stretching: Literal["none", "vertical", "wheeler"] = "none"
    follows: bool = False
    turns: bool = True
    body: str | int = 1


class PressureTable(Table):
    file: str
    body: str | int = 1
    scale: Positive = 1.0
    offset: Triple | None = None


class RotorTable(Table):
    thrust: NameOrRows
    hub: Triple | None = None
    wind: NotNegative | None = None
    file: str | None = None
    heading: float = 0.0
    tilt: float = 0.0
    body: str | int = 1


class ProbeTable(Table):
    point: Annotated[list[float], Field(min_length=2, max_length=2)]
    name: Name | None = None


class AirGapTable(Table):
    point: Triple
    body: str | int = 1
    name: Name | None = None


class MooringPointTable(Table):
    name: Name
    position: Triple
    fixed: bool = False
    body: str | int | None = None
    mass: NotNegative = 0.0
    volume: NotNegative = 0.0
    drag_area: NotNegative = 0.0
    added_mass: NotNegative = 0.0
    force: Triple | None = None


class LineTable(Table):
    fairlead: PlaceOrName
    anchor: PlaceOrName
    length: Positive
    mass_per_length: Positive
    diameter: NotNegative
    axial_stiffness: Positive
    body: str | int = 1
    breaking_load: Positive | None = None
    breaks_at: Positive | None = None
    segments: int | None = None
    drag: NotNegative | None = None
    axial_drag: NotNegative | None = None
    added_mass: NotNegative | None = None
    axial_added_mass: NotNegative | None = None
    damping_ratio: NotNegative | None = None


class MooringTable(Table):
    file: str | None = None
    bodies: list[str | int] | None = None
    lines: list[LineTable] = []
    points: list[MooringPointTable] = []
    dynamic: bool = False
    ballasted: bool = False
    still_water: bool = False
    depth: Positive | None = None
    friction: NotNegative = 0.0
    rho: Positive | None = None
    g: Positive | None = None
    current: float = 0.0
    current_heading: float = 0.0
    seabed_stiffness: Positive | None = None
    seabed_damping: NotNegative | None = None
    friction_damping: NotNegative | None = None
    breaking_load: ByLine = None
    breaks_at: ByLine = None
    reach: Positive | None = None


class TakeOffTable(Table):
    between: ByDof
    damping: NotNegative = 0.0
    stiffness: float = 0.0
    force_limit: Positive | None = None
    stroke_limit: Positive | None = None
    end_stop_stiffness: Positive | None = None
    end_stop_damping: NotNegative = 0.0
    name: Name | None = None


class LoadTable(Table):
    force: ByDof = None
    point: Triple | None = None
    file: str | None = None
    dofs: list[str] | None = None
    name: Name | None = None


class CustomTable(Table):
    file: str
    function: str


class ControllerTable(Table):
    file: str
    law: str
    measures: list[str]
    commands: list[str]
    period: Positive | None = None
    state: dict[str, Any] = {}
    parameters: dict[str, Any] = {}
    noise: dict[str, Any] = {}
    delay: float | dict[str, Any] = 0.0
    seed: int = 0
    name: Name | None = None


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
    title: str | None = None
    hydro: HydroTable = HydroTable()
    vessel: VesselTable = VesselTable()
    radiation: RadiationTable = RadiationTable()
    sea: SeaTable = SeaTable(type="calm")
    swell: SeaTable = SeaTable(type="calm")
    current: CurrentTable | None = None
    currents: list[CurrentTable] = []
    rotor: RotorTable | None = None
    drag: DragTable | None = None
    mooring: MooringTable | None = None
    second_order: SecondOrderTable | None = None
    members: MembersTable | None = None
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
        on_hull = self.members and self.members.body not in names and self.vessel.mass is not None
        return bool(self.hydro.file or on_hull or not names)

    @model_validator(mode="before")
    @classmethod
    def _members_alone_need_their_weight(cls, tables: Any) -> Any:
        hydro = tables.get("hydro", {})
        vessel = tables.get("vessel", {})
        if isinstance(hydro, dict) and isinstance(vessel, dict) and "file" not in hydro:
            return tables | {"vessel": {"add_weight": True} | vessel}
        return tables
