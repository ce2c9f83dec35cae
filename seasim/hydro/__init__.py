"""Frequency-domain coefficients, their diagnosis, and Ogilvie's transforms."""

from seasim.hydro.data import HydroData

__all__ = ["HydroData"]
