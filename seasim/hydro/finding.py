"""One thing that is doubtful about a solver's data."""

from dataclasses import dataclass

from seasim.arrays import Band

_SERIOUS = "static-instability", "hydrostatics", "phase", "negative-added-mass", "mirrored-headings"


@dataclass(frozen=True)
class Finding:
    """One thing that is doubtful about the data.

    Attributes
    ----------
    kind : a short fixed name, such as ``negative-damping``.
    dofs : the degrees of freedom concerned.
    band : where, in rad/s; None if it does not depend on frequency.
    size : how large, as a fraction of the peak or of the stated value.
    problem, remedy : a sentence each.
    """

    kind: str
    dofs: tuple[str, ...]
    band: Band | None
    size: float
    problem: str
    remedy: str

    @property
    def serious(self) -> bool:
        """Whether motions from this data would be wrong, whatever the fit does about it."""
        return self.kind in _SERIOUS or (self.kind == "causality" and self.size > 0.3)

    @property
    def message(self) -> str:
        return f"{self.problem} {self.remedy}"
