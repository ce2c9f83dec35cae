"""From a scenario's tables to a sea."""

from dataclasses import replace
from inspect import Parameter, signature
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import checked_band
from seasim.errors import InputError
from seasim.formats import read_spectrum, read_wave_components, read_wave_record
from seasim.hydro import HydroData
from seasim.scenario.keys import SeaTable
from seasim.scenario.reading import beside
from seasim.waves import (
    Jonswap,
    MeasuredWave,
    PiersonMoskowitz,
    RegularWave,
    Sea,
    TabulatedSpectrum,
    Tma,
    WaveComponents,
)

_CUT_TO_A_BAND = "jonswap", "pierson-moskowitz", "tma", "components", "record"
_SAMPLES = 2001  # of a spectrum that is cut to a band


def _regular(
    amplitude: float, period: float, heading: float = 0, ramp: Any = None, phase: float = 0
) -> Sea:
    wave = RegularWave(amplitude, period, heading, ramp=ramp)
    if not (phase and amplitude):
        return wave
    return WaveComponents(2 * np.pi / period, amplitude, heading, phase, ramp=wave.ramp_duration)


def _white_noise(
    hs: float, band: Any, heading: float = 0, seed: int = 0, spreading: Any = None, ramp: Any = None
) -> Sea:
    low, high = checked_band(band)
    # The middle is a shade higher, so that it counts as the peak.
    density = hs**2 / 16 / (high - low) * np.array([1, 1 + 1e-9, 1])
    omega = np.linspace(low, high, 3)
    return TabulatedSpectrum(omega, density, heading, seed, spreading=spreading, ramp=ramp)


def _with_iec_gamma(kind: Any, given: dict[str, Any]) -> Sea:
    """IEC 61400-3's, which depends on Tp, and so on itself if another period is given."""
    sea = kind(**given | {"gamma": 3.3})
    for _ in range(8):
        steepness = 5.75 - 1.15 * sea.tp / np.sqrt(sea.hs)
        sea = kind(**given | {"gamma": round(float(np.clip(np.exp(steepness), 1, 5)), 3)})
    return sea


def _cut(sea: Any, band: Any) -> Sea:
    """Without the waves outside `band`, and so with a lower Hs."""
    low, high = checked_band(band)
    if isinstance(sea, WaveComponents):
        if not (kept := (low <= sea.omega) & (sea.omega <= high)).any():
            raise InputError("band leaves out every wave. Widen it.")
        parts = sea.omega, sea.amplitude, sea.heading, sea.phase
        return WaveComponents(*(x[kept] if np.ndim(x) else x for x in parts), ramp=sea.ramp)
    if isinstance(sea, MeasuredWave):
        omega = 2 * np.pi * np.fft.rfftfreq(sea.time.size, np.diff(sea.time).mean())
        lines = np.fft.rfft(sea.elevation) * ((low <= omega) & (omega <= high))
        return replace(sea, elevation=np.fft.irfft(lines, sea.time.size))
    peak = 2 * np.pi / sea.peak_period
    low, high = np.clip([low, high], 0.4 * peak, 6 * peak)
    if not low < peak < high:
        raise InputError(f"band leaves out the peak, at {peak:.3g} rad/s. Widen it.")
    omega, more = np.linspace(low, high, _SAMPLES), {"spreading": sea.spreading, "ramp": sea.ramp}
    return TabulatedSpectrum(omega, sea.spectrum(omega), sea.heading, sea.seed, **more)


_SEAS: dict[str, Any] = {
    "jonswap": Jonswap,
    "pierson-moskowitz": PiersonMoskowitz,
    "tma": Tma,
    "regular": _regular,
    "white-noise": _white_noise,
}
_SEAS_FROM_FILES: dict[str, tuple[Any, tuple[str, ...]]] = {
    "spectrum": (read_spectrum, ("time", "heading", "seed", "spreading", "ramp")),
    "record": (read_wave_record, ("heading", "ramp")),
    "components": (read_wave_components, ("ramp",)),
}


def sea_of(path: Path, table: SeaTable, hydro: HydroData) -> Sea | None:
    given, kind = table.given("type"), _SEAS.get(table.type)
    band = given.pop("band", None) if table.type in _CUT_TO_A_BAND else None
    parameters = signature(kind).parameters.values() if kind else ()
    keys: dict[str, Any] = {parameter.name: parameter.default for parameter in parameters}
    if table.type in _SEAS_FROM_FILES:
        kind, options = _SEAS_FROM_FILES[table.type]
        keys = {"file": Parameter.empty} | dict.fromkeys(options)
    if table.type == "tma" and np.isfinite(hydro.water_depth or np.inf):
        given.setdefault("depth", hydro.water_depth)
    if foreign := [key for key in given if key not in keys]:
        takes = ", ".join(keys) or "no other keys"
        raise InputError(
            f"'{foreign[0]}' does not apply to a {table.type} sea, which takes {takes}."
        )
    if missing := [
        key for key, default in keys.items() if default is Parameter.empty and key not in given
    ]:
        raise InputError(f"'{missing[0]}' is missing, and a {table.type} sea needs it. Add it.")
    files = [beside(path, given.pop("file"))] if "file" in given else []
    if given.get("gamma") == "iec":
        sea: Sea | None = _with_iec_gamma(kind, given)
    else:
        sea = kind(*files, **given) if kind else None
    return _cut(sea, band) if sea and band else sea
