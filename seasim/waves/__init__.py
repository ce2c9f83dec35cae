"""Spectra and wave records."""

from seasim.waves.seas import Jonswap, PiersonMoskowitz, RegularWave, Sea

__all__ = ["Jonswap", "PiersonMoskowitz", "RegularWave", "Sea"]
