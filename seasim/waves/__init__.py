"""Spectra and wave records."""

from seasim.waves.current import Current
from seasim.waves.given_components import WaveComponents
from seasim.waves.seas import CombinedSea, MeasuredWave, RegularWave, Sea
from seasim.waves.spectra import Jonswap, PiersonMoskowitz, SpectralSea, TabulatedSpectrum, Tma

__all__ = [
    "CombinedSea",
    "Current",
    "Jonswap",
    "MeasuredWave",
    "PiersonMoskowitz",
    "RegularWave",
    "Sea",
    "SpectralSea",
    "TabulatedSpectrum",
    "Tma",
    "WaveComponents",
]
