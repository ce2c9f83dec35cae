"""The terms of exact bodies for small changes of their coordinates from rest."""

from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.hydro.excitation import with_mirror_images
from seasim.hydro.operations import in_coordinates
from seasim.simulation.model.exact_equation import rigid_masses
from seasim.simulation.model.exact_rest import Rest
from seasim.simulation.model.large_yaw.data import waves_met
from seasim.simulation.model.terms import Terms


def terms_about(terms: Terms, rest: Rest, wave_data: HydroData) -> dict[str, Any]:
    """Those that differ from the ones for the pose as drawn."""
    position = rest.placement.position
    assembly = terms.assembly
    n = terms.n
    twists = assembly.invertible_twist_map(position)
    solver = assembly.from_pivots @ assembly.solver_axes.from_earth(twists.T, position).T
    rigid = rigid_masses(terms)
    turned = assembly.to_body_axes(position) @ twists
    constant = terms.mass - assembly.to_pivots.T @ rigid @ assembly.to_pivots
    changes: dict[str, Any] = {
        "mass": turned.T @ rigid @ turned + solver.T @ constant @ solver,
        "free": terms.free
        if terms.free.shape[1] == n
        else _named(np.linalg.solve(twists, rest.free)),
    }
    if assembly.moves_far:
        changes["extra_damping"] = solver.T @ terms.extra_damping @ solver
    of_solver = solver.T @ (terms.inertia - terms.mass - terms.extra_added_mass) @ solver
    changes["extra_added_mass"] = twists.T @ rest.inertia @ twists - changes["mass"] - of_solver
    if np.abs(solver - np.eye(n)).max() < 1e-9 and not (terms.large_yaw and position.any()):
        return changes
    model, limit = terms.radiation, terms.radiation.added_mass_inf
    return changes | {
        "hydro": _data_about(terms, terms.hydro, position, solver),
        "wave_data": _data_about(terms, wave_data, position, solver),
        "radiation": replace(
            model,
            B=model.B @ solver,
            C=solver.T @ model.C,
            added_mass_inf=None if limit is None else solver.T @ limit @ solver,
            motions=None if model.motions is None else np.linalg.solve(solver, model.motions),
        ),
    }


def _named(motions: Array) -> Array:
    """The same span, with each column a unit of one degree of freedom."""
    from scipy.linalg import qr

    named = np.sort(qr(motions.T, mode="r", pivoting=True)[1][: motions.shape[1]])
    free = motions @ np.linalg.inv(motions[named])
    return np.where(np.abs(free) > 1e-12, free, 0.0)


def _data_about(terms: Terms, hydro: HydroData, position: Array, solver: Array) -> HydroData:
    """`solver` (n, n) gives the motions that its terms act on, from those of the coordinates."""
    hydro = replace(hydro, difference_qtf=None, sum_qtf=None, raos=None)
    if hydro.excitation is not None:
        hydro = with_mirror_images(hydro)
    if terms.large_yaw:
        hull = terms.assembly.whole[0]
        hydro = waves_met(hydro, hull.pivot, terms.assembly.pose(hull, position)[0], position[5])
    return replace(hydro, **in_coordinates(hydro, solver, symmetric=False))
