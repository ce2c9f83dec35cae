"""Time the engines against each other and against SciPy, in one run on one thread."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from seasim.arrays import Array, whole
from seasim.errors import InputError, collected_warnings
from seasim.files import write_page
from seasim.hydro.ogilvie import retardation_kernel
from seasim.scenario.case import load_case
from seasim.scenario.unused import FORCES, warn_of_unused
from seasim.simulation import ENGINES, Stepper, Vessel, simulate
from seasim.simulation.forces import QuadraticDrag
from seasim.simulation.loading import Loading
from seasim.simulation.time_step import round_step
from seasim.studies.bench.growth import cost_growth
from seasim.studies.bench.timing import best_time
from seasim.studies.examples import example_files
from seasim.studies.outputs import guarding
from seasim.studies.status import Status, fit_progress
from seasim.threads import one_blas_thread
from seasim.validation.checks import probing_sea
from seasim.waves import Sea

_CALLS = 4096
_IVP_SHARE = 10  # solve_ivp runs a tenth of the record, and its time is scaled up
_STEPS, _TAPS = 216_000, 1200  # three hours and one minute at 0.05 s


@dataclass(frozen=True)
class Benchmark:
    """The best time of each contender, in seconds for the whole call.

    Attributes
    ----------
    entries, taps : the size of the convolution's kernel.
    with_drag : as `seconds`, for the engines with quadratic drag on every motion.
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
    stepper_step: float
    empty_call: float
    growth: dict[str, dict[str, list[float]]] = field(default_factory=dict)

    @property
    def speedups(self) -> dict[str, float]:
        """How many times faster the state-space engine is than each contender."""
        return {name: taken / self.seconds["state-space"] for name, taken in self.seconds.items()}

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
    warn_of_unused(case.path, case.scenario, FORCES, "only the linearised vessel is timed")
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
    from scipy.integrate import solve_ivp
    from scipy.interpolate import CubicSpline
    from scipy.signal import lsim

    def best(name: str, call: Callable[[], object], times: int = repeats) -> float:
        status(f"Timing {name}")
        return best_time(call, times)

    def engine(name: str, body: Vessel) -> Callable[[], object]:
        return lambda: simulate(
            body, sea, duration, dt, engine=name, memory=memory if name == "convolution" else None
        )

    with one_blas_thread():
        status("Compiling the kernels")
        vessel = vessel.linearised()
        first = simulate(vessel, sea, duration, dt)
        times, dragged = first.time, _with_drag(vessel, first.velocity, sea.peak_period)
        stepper, held, empty = (
            Stepper(dragged, sea, dt),
            np.zeros(vessel.n),
            njit(lambda array: None),
        )
        simulate(dragged, sea, min(duration, 100 * dt), dt)
        empty(held)
        simulate(vessel, sea, min(duration, 100 * dt), dt, engine="convolution", memory=memory)
        A, B = vessel.system
        system = A, B, np.eye(2 * vessel.n, len(A)), np.zeros((2 * vessel.n, vessel.n))
        force = Loading(vessel.hydro, sea, duration).force().sample(dt, 0, times.size)
        kernel = retardation_kernel(vessel.hydro, dt=dt, memory=memory).values
        entries, taps = int(kernel.any(axis=0).sum()), len(kernel)
        matrix, vector, out = np.ones((entries, taps)), np.ones(taps), np.empty(entries)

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

        def each(name: str, call: Callable[..., object], *arguments: object) -> float:
            def many() -> None:
                for _ in range(_CALLS):
                    call(*arguments)

            return best(name, many, 5 * repeats) / _CALLS

        seconds = {
            "state-space": best(
                "the state-space engine", engine("state-space", vessel), 5 * repeats
            ),
            "convolution": best("the convolution", engine("convolution", vessel)),
            "lsim": best("scipy.signal.lsim", lambda: lsim(system, force, times)),
            "solve_ivp": best("solve_ivp", integrate, 1) * (times.size - 1) / (part - 1),
            "writing the output": best(
                "the memory", lambda: np.ones((2 * vessel.n + 2, times.size)), 5 * repeats
            ),
        }
        with_drag = {name: best(f"{name} with drag", engine(name, dragged)) for name in ENGINES}
        product = each("BLAS", np.dot, matrix, vector, out)
        calls = each("the stepper", stepper.step, held), each("an empty call", empty, held)
    sizes = times.size - 1, len(A), entries, taps
    return Benchmark(duration, dt, *sizes, seconds, product, with_drag, *calls)


def _with_drag(vessel: Vessel, velocity: Array, period: float) -> Vessel:
    """Drag that takes about a tenth of each motion's speed in a wave period."""
    speed = velocity.std(axis=0)
    drag = 0.1 * np.diag(vessel.inertia) / (period * np.maximum(speed, 1e-3 * speed.max()))
    same = {
        key: getattr(vessel, key)
        for key in ("radiation", "extra_damping", "extra_stiffness", "stiffness")
    }
    return Vessel(vessel.hydro, vessel.mass, forces=[QuadraticDrag(drag)], **same)
