"""Forces beyond the linear hydrodynamics."""

from seasim.simulation.elements.interface import Force
from seasim.simulation.forces.constant_load import ConstantLoad
from seasim.simulation.forces.control.controller import Controller
from seasim.simulation.forces.custom import CustomForce
from seasim.simulation.forces.drag import QuadraticDrag
from seasim.simulation.forces.level_righting import LevelRighting
from seasim.simulation.forces.load_series import LoadSeries
from seasim.simulation.forces.members.member import Member
from seasim.simulation.forces.members.members import Members
from seasim.simulation.forces.mooring.line import MooringLine
from seasim.simulation.forces.mooring.mooring import Mooring
from seasim.simulation.forces.mooring.point import MooringPoint
from seasim.simulation.forces.pressure.pressure import HullPressure
from seasim.simulation.forces.probes import AirGap, WaveProbe
from seasim.simulation.forces.rotor import RotorThrust
from seasim.simulation.forces.second_order import SecondOrder
from seasim.simulation.forces.slow_drift import SlowDrift
from seasim.simulation.forces.take_off import PowerTakeOff
from seasim.simulation.model.finite_rotation import FiniteRotation

__all__ = [
    "AirGap",
    "ConstantLoad",
    "Controller",
    "CustomForce",
    "FiniteRotation",
    "Force",
    "HullPressure",
    "LevelRighting",
    "LoadSeries",
    "Member",
    "Members",
    "Mooring",
    "MooringLine",
    "MooringPoint",
    "PowerTakeOff",
    "QuadraticDrag",
    "RotorThrust",
    "SecondOrder",
    "SlowDrift",
    "WaveProbe",
]
