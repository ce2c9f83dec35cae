"""Keep a model from inventing damping for a moored hull's slow surge, sway and yaw.

A passive rational model's damping starts as c·ω², while that of the water starts far flatter. The
difference is nothing beside the peak, but at a period of minutes it is all the damping there is.
For oscillators c = |Lᵀ Ω⁻² B|², column by column, and its excess over a limit is penalised.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array, diagonals
from seasim.identification.passive.oscillators import Oscillators, lower_triangle

_INVENTED = 1e-4  # of critical damping: the limit, which is enforced once it is passed twice over
_SLOW = 0.05  # of the frequency at which the damping peaks


@dataclass(frozen=True, eq=False)
class SlowLimit:
    """The largest √c, `roots`, of each of a block's `ports`, and the `weight` of an excess."""

    ports: Array
    roots: Array
    weight: float = 1.0

    @classmethod
    def of(cls, omega: Array, response: Array, inertia: Array) -> "SlowLimit":
        """`inertia` (n,) is zero for a motion that is never slow."""
        ports = np.flatnonzero(inertia)
        damping = diagonals(response.real)[:, ports]
        slow = _SLOW * omega[damping.argmax(axis=0)]
        stated = np.abs(damping[0]) / omega[0] ** 2
        return cls(ports, np.sqrt(stated + 2 * _INVENTED * inertia[ports] / slow))

    def is_passed(self, model: Oscillators) -> bool:
        return bool(np.any(np.sum(self._relative(model)[1] ** 2, axis=0) > 2))

    def _relative(self, model: Oscillators) -> tuple[Array, Array]:
        """Ω⁻² B over the limits, and Lᵀ times that: each (m, ports)."""
        static = model.B[:, self.ports] / model.omega[:, None] ** 2 / self.roots
        return static, model.L.T @ static

    def cost(self, model: Oscillators) -> float:
        excess = np.maximum(np.linalg.norm(self._relative(model)[1], axis=0) - 1, 0.0)
        return self.weight**2 * float(excess @ excess)

    def linearised(self, model: Oscillators) -> Iterator[tuple[Array, Array]]:
        """The residual (m,) and its Jacobian (parameters, m), for each port past its limit."""
        m, n = model.B.shape
        rows, columns = lower_triangle(m)
        statics, roots = self._relative(model)
        for port, limit, static, root in zip(
            self.ports, self.roots, statics.T, roots.T, strict=True
        ):
            if (size := np.linalg.norm(root)) > 1:
                jacobian = np.zeros((model.parameters().size, m))
                jacobian[:m] = -2 * (static / model.omega)[:, None] * model.L
                jacobian[m + np.arange(rows.size), columns] = static[rows]
                drives = m + rows.size + n * np.arange(m) + port
                jacobian[drives] = model.L / model.omega[:, None] ** 2 / limit
                yield self.weight * root * (1 - 1 / size), self.weight * jacobian
