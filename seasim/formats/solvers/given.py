"""What a caller says about a file, where the file is silent or wrong."""

import math
from dataclasses import dataclass, replace

from seasim.arrays import positive
from seasim.hydro import HydroData


@dataclass(frozen=True)
class Given:
    rho: float | None = None
    g: float | None = None
    length: float | None = None
    frequency_unit: str | None = None
    vessel_type: str | None = None


def in_given_water(hydro: HydroData, given: Given) -> HydroData:
    """Rescale dimensional coefficients to the caller's ρ and g. The mass is the body's own."""
    rho, g = given.rho or hydro.rho, given.g or hydro.g
    density, gravity = rho / hydro.rho if rho and hydro.rho else 1.0, g / hydro.g
    factors = dict.fromkeys(("added_mass", "added_mass_inf", "added_mass_zero", "damping"), density)
    factors |= dict.fromkeys(("stiffness", "excitation", "mean_drift"), density * gravity)
    notes = hydro.notes
    if abs(density - 1) + abs(gravity - 1) > 1e-3:
        stated = f"rho = {hydro.rho:g}, " if hydro.rho else ""
        notes += (
            f"The coefficients of {hydro.label} were rescaled from {stated}g = {hydro.g:g} to the "
            "values given. The mass was not.",
        )
    return replace(
        hydro,
        **{k: getattr(hydro, k) * v for k, v in factors.items() if getattr(hydro, k) is not None},
        rho=rho,
        g=g,
        notes=notes,
        other_speeds=tuple(in_given_water(other, given) for other in hydro.other_speeds),
    )


def in_given_depth(hydro: HydroData, depth: float) -> HydroData:
    depth, notes = depth if depth == float("inf") else positive("depth", depth), hydro.notes
    if hydro.water_depth and not math.isclose(depth, hydro.water_depth, rel_tol=0.01):
        notes += (
            f"The coefficients of {hydro.label} are for a depth of {hydro.water_depth:g} m, and "
            f"stay so. Only the waves are those of {depth:g} m.",
        )
    others = tuple(in_given_depth(other, depth) for other in hydro.other_speeds)
    return replace(hydro, water_depth=depth, notes=notes, other_speeds=others)
