"""``seasim bench``."""

from dataclasses import asdict
from pathlib import Path

from seasim.cli.options import Force, Json
from seasim.cli.output import Progress, print_files, print_json, print_table, print_warnings, say
from seasim.errors import collected_warnings


def bench(
    file: Path | None = None,
    /,
    *,
    duration: float | None = None,
    dt: float | None = None,
    memory: float | None = None,
    repeats: int = 3,
    scaling: Path | None = None,
    force: Force = False,
    json: Json = False,
) -> int:
    """Time the state-space engine against the convolution, lsim and solve_ivp.

    Parameters
    ----------
    file
        A scenario file, or a solver's file that comes with a mass. By default the example ship.
    duration
        Seconds of sea. By default the scenario's, or else 216,000 steps.
    dt
        The time step in seconds. By default the scenario's, or else 0.05 s for a large ship.
    memory
        The convolution's memory in seconds. By default the scenario's, or else 1,200 steps.
    repeats
        How often to time each, in a sea with a new seed. The best time counts.
    scaling
        A page to write, of how the cost grows with duration, step, memory and bodies.
    """
    with Progress() as status, collected_warnings() as warnings:
        from seasim.report.tables import Table
        from seasim.studies.bench.contenders import benchmark_file

        found = benchmark_file(file, duration, dt, memory, repeats, status, scaling, force)
    print_warnings(warnings)
    products = found.convolution_step_in_products
    if json:
        ratios = {"speedups": found.speedups, "gains": found.gains}
        print_json(asdict(found) | ratios | {"convolution_step_in_products": products})
        return 0

    def table(title: str, seconds: dict[str, float], ratio: str, ratios: dict[str, float]) -> None:
        rows = [
            [
                name,
                f"{taken * 1e3:,.1f}",
                f"{taken / found.steps * 1e9:,.0f}",
                f"{ratios[name]:.3g}",
            ]
            for name, taken in seconds.items()
        ]
        print_table(Table(title, ["", "whole call (ms)", "a step (ns)", ratio], rows))

    title = f"{found.duration:g} s of sea at dt = {found.dt:g} s, {found.states} states, one thread"
    table(title, found.seconds, "times the state space", found.speedups)
    table("The state-space engine", found.runs, "gain on the linear convolution", found.gains)
    say(
        f"\nA convolution step ({found.entries} entries of {found.taps} taps) costs {products:.2f} "
        "BLAS matrix-vector products of its size.\n"
        f"The linear call takes {1 / found.speedups['writing the output']:.1f} times as long as "
        "only writing its output.\n"
        f"Stepper.step takes {found.stepper_step * 1e9:.0f} ns, as long as "
        f"{found.stepper_step / found.empty_call:.1f} calls of an empty compiled function."
    )
    print_files([scaling] if scaling else [])
    return 0
