"""Frequency-domain coefficients, their diagnosis, and Ogilvie's transforms."""

from seasim.hydro.data import HydroData
from seasim.hydro.diagnosis import check
from seasim.hydro.finding import Finding
from seasim.hydro.operations import add_weight, froude_scaled, move_reference, select

__all__ = [
    "Finding",
    "HydroData",
    "add_weight",
    "check",
    "froude_scaled",
    "move_reference",
    "select",
]
