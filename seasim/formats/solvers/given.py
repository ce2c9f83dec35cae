"""What a caller says about a file, where the file is silent or wrong."""

from dataclasses import dataclass, replace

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
