"""Decay tests: the period and the damping in a record, and what a model needs to match them."""

from seasim.validation.decay.analysis import Decay, fit_decay
from seasim.validation.decay.record import DecayRecord
from seasim.validation.decay.tuning import Tuning, tune_damping

__all__ = ["Decay", "DecayRecord", "Tuning", "fit_decay", "tune_damping"]
