"""The slow drift force of the waves."""

from dataclasses import dataclass, field

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.excitation import all_round, around_the_circle
from seasim.hydro.travel import body_numbers
from seasim.simulation.elements.interface import DRIFT, Conditions, Force, Sampler, WaveGains
from seasim.simulation.water.loading import Loading


@dataclass(frozen=True, eq=False)
class SlowDrift(Force):
    """The mean and slowly varying wave force, from `HydroData.mean_drift`.

    This is Newman's approximation (1974): each pair of wave components gets the mean of their
    two mean-drift coefficients.
    """

    name: str = field(default="drift", kw_only=True)

    @property
    def includes(self) -> tuple[str, ...]:
        return (DRIFT,)

    def check(self, hydro: HydroData) -> None:
        if hydro.mean_drift is None:
            raise InputError(
                f"Slow drift needs mean drift forces, and {hydro.label} has none. Put WAMIT's .8 "
                "or .9 file beside the .1, or add Capytaine's drift forces to its dataset."
            )

    def in_time(self, conditions: Conditions) -> Sampler | None:
        if conditions.loading is None:
            return None
        hydro = conditions.hydro
        record = conditions.loading.drift_envelopes()

        def sample(step: float, first: float, count: int) -> Array:
            values = record.sample(step, first, count).reshape(count, 2, -1)
            elevation = values[..., body_numbers(hydro)]
            weighted = values[..., -hydro.n :]
            return np.sum(elevation * weighted, axis=1)

        return sample

    def wave_gains(self, loading: Loading) -> WaveGains:
        return WaveGains(
            loading.hydro.omega,
            lambda omega: all_round(loading.hydro, omega, of="mean_drift")[1][:, :, None],
            around_the_circle,
            lambda omega: np.ones((omega.size, 1)),
        )
