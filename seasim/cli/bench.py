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
        How often to time each; the best time counts.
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
        print_json(
            asdict(found) | {"speedups": found.speedups, "convolution_step_in_products": products}
        )
        return 0
    rows = [
        [
            name,
            f"{taken * 1e3:,.1f}",
            f"{taken / found.steps * 1e9:,.0f}",
            f"{found.speedups[name]:.3g}",
        ]
        for name, taken in found.seconds.items()
    ]
    title = f"{found.duration:g} s of sea at dt = {found.dt:g} s, {found.states} states, one thread"
    print_table(Table(title, ["", "whole call (ms)", "a step (ns)", "times the state space"], rows))
    dragged = found.with_drag["state-space"]
    say(
        f"\nA convolution step ({found.entries} entries of {found.taps} taps) costs {products:.2f} "
        "BLAS matrix-vector products of its size.\n"
        f"With drag, a state-space step takes {dragged / found.steps * 1e9:.0f} ns, "
        f"{found.with_drag['convolution'] / dragged:.1f} times less than a convolution step.\n"
        f"Stepper.step takes {found.stepper_step * 1e9:.0f} ns, as long as "
        f"{found.stepper_step / found.empty_call:.1f} calls of an empty compiled function."
    )
    print_files([scaling] if scaling else [])
    return 0
