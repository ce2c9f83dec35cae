"""What an element is. `docs/contributing.md` shows how to write one."""

from dataclasses import dataclass, replace

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context, OperatingPoint
from seasim.simulation.elements.description import Description
from seasim.simulation.elements.table import ElementTable

_NUDGE, _VELOCITY_NUDGE = 1e-5, 1e-7  # m or rad; and their rates
_SAMPLES = 256  # of a Gaussian motion, each with its opposite


@dataclass(frozen=True, eq=False)
class LinearPart:
    """The force is −`stiffness`·q − `damping`·q̇, each (n, n), for small motions about a point.

    `wave_force` (nf, nh, n) is what it takes from a metre of each small wave, if that was wanted.
    """

    stiffness: Array
    damping: Array
    wave_force: Array | None = None

    @classmethod
    def zero(cls, n: int) -> "LinearPart":
        return cls(np.zeros((n, n)), np.zeros((n, n)))


@dataclass(frozen=True, eq=False, kw_only=True)
class Force:
    """The base of every element. `name` labels it in results; by default it is the kind."""

    name: str = "force"

    @property
    def label(self) -> str:
        """What messages call it."""
        return f"'{self.name}'"

    @property
    def is_linear(self) -> bool:
        """As far as that can be told without a vessel. Its description has the last word."""
        return False

    def bind(self, context: Context) -> Binding:
        """Its compiled function and its record, for one run."""
        raise InputError(f"{self.label} has no method bind. docs/contributing.md shows one.")

    def describe(self, context: Context) -> Description:
        """The physics that it covers and omits, and its shapes for the drawings."""
        return Description(linear=self.is_linear)

    def linearise(self, point: OperatingPoint, covariance: Array | None = None) -> LinearPart:
        """By default, from central differences.

        With the `covariance` (2n, 2n) of the position and the velocity, it is the mean slope over
        that Gaussian motion, which is the linear part of least error (Roberts and Spanos, 1990).
        """
        table = ElementTable([self], replace(point.context, near=point.position))
        n = table.n
        motions = np.append(point.position, np.zeros(n)) + _spread(covariance, 2 * n)
        slopes = []
        for nudge in np.diag(np.repeat([_NUDGE, _VELOCITY_NUDGE], n)):
            below, above = (
                table.totals_at(x[:, :n], x[:, n:]) for x in (motions - nudge, motions + nudge)
            )
            slopes.append((below - above).mean(axis=0) / (2 * nudge.sum()))
        if np.isnan(slopes).any():
            raise table.failure("at rest")
        return LinearPart(*np.hsplit(np.transpose(slopes), 2))

    def check(self, context: Context) -> None:
        """Refuse a vessel that it does not suit, and warn of doubts. It is called once."""
        self.bind(context)


def _spread(covariance: Array | None, size: int) -> Array:
    """(samples, size) that cover a Gaussian evenly; with no `covariance`, its mean alone."""
    if covariance is None:
        return np.zeros((1, size))
    from scipy.stats import qmc

    deviations = np.sqrt(np.diag(covariance))
    scale = np.where(deviations > 0, deviations, 1.0)
    values, vectors = np.linalg.eigh(covariance / np.outer(scale, scale))
    root = (vectors * np.sqrt(np.maximum(values, 0.0))) @ vectors.T * deviations
    samples = qmc.MultivariateNormalQMC(np.zeros(size), seed=0).random(_SAMPLES) @ root
    found = np.sqrt(np.mean(samples**2, axis=0))
    samples *= deviations / np.where(found > 0, found, 1.0)
    return np.vstack([samples, -samples])
