"""Where linear theory ends: checks of the hull, the sea and the motion."""

from seasim.simulation.model.vessel import Vessel
from seasim.simulation.theory_limits.breach import Breach
from seasim.simulation.theory_limits.course import course_breaches
from seasim.simulation.theory_limits.hull import hull_breaches
from seasim.simulation.theory_limits.sea import sea_breaches
from seasim.simulation.water.loading import Loading


def setting_breaches(vessel: Vessel, loading: Loading | None) -> list[Breach]:
    """Those that are known before a run."""
    in_the_sea = [] if loading is None else sea_breaches(loading.sea, vessel.hydro, loading.waves)
    return [*hull_breaches(vessel), *in_the_sea, *course_breaches(vessel, loading)]
