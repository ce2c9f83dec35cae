"""Checks of a vessel's model against its data, each ending in a verdict."""

from seasim.validation.checks import Validation, validate
from seasim.validation.modes import Mode, natural_modes
from seasim.validation.omissions import Omission
from seasim.validation.responses import ForceToMotion, force_to_motion, raos
from seasim.validation.statistics import Statistics, statistics
from seasim.validation.verdict import Verdict

__all__ = [
    "ForceToMotion",
    "Mode",
    "Omission",
    "Statistics",
    "Validation",
    "Verdict",
    "force_to_motion",
    "natural_modes",
    "raos",
    "statistics",
    "validate",
]
