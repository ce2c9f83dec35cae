"""The step-by-step engine that a vessel needs."""

from seasim.simulation.bodies.linkage import Placement
from seasim.simulation.elements.context import Context
from seasim.simulation.engines.convolution import ConvolutionEngine
from seasim.simulation.engines.exact import ExactEngine
from seasim.simulation.engines.state_space import StateSpaceEngine
from seasim.simulation.engines.step_by_step import StepByStep
from seasim.simulation.model.vessel import Vessel


def engine_for(
    vessel: Vessel,
    context: Context,
    start: Placement,
    every: int = 1,
    *,
    by_convolution: bool = False,
    memory: float | None = None,
    with_forces: bool = False,
    live: bool = False,
) -> StepByStep:
    """It keeps a row after `every` steps, and `with_forces` all that their balance needs.

    A `live` one is for a `Stepper`, whose elements may be read and commanded at any step.
    """
    if vessel.assembly.exact:
        return ExactEngine(
            vessel,
            context,
            start,
            every,
            by_convolution=by_convolution,
            memory=memory,
            with_forces=with_forces,
        )
    if by_convolution:
        return ConvolutionEngine(vessel, context, every, memory)
    return StateSpaceEngine(vessel, context, every, with_reactions=with_forces, live=live)
