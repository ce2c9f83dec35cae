"""What acts on a vessel in a run: its elements, and the forces of the waves."""

from collections.abc import Callable

from seasim.simulation.elements.binding import Binding, Sampler
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.interface import Force
from seasim.simulation.model.large_yaw.elements import FirstOrderWaves, Kirchhoff, turned_waves
from seasim.simulation.model.terms import Terms
from seasim.simulation.water.loading import Loading
from seasim.simulation.water.turned_waves import WaveGains


def solver_elements(terms: Terms) -> list[Force]:
    """What the solver's terms gain beside the vessel's own elements, if their axes turn."""
    turning = [Kirchhoff(terms, name="turning")] if terms.assembly.solver_axes.share else []
    return [*turning, FirstOrderWaves(name="waves")] if terms.large_yaw else [*turning]


def waves_in_place(context: Context) -> Loading | None:
    """The waves, if their forces depend on time alone."""
    return None if context.assembly.large_yaw else context.loading


def wave_binding(
    context: Context, in_place: Callable[[Loading], Sampler], gains: Callable[[Loading], WaveGains]
) -> Binding:
    """For a slow force from the solver's tables: `in_place`, or by `gains` on a hull that turns."""
    if context.loading is None:
        return Binding(from_waves=True)
    if waves_in_place(context):
        return Binding(in_time=in_place(context.loading), from_waves=True)
    return turned_waves(context, gains(context.loading), at_slow_yaw=False)
