"""The slow drift force of the waves."""

from dataclasses import dataclass, field

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro.excitation import all_round, around_the_circle
from seasim.hydro.travel import body_numbers
from seasim.simulation.elements.binding import Binding, Sampler
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import (
    Description,
    Physics,
)
from seasim.simulation.elements.interface import Force
from seasim.simulation.model.acting import wave_binding
from seasim.simulation.water.loading import Loading
from seasim.simulation.water.turned_waves import WaveGains


@dataclass(frozen=True, eq=False)
class SlowDrift(Force):
    """The mean and slowly varying wave force, from `HydroData.mean_drift`.

    This is Newman's approximation (1974): each pair of wave components gets the mean of their
    two mean-drift coefficients.
    """

    name: str = field(default="drift", kw_only=True)

    def check(self, context: Context) -> None:
        if context.hydro.mean_drift is None:
            raise InputError(
                f"Slow drift needs mean drift forces, and {context.hydro.label} has none. Put "
                "WAMIT's .8 or .9 file beside the .1, or add Capytaine's drift forces to its "
                "dataset."
            )

    def describe(self, context: Context) -> Description:
        return Description(covers={Physics.DRIFT}, omits={Physics.FULL_QTF})

    def bind(self, context: Context) -> Binding:
        return wave_binding(context, _in_place, _gains)


def _in_place(loading: Loading) -> Sampler:
    hydro, record = loading.hydro, loading.drift_envelopes()

    def sample(step: float, first: float, count: int) -> Array:
        values = record.sample(step, first, count).reshape(count, 2, -1)
        elevation = values[..., body_numbers(hydro)]
        weighted = values[..., -hydro.n :]
        return np.sum(elevation * weighted, axis=1)

    return sample


def _gains(loading: Loading) -> WaveGains:
    return WaveGains(
        loading.hydro.omega,
        lambda omega: all_round(loading.hydro, omega, of="mean_drift")[1][:, :, None],
        around_the_circle,
        lambda omega: np.ones((omega.size, 1)),
    )
