"""A power take-off as the unit carries it: on a stroke that is linear in the position."""

from collections.abc import Mapping
from dataclasses import dataclass

from seasim.arrays import Array
from seasim.simulation.elements.description import Link
from seasim.simulation.forces import PowerTakeOff
from seasim.simulation.model.vessel import Vessel


@dataclass(frozen=True, eq=False)
class TakeOff:
    """The `element`, with what the vessel makes of it.

    Attributes
    ----------
    direction : (n,) from the position to the stroke.
    per_mass : the stroke's acceleration for each unit of its force.
    fastest_rate : 1/s, that a step must resolve for its limit and its end stops.
    inputs, signals : the unit of each, by name.
    """

    element: PowerTakeOff
    direction: Array
    per_mass: float
    fastest_rate: float
    inputs: Mapping[str, str]
    signals: Mapping[str, str]


def is_ram(vessel: Vessel, element: PowerTakeOff) -> bool:
    return any(isinstance(shape, Link) for shape in vessel.descriptions[element].shapes())


def take_off_of(vessel: Vessel, element: PowerTakeOff) -> TakeOff:
    direction, binding = element.direction(vessel), element.bind(vessel.context)
    rate = vessel.descriptions[element].fastest_rate
    return TakeOff(
        element=element,
        direction=direction,
        per_mass=abs(float(direction @ vessel.per_inertia @ direction)),
        fastest_rate=rate(vessel.per_inertia) if rate else 0.0,
        inputs={name: each.unit for name, each in binding.inputs.items()},
        signals=binding.signals,
    )
