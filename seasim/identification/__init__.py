"""Data in, model out."""

from seasim.identification.excitation import fit_excitation
from seasim.identification.fitting import METHODS, fit
from seasim.identification.nearest import repair
from seasim.identification.published.force_to_motion import ForceToVelocity, fit_force_to_motion

__all__ = ["METHODS", "ForceToVelocity", "fit", "fit_excitation", "fit_force_to_motion", "repair"]
