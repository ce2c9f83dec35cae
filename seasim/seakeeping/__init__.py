"""Transfer functions of a ship at speed."""

from seasim.seakeeping.cascade import WAYS, fit_cascade
from seasim.seakeeping.comfort import Comfort, comfort
from seasim.seakeeping.ship import MotionModels, ship_models, wave_responses
from seasim.seakeeping.transfer import TransferFunction, fit_transfer

__all__ = [
    "WAYS",
    "Comfort",
    "MotionModels",
    "TransferFunction",
    "comfort",
    "fit_cascade",
    "fit_transfer",
    "ship_models",
    "wave_responses",
]
