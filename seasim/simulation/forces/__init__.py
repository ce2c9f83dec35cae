"""Forces beyond the linear hydrodynamics."""

from seasim.simulation.forces.base import Force
from seasim.simulation.forces.custom import CustomForce
from seasim.simulation.forces.loads import ConstantLoad, LoadSeries, QuadraticDrag, SlowDrift
from seasim.simulation.forces.mooring import Mooring, MooringLine
from seasim.simulation.forces.take_off import PowerTakeOff

__all__ = [
    "ConstantLoad",
    "CustomForce",
    "Force",
    "LoadSeries",
    "Mooring",
    "MooringLine",
    "PowerTakeOff",
    "QuadraticDrag",
    "SlowDrift",
]
