"""What acts on a vessel in a run: its elements, and the forces of waves that it meets in place."""

from seasim.simulation.elements.interface import Conditions, Force, Sampler
from seasim.simulation.model.large_yaw.elements import kirchhoff_element, wave_elements
from seasim.simulation.model.terms import Terms
from seasim.simulation.water.loading import Loading


def elements_of(terms: Terms, conditions: Conditions) -> list[Force]:
    """The vessel's forces. With `large_yaw` the waves' depend on the pose, and are elements too."""
    elements = applied_forces(terms) if terms.large_yaw else list(terms.forces)
    if terms.assembly.solver_axes.share:
        elements.append(kirchhoff_element(terms))
    if terms.large_yaw and conditions.loading is not None:
        elements += wave_elements(terms, conditions.loading)
    return elements


def applied_forces(terms: Terms) -> list[Force]:
    """Those that do not come from the solver's tables of wave forces."""
    return [force for force in terms.forces if not force.from_waves]


def waves_in_place(terms: Terms, conditions: Conditions) -> Loading | None:
    """The waves, if their forces depend on time alone."""
    return None if terms.large_yaw else conditions.loading


def second_order_in_place(terms: Terms, conditions: Conditions) -> dict[str, Sampler]:
    """By name, what the vessel's forces add to the first-order force of `waves_in_place`."""
    if waves_in_place(terms, conditions) is None:
        return {}
    samplers = {force.name: force.in_time(conditions) for force in terms.forces if force.from_waves}
    return {name: sampler for name, sampler in samplers.items() if sampler}
