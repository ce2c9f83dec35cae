"""The radiation model, its passivity certificate and its error measures."""

from seasim.radiation.excitation import ExcitationModel
from seasim.radiation.measures import fit_error, r_squared
from seasim.radiation.model import RadiationModel
from seasim.radiation.passivity import Certificate, certify
from seasim.radiation.plant import Plant
from seasim.radiation.properties import Properties, properties

__all__ = [
    "Certificate",
    "ExcitationModel",
    "Plant",
    "Properties",
    "RadiationModel",
    "certify",
    "fit_error",
    "properties",
    "r_squared",
]
