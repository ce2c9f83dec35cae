"""Time the engines against each other and against SciPy, in one run on one thread."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np

from seasim.arrays import Array, whole
from seasim.errors import InputError, collected_warnings
from seasim.files import write_page
from seasim.hydro.ogilvie import retardation_kernel
from seasim.scenario.case import load_case
from seasim.scenario.unused import force_keys, warn_of_unused
from seasim.simulation import Stepper, Vessel, simulate
from seasim.simulation.elements.interface import Force
from seasim.simulation.forces import PowerTakeOff, QuadraticDrag
from seasim.simulation.time_step import round_step
from seasim.simulation.water.loading import Loading
from seasim.studies.bench.growth import cost_growth
from seasim.studies.bench.timing import Contender, best_times, simulating
from seasim.studies.examples import example_files
from seasim.studies.outputs import guarding
from seasim.studies.status import Status, fit_progress
from seasim.threads import one_blas_thread
from seasim.validation.checks import probing_sea
from seasim.waves import Sea

_CALLS = 1024
_LINEAR = "state-space", "convolution", "lsim", "solve_ivp", "writing the output"
_IVP_SHARE = 10  # solve_ivp runs a tenth of the record, and its time is scaled up
_STEPS, _TAPS = 216_000, 1200  # three hours and one minute at 0.05 s


@dataclass(frozen=True)
class Benchmark:
    """The best time of each contender, in seconds for the whole call.

    Attributes
    ----------
    entries, taps : the size of the convolution's kernel.
    with_drag : as `seconds`, for the engines with quadratic drag on every motion.
    with_take_off : seconds for the state-space engine with a take-off that has a force limit.
    first_call : seconds for that engine on a vessel that has not run before. The fit is apart.
    stepper_step, empty_call : seconds for `Stepper.step`, and for an empty compiled function.
    growth : for each quantity varied, its `values` and each engine's seconds.
    blas_product : seconds for one BLAS matrix-vector product of that size.
    """

    duration: float
    dt: float
    steps: int
    states: int
    entries: int
    taps: int
    seconds: dict[str, float]
    blas_product: float
    with_drag: dict[str, float]
    with_take_off: float
    first_call: float
    stepper_step: float
    empty_call: float
    growth: dict[str, dict[str, list[float]]] = field(default_factory=dict)

    @property
    def speedups(self) -> dict[str, float]:
        """How many times faster the state-space engine is than each contender."""
        return {name: taken / self.seconds["state-space"] for name, taken in self.seconds.items()}

    @property
    def gains(self) -> dict[str, float]:
        """How many times faster than the linear convolution each state-space run is."""
        return {name: self.seconds["convolution"] / taken for name, taken in self.runs.items()}

    @property
    def runs(self) -> dict[str, float]:
        """The seconds of each kind of state-space run."""
        return {
            "linear": self.seconds["state-space"],
            "first call of a new vessel": self.first_call,
            "with drag": self.with_drag["state-space"],
            "with a limited take-off": self.with_take_off,
        }

    @property
    def convolution_step_in_products(self) -> float:
        return self.seconds["convolution"] / self.steps / self.blas_product


def benchmark_file(
    path: Path | None,
    duration: float | None,
    dt: float | None,
    memory: float | None,
    repeats: int,
    status: Status,
    scaling: Path | None = None,
    force: bool = False,
) -> Benchmark:
    """Time a scenario, and plot how the cost grows in the page `scaling` if one is named.

    What neither it nor the arguments give is scaled to the waves.
    """
    whole("repeats", repeats, 1)
    with guarding(force) as guard:
        case = load_case(path or example_files()["ship"], progress=fit_progress(status))
    guard.claim_page(scaling)
    warn_of_unused(
        case.path, case.scenario, force_keys(case.scenario), "only the linearised vessel is timed"
    )
    sea, settings = case.sea or probing_sea(case.vessel), case.scenario.simulation
    if sea is None:
        raise InputError(f"{case.path} has no wave forces, which the benchmark needs.")
    if dt is None:
        dt = settings.dt or round_step(sea.peak_period / 120)
    duration = (settings.duration or _STEPS * dt) if duration is None else duration
    memory = (settings.memory or _TAPS * dt) if memory is None else memory
    with collected_warnings():  # its short trial runs would only warn of being short
        found = benchmark(case.vessel, sea, duration, dt, memory, repeats, status)
        if scaling is None:
            return found
        growth = cost_growth(case.vessel.linearised(), sea, duration, dt, memory, repeats, status)
    from seasim.report.bench import render_growth

    write_page(scaling, render_growth(case.title, growth))
    return replace(found, growth=growth)


def benchmark(
    vessel: Vessel,
    sea: Sea,
    duration: float,
    dt: float,
    memory: float | None = None,
    repeats: int = 3,
    status: Status = lambda text: None,
) -> Benchmark:
    """The engines' times include making the waves; `lsim` is handed its forces for free."""
    from numba import njit

    def engine(body: Vessel, name: str = "state-space") -> Contender:
        kept = memory if name == "convolution" else None
        return simulating(body, sea, duration, dt, engine=name, memory=kept)

    with one_blas_thread():
        vessel = vessel.linearised()
        first = simulate(vessel, sea, duration, dt)
        dragged = _copy(vessel, [_drag(vessel, first.velocity, sea.peak_period)])
        limited = _copy(vessel, [_take_off(vessel, first.velocity, sea.peak_period)])
        stepper, held = Stepper(dragged, sea, dt), np.zeros(vessel.n)
        empty = njit(lambda array: None)
        for body, name in (dragged, "state-space"), (limited, "convolution"):  # to compile them
            simulate(body, sea, min(duration, 100 * dt), dt, engine=name, memory=memory)
        kernel = retardation_kernel(vessel.hydro, dt=dt, memory=memory).values
        entries, taps = int(kernel.any(axis=0).sum()), len(kernel)
        matrix, vector, out = np.ones((entries, taps)), np.ones(taps), np.empty(entries)
        lsim, solve_ivp, ivp_share = _scipy_solvers(vessel, sea, first.time)
        quick: dict[str, Contender] = {
            "state-space": engine(vessel),
            "a new vessel": lambda number: engine(_copy(vessel))(number),
            "writing the output": lambda _: partial(np.ones, (2 * vessel.n + 2, first.time.size)),
            "drag": engine(dragged),
            "a take-off": engine(limited),
            "BLAS": _many(np.dot, matrix, vector, out),
            "the stepper": _many(stepper.step, held),
            "an empty call": _many(empty, held),
        }
        slow: dict[str, Contender] = {
            "convolution": engine(vessel, "convolution"),
            "lsim": lambda _: lsim,
            "convolution with drag": engine(dragged, "convolution"),
            "solve_ivp": lambda _: solve_ivp,
        }
        best = best_times(quick, slow, repeats, status)
    best["solve_ivp"] /= ivp_share
    return Benchmark(
        duration,
        dt,
        steps=first.time.size - 1,
        states=len(vessel.system[0]),
        entries=entries,
        taps=taps,
        seconds={name: best[name] for name in _LINEAR},
        blas_product=best["BLAS"] / _CALLS,
        with_drag={"state-space": best["drag"], "convolution": best["convolution with drag"]},
        with_take_off=best["a take-off"],
        first_call=best["a new vessel"],
        stepper_step=best["the stepper"] / _CALLS,
        empty_call=best["an empty call"] / _CALLS,
    )


def _many(call: Callable[..., object], *arguments: object) -> Contender:
    """For a call that is too short to time alone."""

    def many() -> None:
        for _ in range(_CALLS):
            call(*arguments)

    return lambda _: many


def _scipy_solvers(
    vessel: Vessel, sea: Sea, times: Array
) -> tuple[Callable[[], object], Callable[[], object], float]:
    """Calls of `lsim` and `solve_ivp`, and the share of the record that the second runs."""
    from scipy.integrate import solve_ivp
    from scipy.interpolate import CubicSpline
    from scipy.signal import lsim

    A, B = vessel.system
    system = A, B, np.eye(2 * vessel.n, len(A)), np.zeros((2 * vessel.n, vessel.n))
    force = Loading(vessel.hydro, sea, times[-1]).force().sample(times[1], 0, times.size)
    part = max(times.size // _IVP_SHARE, min(times.size, 1000))
    wave = CubicSpline(times[:part], force[:part])

    def integrate() -> object:
        return solve_ivp(
            lambda t, x: A @ x + B @ wave(t),
            (0, times[part - 1]),
            np.zeros(len(A)),
            t_eval=times[:part],
            rtol=1e-5,
            atol=1e-8,
        )

    return partial(lsim, system, force, times), integrate, (part - 1) / (times.size - 1)


def _drag(vessel: Vessel, velocity: Array, period: float) -> Force:
    """It takes about a tenth of each motion's speed in a wave period."""
    speed = velocity.std(axis=0)
    return QuadraticDrag(
        0.1 * np.diag(vessel.inertia) / (period * np.maximum(speed, 1e-3 * speed.max()))
    )


def _take_off(vessel: Vessel, velocity: Array, period: float) -> Force:
    """As strong as the drag, on the liveliest motion, and at its limit a third of the time."""
    inertia, speed = np.diag(vessel.inertia), velocity.std(axis=0)
    k = int((inertia * speed**2).argmax())
    damping = 0.1 * inertia[k] / period
    return PowerTakeOff(vessel.dofs[k], damping, force_limit=damping * speed[k])


def _copy(vessel: Vessel, forces: Sequence[Force] = ()) -> Vessel:
    """A vessel with these forces, for which nothing but the fit has been worked out."""
    same = {key: getattr(vessel, key) for key in ("extra_damping", "extra_stiffness", "stiffness")}
    hydro, model = replace(vessel.hydro), replace(vessel.radiation)
    return Vessel(hydro, vessel.mass, radiation=model, forces=forces, **same)
