"""What is wrong with a mooring, as far as its rest at the solver's position shows."""

import numpy as np

from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.simulation.forces.mooring.network import NO_SEABED, Network
from seasim.simulation.forces.mooring.still import Rest

# Only a soft rope or a spring stretches by more than the first. None carries more per kg/m then.
_STIFF_STRAIN, _MOST_STRAIN, _STRONGEST = 0.05, 0.5, 2e5
_MOST_IN_AIR = 0.02  # of its tension: the weight that is missed above the water
_FAR_SHALLOWER = 0.7
_OTHER_DEPTH, _OTHER_WATER = 0.02, 0.01


def check_rest(rest: Rest) -> None:
    for k, line in enumerate(rest.network.lines):
        tension = rest.tensions[k]
        strain = tension / line.axial_stiffness
        if strain > _MOST_STRAIN or (
            strain > _STIFF_STRAIN and tension > _STRONGEST * line.mass_per_length
        ):
            raise InputError(
                f"Line {rest.network.numbers[k]} is too short to reach: its {line.length:g} m "
                f"would stretch by {strain:.0%}. Check its length, its ends and its stiffness."
            )
        _check_in_water(rest, k)


def _check_in_water(rest: Rest, k: int) -> None:
    network, number = rest.network, rest.network.numbers[k]
    heights = rest.shape(k, 100)[:, 2]
    if network.weights[k] < 0 and heights.max() > max(0, heights[0], heights[-1]) + 1e-6:
        raise InputError(
            f"Line {number} floats, and would rise out of the water. Check its mass_per_length "
            "and diameter."
        )
    if network.weights[k] < 0 < network.lengths[k] + heights[0] + heights[-1]:
        warn(
            f"Line {number} floats, and if it slackens it can reach the surface. The run would let "
            "it rise further, and overstate its pull. Check that it stays taut."
        )
    dry = np.mean(heights > 0) * network.lengths[k]
    if dry * network.g * network.displaced[k] > _MOST_IN_AIR * rest.tensions[k]:
        warn(
            f"{dry:.3g} m of line {number} are above the water, but are weighed as if in it. "
            "Make that part a line of its own, with diameter = 0."
        )


def warn_of_false_seabed(rest: Rest) -> None:
    network = rest.network
    deepest = min([0.0, *(point.position[2] for point in network.points if point.fixed)])
    for k in np.flatnonzero((rest.on_seabed > 0) & (network.seabeds > _FAR_SHALLOWER * deepest)):
        warn(
            f"Line {network.numbers[k]} lies on a seabed at its anchor, {-network.seabeds[k]:g} m "
            f"down, though another anchor is {-deepest:g} m down. If it hangs free, give a depth."
        )


def warn_of_lost_friction(rest: Rest) -> None:
    network = rest.network
    if (lost := np.flatnonzero((rest.on_seabed > 0) & ~network.anchored_on_seabed)).size:
        warn(
            f"Line {network.numbers[lost[0]]} lies on the seabed, but a still line has friction "
            "only if it ends at an anchor. The anchor's load is overstated."
        )


def warn_of_other_water(network: Network, hydro: HydroData) -> None:
    depths = -network.seabeds[network.seabeds > NO_SEABED]
    stated = hydro.water_depth or np.inf
    if depths.size and stated < np.inf and np.abs(depths / stated - 1).min() > _OTHER_DEPTH:
        warn(
            f"The mooring's seabed is {depths.max():g} m down, but the coefficients are for "
            f"{stated:g} m. Each keeps its own depth."
        )
    for name, ours, theirs in ("rho", network.rho, hydro.rho), ("g", network.g, hydro.g):
        if theirs and abs(ours / theirs - 1) > _OTHER_WATER:
            warn(f"The mooring has {name} = {ours:g}, and the hull {theirs:g}. Each keeps its own.")
