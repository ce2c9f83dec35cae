"""The vessel, the two engines, and their result."""

from seasim.hydro.rigid_body import mass_matrix
from seasim.simulation.result import Result
from seasim.simulation.run import ENGINES, simulate
from seasim.simulation.vessel import Vessel

__all__ = ["ENGINES", "Result", "Vessel", "mass_matrix", "simulate"]
