"""The names that forces written for release 033b8fb import, as an adapter to today's elements."""

from dataclasses import replace

import numpy as np

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.simulation.elements import interface
from seasim.simulation.elements.binding import Binding, Sampler
from seasim.simulation.elements.context import Context, OperatingPoint
from seasim.simulation.elements.description import Description

Conditions, Kernel = Context, Binding


class Force(interface.Force):
    """Gives a subclass's methods below to the engines. New forces derive from its base instead."""

    opaque = False

    def kernel(self, conditions: Context) -> Binding | None:
        return None

    def in_time(self, conditions: Context) -> Sampler | None:
        return None

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        return np.zeros((hydro.n, hydro.n)), np.zeros((hydro.n, hydro.n))

    def added_mass(self, hydro: HydroData) -> Array:
        return np.zeros((hydro.n, hydro.n))

    def fastest_rate(self, hydro: HydroData, per_inertia: Array) -> float:
        return 0.0

    def bind(self, context: Context) -> Binding:
        return replace(self.kernel(context) or Binding(), in_time=self.in_time(context))

    def describe(self, context: Context) -> Description:
        return Description(
            linear=self.is_linear,
            opaque=self.opaque,
            added_mass=self.added_mass(context.hydro),
            fastest_rate=lambda per_inertia: self.fastest_rate(context.hydro, per_inertia),
        )

    def linearise(
        self, point: OperatingPoint, covariance: Array | None = None
    ) -> interface.LinearPart:
        return interface.LinearPart(*self.linear_part(point.context.hydro, point.position))
