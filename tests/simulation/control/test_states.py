"""An element's continuous states, against the closed form of the whole linear system."""

from dataclasses import dataclass, field

import numpy as np
import pytest

import seasim
from seasim.simulation.compiled.force_calls import DONE, force_function
from seasim.simulation.compiled.records import Record, record_at
from seasim.simulation.elements.binding import Binding, Input, State
from seasim.simulation.elements.description import Description
from seasim.simulation.elements.interface import Force
from tests.support import harmonic, relative_rms, toy_rao, toy_vessel, vessel_of

_LAG = np.dtype([("dof", np.int64), *((k, float) for k in ("gain", "lag", "set", "x", "rate"))])


@dataclass(frozen=True, eq=False)
class Lagging(Force):
    """lag·ẋ + x = set − gain·velocity, and the force is x."""

    dof: int
    gain: float
    lag: float
    name: str = field(default="lagging", kw_only=True)

    def bind(self, context):
        record = Record(_LAG, dof=self.dof, gain=self.gain, lag=self.lag)
        return Binding(
            _lagging,
            record,
            inputs={"set": Input("N", record.view("set"))},
            states={"x": State("N", record.view("x"), record.view("rate"))},
        )

    def describe(self, context):
        return Description(fastest_rate=lambda per_inertia: 10 / self.lag)


@force_function
def _lagging(address, time, n, position, velocity, load, signals):
    own = record_at(address, _LAG)
    own.rate = (own.set - own.gain * velocity[own.dof] - own.x) / own.lag
    load[own.dof] = own.x
    return DONE


@pytest.mark.parametrize("engine", ["state-space", "convolution"])
@pytest.mark.parametrize("lag", [0.05, 1.0])
def test_a_lagging_damper_has_its_closed_form(engine, lag):
    omega, vessel = 1.1, toy_vessel(forces=[Lagging(0, 2.0, lag)])
    per_force = toy_rao(np.array([omega]))[0] / vessel.hydro.excitation[0, 0, 0]
    expected = toy_rao(np.array([omega]))[0] / (1 + per_force * 2j * omega / (1 + 1j * omega * lag))
    period = 2 * np.pi / omega
    run = seasim.simulate(vessel, seasim.RegularWave(1, period), 200, dt=0.05, engine=engine)
    assert harmonic(run, period, 120)[0] == pytest.approx(expected, rel=3e-3)


@pytest.mark.parametrize("large_angles", [False, True])
def test_a_commanded_state_rises_as_an_exponential(large_angles):
    vessel = vessel_of("ship", forces=[Lagging(2, 0.0, 2.0)], large_angles=large_angles)
    stepper = seasim.Stepper(vessel, None, dt=0.1)
    for _ in range(10):
        stepper.step()
    for _ in range(20):
        stepper.step(commands={"lagging.set": 1e3})
    assert stepper.signals["lagging.x"] == pytest.approx(1e3 * (1 - np.exp(-1)), rel=1e-3)


def test_a_state_survives_save_state():
    stepper = seasim.Stepper(toy_vessel(forces=[Lagging(0, 2, 1)]), seasim.RegularWave(2, 6), 0.1)

    def go_on():
        for _ in range(100):
            stepper.step()
        return stepper.position[0], stepper.signals["lagging.x"]

    go_on()
    saved = stepper.save_state()
    first = go_on()
    stepper.restore_state(saved)
    assert go_on() == pytest.approx(first, rel=1e-12)


def test_drive_integrates_a_state_between_its_rows():
    time = np.arange(0, 30, 0.25)
    test = seasim.drive(toy_vessel(forces=[Lagging(0, 2, 0.5)]), None, time, np.sin(time)[:, None])
    exact = (-2 / (1 + 0.5j) * np.exp(1j * time)).real
    assert relative_rms(test.signals["lagging.x"][30:], exact[30:]) < 2e-3
