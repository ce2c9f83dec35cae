"""The radiation model, its passivity certificate and its error measures."""

from seasim.radiation.measures import fit_error
from seasim.radiation.model import RadiationModel
from seasim.radiation.passivity import Certificate, certify

__all__ = ["Certificate", "RadiationModel", "certify", "fit_error"]
