"""The vessel, its forces, the two engines, and their result."""

from seasim.hydro.rigid_body import mass_matrix
from seasim.simulation.bodies.body import Body
from seasim.simulation.bodies.joint import Joint
from seasim.simulation.bodies.mode_shapes import ModeShapes
from seasim.simulation.bodies.point import Point
from seasim.simulation.captive import drive
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.result import Result
from seasim.simulation.run import simulate
from seasim.simulation.start import ENGINES
from seasim.simulation.stepper import Stepper

__all__ = [
    "ENGINES",
    "Body",
    "Joint",
    "ModeShapes",
    "Point",
    "Result",
    "Stepper",
    "Vessel",
    "drive",
    "mass_matrix",
    "simulate",
]
