"""`Statics`: the exact equation under the steady loads alone."""

from dataclasses import replace

import numpy as np

from seasim.arrays import Array
from seasim.simulation.bodies.linkage import Placement
from seasim.simulation.model.compiled.stages import SOLVED
from seasim.simulation.model.exact_equation import ExactEquation
from seasim.simulation.model.terms import Terms

NUDGE = 1e-5  # m or rad, for a slope by differences


class Statics:
    """An opaque force takes no part. Each vector is (n,), about the pivots and earth-fixed."""

    def __init__(self, terms: Terms, placement: Placement | None = None) -> None:
        context = replace(terms.context, near=placement.position if placement else None)
        self.terms = terms
        self.equation = ExactEquation(terms, terms.steady_forces, context, terms.inertia)
        self.linkage = self.equation.linkage
        self.record = self.equation.record
        pivots = terms.assembly.about_pivots(terms.positive_mass)
        self.weights = np.sqrt(np.maximum(np.diag(pivots), 1e-12 * terms.weights**2))
        if placement:
            self.linkage.restore(placement)

    def evaluate(self, displacement: Array | float = 0.0, twist: Array | float = 0.0) -> int:
        before = self.linkage.record["before"]
        nothing = np.zeros(self.terms.n)
        axes = self.terms.assembly.solver_axes
        self.record["displacement"] = axes.from_earth(nothing + displacement, before)
        self.record["solver_velocity"] = axes.from_earth(nothing + twist, before)
        return self.equation.evaluate(0.0)

    def unbalanced(self, displacement: Array | float = 0.0) -> Array:
        """(n,) the loads with the joints' reactions, or NaN where it fails."""
        if self.evaluate(displacement) != SOLVED:
            return np.full(self.terms.n, np.nan)
        return self.record["inertia"] @ self.record["twist_rate"]

    def force(self, displacement: Array | float = 0.0, twist: Array | float = 0.0) -> Array:
        """The loads without those reactions."""
        if (status := self.evaluate(displacement, twist)) != SOLVED:
            raise self.equation.failure(status, "at rest")
        return self.record["force"].copy()
