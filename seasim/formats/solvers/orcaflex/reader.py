"""From one draught of one OrcaFlex vessel type to SI, about its reference origin."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import check_choice
from seasim.formats.solvers.given import Given, in_given_water
from seasim.formats.solvers.orcaflex.document import Section, read_document
from seasim.formats.solvers.orcaflex.load_raos import read_load_raos, signs_of, to_omega
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER, STANDARD_GRAVITY
from seasim.hydro.dispersion import elevation_at, wavenumber
from seasim.hydro.rigid_body import inertia_about_origin, point_motion

_POUND, _FOOT = 0.45359237, 0.3048
_LENGTHS = {"m": 1.0, "mm": 1e-3, "cm": 0.01, "km": 1e3, "ft": _FOOT, "in": _FOOT / 12}
_MASSES = {"te": 1e3, "kg": 1.0, "lb": _POUND, "kp": 1e3 * _POUND}
_FORCES = {"kn": 1e3, "n": 1.0, "mn": 1e6, "tef": 1e3 * STANDARD_GRAVITY}
_FORCES |= {"lbf": _POUND * STANDARD_GRAVITY, "kips": 1e3 * _POUND * STANDARD_GRAVITY}
_RADIATION = "FrequencyDependentAddedMassAndDamping"


@dataclass(frozen=True)
class _Units:
    """The file's units in SI."""

    length: float
    mass: float
    force: float

    @classmethod
    def of(cls, general: Section) -> "_Units":
        systems = {"si": cls(1.0, 1e3, 1e3), "us": cls(_FOOT, _MASSES["kp"], _FORCES["kips"])}
        return general.choice("UnitsSystem", {**systems, "user": None}) or cls(
            general.choice("LengthUnits", _LENGTHS),
            general.choice("MassUnits", _MASSES),
            general.choice("ForceUnits", _FORCES),
        )

    @property
    def arms(self) -> Array:
        """(6,): a rotation brings one more length."""
        return np.repeat([1.0, self.length], 3)


def read_orcaflex(path: Path, given: Given) -> HydroData:
    model, notes = read_document(path), list[str]()
    kind, draught = _chosen(model, given.vessel_type, notes)
    general, sea = model.section("General"), model.section("Environment")
    units = _Units.of(general)
    g = float(general.numbers("g", (), STANDARD_GRAVITY / units.length)) * units.length
    per_volume = units.mass / units.length**3
    rho = float(sea.numbers("Density", (), SEA_WATER / per_volume)) * per_volume
    depth = float(sea.numbers("WaterDepth", (), np.inf)) * units.length
    reference = draught.numbers("ReferenceOrigin", (3,), 0.0) * units.length
    height, *tilt = draught.numbers("ReferenceOriginDatumPosition", (3,), 0.0)
    origin = np.array([*reference[:2], height * units.length])
    if any(tilt):
        notes.append(f"The heel and trim of the datum position in {path.name} are not used.")

    def arm(key: str, section: Section = draught) -> Array:
        """From the reference origin to a point that is given in the vessel's axes."""
        return section.numbers(key, (3,), 0.0) * units.length - reference

    signs = signs_of(kind) * units.arms
    fields = _radiation(kind, draught, units, np.outer(signs, signs))
    if (loads := draught.section("LoadRAOs")).sections("RAOs"):
        omega, headings, force = read_load_raos(kind, loads)
        at = loads.numbers("PhaseOrigin", (3,), loads.numbers("RAOOrigin", (3,), 0.0))
        wave = elevation_at(at * units.length, wavenumber(omega, g, depth), headings)[..., None]
        force = (
            wave * force * units.force / units.length * units.arms @ _to(arm("RAOOrigin", loads))
        )
        fields |= _on_one_grid(fields, omega, force, loads, notes) | {"headings": headings}
    stiffness = np.zeros((6, 6))
    stiffness[2:5, 2:5] = draught.numbers("HydrostaticStiffnessz", (3, 3))
    volume = float(draught.numbers("DisplacedVolume", (), 0.0)) * units.length**3
    hydro = HydroData(
        **fields,
        stiffness=stiffness * np.outer(signs, signs) * units.force / units.length,
        mass=_mass(draught, units, arm(draught.key("CentreOfMass") or "CentreOfGravity")),
        extra_damping=_other_damping(model, draught, units, arm("OtherDampingOrigin")),
        origins=origin[None],
        volumes=np.array([volume]) if volume else None,
        buoyancy_centres=(origin + arm("CentreOfBuoyancy"))[None] if volume else None,
        rho=rho,
        g=g,
        water_depth=depth,
        source=str(path),
        notes=(*notes, *_unused(path, model, kind, draught)),
    )
    return in_given_water(hydro, given)


def _to(point: Array) -> Array:
    """(6, 6): from the motion of the reference origin to that of a point."""
    return np.vstack([point_motion(point), np.eye(3, 6, 3)])


def _chosen(model: Section, name: str | None, notes: list[str]) -> tuple[Section, Section]:
    """The draught that is asked for, or that the model's vessels use, or that all agree with."""
    if model.sections("MultibodyGroups"):
        raise model.error("it has a multibody group, which cannot be read. Export WAMIT files.")
    found = {
        f"{kind.text('Name')}/{draught.text('Name')}": (kind, draught)
        for kind in model.sections("VesselTypes")
        for draught in kind.sections("Draughts")
        if draught.sections(_RADIATION) and draught.text("AMDMethod").lower() != "constant"
    }
    if not found:
        raise model.error("no vessel type has frequency-dependent added mass and damping. Add it.")
    used = {f"{v.text('VesselType')}/{v.text('Draught')}" for v in model.sections("Vessels")}
    names = [key for key in found if key in used] or list(found)
    if name is not None:
        names = [key for key in found if name in (key, found[key][0].text("Name"))]
        check_choice(f"{model.place}: vessel_type", next(iter(names), name), found)
    first = found[names[0]][1].items[_RADIATION]
    if any(found[key][1].items[_RADIATION] != first for key in names):
        raise model.error(f"it holds several: {', '.join(names)}. Choose one as vessel_type.")
    if name is None and len(found) > 1:
        notes.append(f"Of {', '.join(found)}, '{names[0]}' was read. vessel_type chooses another.")
    return found[names[0]]


def _radiation(kind: Section, draught: Section, units: _Units, scale: Array) -> dict[str, Any]:
    entries = draught.sections(_RADIATION)
    omega = to_omega(kind, np.array([e.numbers("AMDPeriodOrFrequency", ()) for e in entries]))
    added_mass, damping = (
        np.array([entry.numbers(key, (6, 6)) for entry in entries]) * scale * unit
        for key, unit in (
            ("AddedMassMatrixX", units.mass),
            ("DampingX", units.force / units.length),
        )
    )
    kept = [k for k in np.argsort(omega) if 0 < omega[k] < np.inf]
    return {
        "omega": omega[kept],
        "added_mass": added_mass[kept],
        "damping": damping[kept],
        "added_mass_inf": next(iter(added_mass[omega == np.inf]), None),
        "added_mass_zero": next(iter(added_mass[omega == 0]), None),
    }


def _on_one_grid(
    radiation: dict[str, Any], omega: Array, force: Array, loads: Section, notes: list[str]
) -> dict[str, Any]:
    """The wave force at the frequencies of the added mass, as far as it reaches."""
    own = radiation["omega"]
    if own.shape == omega.shape and np.allclose(own, omega, rtol=1e-5):
        return {"excitation": force}
    from scipy.interpolate import CubicSpline

    kept = (own >= omega[0] * (1 - 1e-5)) & (own <= omega[-1] * (1 + 1e-5))
    if kept.sum() < 2 or np.diff(omega).min(initial=1) <= 0 or not np.isfinite(force).all():
        raise loads.error("they do not cover the periods of the added mass once. Give the same.")
    notes.append(
        f"The load RAOs have {omega.size} frequencies, and the added mass {own.size}. They were "
        f"interpolated to the {kept.sum()} of the added mass that lie within their range."
    )
    cut = {name: radiation[name][kept] for name in ("omega", "added_mass", "damping")}
    return cut | {"excitation": CubicSpline(omega, force)(own[kept])}


def _mass(draught: Section, units: _Units, centre: Array) -> Array | None:
    if not (mass := float(draught.numbers("Mass", (), 0.0))):
        return None
    diagonal = np.diag(draught.numbers("MomentOfInertia", (3,), 0.0))  # of older versions
    inertia = draught.numbers("MomentOfInertiaTensorX", (3, 3), diagonal)
    inertia = np.where(np.abs(inertia) < 1e-12 * mass, 0.0, inertia) * units.length**2
    return inertia_about_origin(mass, centre, inertia) * units.mass


def _other_damping(model: Section, draught: Section, units: _Units, point: Array) -> Array | None:
    switches = [vessel.text("IncludeOtherDamping") for vessel in model.sections("Vessels")]
    damping = draught.numbers("OtherLinearDamping", (6,), 0.0)
    if not damping.any() or set(switches) == {"No"}:
        return None
    return _to(point).T @ np.diag(damping * units.arms**2 * units.force / units.length) @ _to(point)


def _unused(path: Path, model: Section, kind: Section, draught: Section) -> list[str]:
    def any_in(key: str) -> bool:
        return bool(draught.numbers(key, (-1,), 0.0).any()) if draught.key(key) else False

    def has_rows(section: Section) -> bool:
        return any(
            rows for key, rows in section.items.items() if key.startswith(("RAOs", "RAOPer"))
        )

    lengths = {vessel.text("Length", "~") for vessel in model.sections("Vessels")}
    parts = {
        "quadratic damping": any_in("OtherQuadraticDamping"),
        "wave drift": has_rows(draught.section("WaveDrift")),
        "sum-frequency forces": has_rows(draught.section("SumFrequencyQTFs")),
        "current loads": any_in("CurrentAreasAndAreaMoment"),
        "wind loads": any_in("WindAreasAndAreaMoment"),
        "scaling to the vessel's length": bool(lengths - {"~", kind.text("Length")}),
        "lines": bool(model.sections("Lines")),
    }
    names = [name for name, present in parts.items() if present]
    return [f"Not used from {path.name}: {', '.join(names)}."] if names else []
