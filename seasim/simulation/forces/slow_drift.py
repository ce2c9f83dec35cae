"""The slow drift force of the waves."""

from dataclasses import dataclass, field

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.simulation.force_interface import Force, Sampler
from seasim.simulation.loading import Loading


@dataclass(frozen=True, eq=False)
class SlowDrift(Force):
    """The mean and slowly varying wave force, from `HydroData.mean_drift`.

    This is Newman's approximation (1974): each pair of wave components gets the mean of their
    two mean-drift coefficients.
    """

    name: str = field(default="drift", kw_only=True)

    def rows(self, hydro: HydroData) -> dict[int, Array]:
        if hydro.mean_drift is None:
            raise InputError(
                f"Slow drift needs mean drift forces, and {hydro.label} has none. Put WAMIT's .8 "
                "or .9 file beside the .1."
            )
        return {}

    def in_time(self, hydro: HydroData, loading: Loading | None, duration: float) -> Sampler | None:
        if loading is None:
            return None
        record = loading.drift_envelopes()

        def sample(step: float, first: int, count: int) -> Array:
            values = record.sample(step, first, count).reshape(count, 2, -1)
            return np.einsum("tp,tpn->tn", values[:, :, 0], values[:, :, 1:])

        return sample
