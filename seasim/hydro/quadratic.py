"""A table of second-order wave forces."""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array, assign, checked
from seasim.errors import InputError

QUADRATIC_FIELDS = "difference_qtf", "sum_qtf"


@dataclass(frozen=True, eq=False, repr=False)
class QuadraticTransfer:
    """A quadratic transfer function (QTF), for pairs of waves that travel the same way.

    With the waves' complex amplitudes A at the origin, the force is Re Σᵢ Σⱼ Aᵢ·conj(Aⱼ)·Q[i, j] at
    the difference frequencies, or Re Σᵢ Σⱼ Aᵢ·Aⱼ·Q[i, j] at the sum frequencies.

    Attributes
    ----------
    omega : (nq,) rad/s, ascending.
    headings : (nh,) degrees.
    values : (nh, nq, nq, n) complex, per square metre of wave amplitude.
    """

    omega: Array
    headings: Array
    values: Array

    def __post_init__(self) -> None:
        omega = checked("a QTF's omega", self.omega, (None,))
        headings = checked("a QTF's headings", self.headings, (None,))
        if omega.size < 2 or omega[0] <= 0 or np.any(np.diff(omega) <= 0) or not headings.size:
            raise InputError(
                "A QTF needs a heading, and two or more frequencies that ascend from 0."
            )
        shape = headings.size, omega.size, omega.size, None
        values = checked("a QTF's values", self.values, shape, complex)
        assign(self, omega=omega, headings=headings, values=values)
