"""One physical set-up, described from another place, point, direction, hand or scale."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

import seasim
from seasim.hydro import froude_scaled, move_reference
from seasim.waves import Sea
from seasim.waves.seas import Components
from tests.support import example, model_of


@dataclass(frozen=True, eq=False)
class Tones(Sea):
    omega: np.ndarray
    amplitude: np.ndarray
    headings: np.ndarray
    ramp: float

    @property
    def heading(self):
        return self.headings[0]

    @property
    def peak_period(self):
        return 2 * np.pi / self.omega[1]

    def components(self, duration):
        return Components(self.omega, self.amplitude, self.headings)


@cache
def data_and_model(name):
    """An example, with made-up second-order forces that push each body down-wave."""
    hydro = example(name)
    angle = np.radians(hydro.headings)
    push = np.column_stack([np.cos(angle), np.sin(angle), np.zeros((angle.size, 4))])
    size = 3e-4 * hydro.mass[0, 0] * np.tanh(hydro.omega)[:, None, None] ** 2
    push, omega = np.tile(push, hydro.n // 6), np.linspace(0.4, 1.2, 6)
    pairs = 3e-3 * hydro.mass[0, 0] * np.outer(omega, omega)
    difference, total = (
        seasim.QuadraticTransfer(
            omega,
            hydro.headings,
            (pairs * np.exp(1j * np.add.outer(omega, sign * omega)))[:, :, None]
            * push[:, None, None],
        )
        for sign in (-1, 1)
    )
    changes = {"mean_drift": size * push, "difference_qtf": difference, "sum_qtf": total}
    return replace(hydro, **changes), model_of(name)


@dataclass(frozen=True)
class View:
    """Each method takes a value of the plain set-up, and gives it as seen in this view."""

    hull: str
    shift: tuple = (0.0, 0.0, 0.0)
    reference: tuple = (0.0, 0.0, 0.0)
    origins_stated: bool = True
    turn: float = 0.0
    mirror: bool = False
    scale: float = 1.0

    @property
    def clock(self):
        return np.sqrt(self.scale)

    @cached_property
    def axes(self):
        c, s = np.cos(np.radians(self.turn)), np.sin(np.radians(self.turn))
        return np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]]) * [1, -1 if self.mirror else 1, 1]

    @cached_property
    def motion(self):
        """(n, n), from the plain motion to this view's."""
        x, y, z = self.reference
        one = np.zeros((6, 6))
        one[:3] = (
            self.scale * self.axes @ [[1, 0, 0, 0, z, -y], [0, 1, 0, -z, 0, x], [0, 0, 1, y, -x, 0]]
        )
        one[3:, 3:] = self.axes * np.linalg.det(self.axes)
        return np.kron(np.eye(example(self.hull).n // 6), one)

    @cached_property
    def back(self):
        return np.linalg.inv(self.motion)

    def point(self, point):
        return self.scale * self.axes @ point + self.shift

    def load(self, load):
        return self.scale**4 * np.asarray(load, float) @ self.back

    def stiffness(self, diagonal):
        return self.scale**4 * self.back.T @ np.diag(diagonal) @ self.back

    def damping(self, diagonal):
        return self.clock * self.stiffness(diagonal)

    def factor(self, unit):
        return (
            self.scale
            ** {"m": 1, "m/s": 0.5, "m/s²": 0, "rad": 0, "N": 3, "N m": 4, "W": 3.5, "N s/m": 2.5}[
                unit
            ]
        )

    def _travel(self, omega, headings):
        angle = np.radians(headings)
        along = self.shift[0] * np.cos(angle) + self.shift[1] * np.sin(angle)
        return np.exp(-1j * omega**2 / example(self.hull).g * along)

    def _shifted(self, table, sign):
        travel = self._travel(table.omega, table.headings[:, None])
        both = travel[:, :, None] * travel[:, None] ** sign
        return replace(table, values=table.values * both[..., None])

    def sea(self, size=1.0):
        """Off the solver's frequencies and headings, and from both sides."""
        omega = np.array([0.51, 0.68, 0.79, 1.03])
        headings = np.array([142.0, 97.0, 203.0, 318.0])
        headings = self.turn + (-headings if self.mirror else headings)
        amplitude = size * self.scale * np.array([0.3, 0.4j, -0.2, 0.1 + 0.1j])
        amplitude /= self._travel(omega, headings)
        return Tones(omega / self.clock, amplitude, headings, 20 * self.clock)

    def current(self):
        heading = self.turn + (-50 if self.mirror else 50)
        return seasim.Current(0.6 * self.clock, heading, [[0, 1], [30 * self.scale, 0.2]])

    @cached_property
    def hydro(self):
        hydro = data_and_model(self.hull)[0]
        origins = np.zeros((1, 3)) if hydro.origins is None else hydro.origins
        travel = self._travel(hydro.omega[:, None], hydro.headings)[..., None]
        centres = hydro.buoyancy_centres
        hydro = replace(
            hydro,
            origins=origins + self.shift if self.origins_stated else None,
            buoyancy_centres=None if centres is None else centres + self.shift,
            excitation=hydro.excitation * travel,
            difference_qtf=self._shifted(hydro.difference_qtf, -1),
            sum_qtf=self._shifted(hydro.sum_qtf, 1),
        )
        hydro = move_reference(hydro, self.reference) if any(self.reference) else hydro
        return froude_scaled(hydro, self.scale)

    @cached_property
    def radiation(self):
        """The same fit, so that a law is not blurred by the error of another."""
        model = data_and_model(self.hull)[1]
        back = replace(self, turn=0.0, mirror=False).back
        return seasim.RadiationModel(
            model.A / self.clock,
            model.B @ back,
            self.scale**4 * back.T @ model.C,
            self.scale**5 * back.T @ model.added_mass_inf @ back,
            dofs=model.dofs,
        )
