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
    with_reactions: bool = False,
) -> StepByStep:
    """It keeps a row after `every` steps. `with_reactions`, the memory loads the joints too."""
    if vessel.assembly.exact:
        return ExactEngine(
            vessel,
            context,
            start,
            every,
            by_convolution=by_convolution,
            memory=memory,
            with_reactions=with_reactions and not by_convolution,
        )
    if by_convolution:
        return ConvolutionEngine(vessel, context, every, memory)
    return StateSpaceEngine(vessel, context, every, with_reactions=with_reactions)
