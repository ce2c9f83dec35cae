"""Time-domain motions of ships, floating platforms and wave energy converters."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from seasim.version import __version__ as __version__

if TYPE_CHECKING:
    from seasim.errors import DivergenceError, InputError, SeasimWarning
    from seasim.formats import load, read, read_moordyn, read_spectrum, read_wave_record, save
    from seasim.formats.storage.sweep import load_sweep
    from seasim.hydro import HydroData, check
    from seasim.identification import fit, fit_excitation, fit_force_to_motion, repair
    from seasim.radiation import ExcitationModel, RadiationModel, certify
    from seasim.reduction import reduce
    from seasim.seakeeping import fit_transfer
    from seasim.simulation import Joint, Result, Stepper, Vessel, mass_matrix, simulate
    from seasim.simulation.forces import (
        ConstantLoad,
        CustomForce,
        LoadSeries,
        Mooring,
        MooringLine,
        PowerTakeOff,
        QuadraticDrag,
        SlowDrift,
    )
    from seasim.validation import validate
    from seasim.waves import (
        Jonswap,
        MeasuredWave,
        PiersonMoskowitz,
        RegularWave,
        TabulatedSpectrum,
        Tma,
    )

__all__ = [
    "ConstantLoad",
    "CustomForce",
    "DivergenceError",
    "ExcitationModel",
    "HydroData",
    "InputError",
    "Joint",
    "Jonswap",
    "LoadSeries",
    "MeasuredWave",
    "Mooring",
    "MooringLine",
    "PiersonMoskowitz",
    "PowerTakeOff",
    "QuadraticDrag",
    "RadiationModel",
    "RegularWave",
    "Result",
    "SeasimWarning",
    "SlowDrift",
    "Stepper",
    "TabulatedSpectrum",
    "Tma",
    "Vessel",
    "certify",
    "check",
    "fit",
    "fit_excitation",
    "fit_force_to_motion",
    "fit_transfer",
    "load",
    "load_sweep",
    "mass_matrix",
    "read",
    "read_moordyn",
    "read_spectrum",
    "read_wave_record",
    "reduce",
    "repair",
    "save",
    "simulate",
    "validate",
]

# Names load on first use, so that the command line starts without NumPy or numba.
_NAMES_IN = {
    "errors": ("DivergenceError", "InputError", "SeasimWarning"),
    "formats": ("load", "read", "read_moordyn", "read_spectrum", "read_wave_record", "save"),
    "formats.storage.sweep": ("load_sweep",),
    "hydro": ("HydroData", "check"),
    "identification": ("fit", "fit_excitation", "fit_force_to_motion", "repair"),
    "radiation": ("ExcitationModel", "RadiationModel", "certify"),
    "reduction": ("reduce",),
    "seakeeping": ("fit_transfer",),
    "simulation": ("Joint", "Result", "Stepper", "Vessel", "mass_matrix", "simulate"),
    "simulation.forces": (
        "ConstantLoad",
        "CustomForce",
        "LoadSeries",
        "Mooring",
        "MooringLine",
        "PowerTakeOff",
        "QuadraticDrag",
        "SlowDrift",
    ),
    "validation": ("validate",),
    "waves": (
        "Jonswap",
        "MeasuredWave",
        "PiersonMoskowitz",
        "RegularWave",
        "TabulatedSpectrum",
        "Tma",
    ),
}


def __getattr__(name: str) -> Any:
    for package, names in _NAMES_IN.items():
        if name in names:
            globals()[name] = getattr(import_module(f"seasim.{package}"), name)
            return globals()[name]
    raise AttributeError(f"module 'seasim' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
