"""`seasim animate`: run a scenario, and film a window of it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from seasim.arrays import Array, positive, whole
from seasim.errors import InputError
from seasim.files import PathLike, replacing
from seasim.hydro.dispersion import wavenumber
from seasim.report.film import Stage, render_film
from seasim.report.scene import Shape, shapes_of
from seasim.scenario.case import Case, load_case, simulate_options
from seasim.scenario.reading import located
from seasim.simulation import Result, simulate
from seasim.simulation.time_step import shortest_period
from seasim.simulation.water.loading import Loading
from seasim.studies.outputs import guarding
from seasim.waves.seas import ramp_share

_PERIODS = 4.0  # in a window, by default
_WIDTHS, _MOST_FRAMES, _WAVES_AT_ONCE = (100, 2000), 1000, 1000


@dataclass(frozen=True)
class Film:
    """What was filmed, from `start` to `end` s of the run."""

    path: Path
    start: float
    end: float


def animate_scenario(
    path: PathLike,
    output: PathLike | None = None,
    *,
    start: float | None = None,
    length: float | None = None,
    frames: int = 80,
    width: int = 640,
    force: bool = False,
    status: Callable[[str], None] = lambda text: None,
) -> Film:
    """Write a GIF of `length` s from `start`; by default four periods round the largest motion."""
    path, target = Path(path), Path(output or Path(path).with_suffix(".gif"))
    if target.suffix.lower() != ".gif":
        raise InputError(f"{target}: the film is a GIF. End its name in .gif.")
    if not (_WIDTHS[0] <= width <= _WIDTHS[1] and whole("frames", frames, 2) <= _MOST_FRAMES):
        raise InputError(
            f"Give a width from {_WIDTHS[0]} to {_WIDTHS[1]}, and {_MOST_FRAMES} frames at most."
        )
    with guarding(force) as guard:
        case = load_case(path, to_run=True)
    guard.claim(target, None)
    status("Simulating")
    with located(path, "simulation"):
        options = simulate_options(case)
        options.update(channels=None, record_forces=False, output_step=None)
        result = simulate(case.vessel, case.sea, **options)
    shapes = shapes_of(case.vessel)
    time = np.linspace(*_window(case, result, shapes, start, length), frames)
    positions = np.transpose([np.interp(time, result.time, x) for x in result.position.T])
    status("Drawing")
    stage = Stage.around(shapes, positions)
    surfaces = surface_of(case, stage.grid.reshape(-1, 2), time).reshape(-1, *stage.grid.shape[:2])
    film = render_film(case.vessel, shapes, stage, time, positions, surfaces, width)
    with replacing(target) as temporary:
        temporary.write_bytes(film)
    return Film(target, float(time[0]), float(time[-1]))


def _window(
    case: Case, result: Result, shapes: list[Shape], start: float | None, length: float | None
) -> tuple[float, float]:
    end = float(result.time[-1])
    period = case.sea.peak_period if case.sea else 2 * shortest_period(case.vessel, None)
    length = min(_PERIODS * period, end) if length is None else positive("length", length)
    if start is None:
        sizes = np.zeros(len(result.time))
        offsets = result.position - np.median(result.position, axis=0)
        for shape in shapes:  # by how far the corners of its bounds go
            for corner in shape.mesh.vertices.min(axis=0), shape.mesh.vertices.max(axis=0):
                moves = shape.frame.motion_at(corner, case.vessel.n)[:3]
                # A hull that drifts would always be furthest at an end of the run.
                moves[:2] *= case.sea is None or not (moves[2] @ case.vessel.free).any()
                sizes = np.maximum(sizes, np.linalg.norm(offsets @ moves.T, axis=1))
        start = max(min(result.time[sizes.argmax()] - length / 2, end - length), 0.0)
    if not 0 <= start < end:
        raise InputError(f"start is {start:g} s, but the run is from 0 to {end:g} s. Move it.")
    return start, min(start + length, end)


def surface_of(case: Case, places: Array, time: Array) -> Array:
    """The elevation (nt, count) in m at `places` (count, 2), which move with a ship under way."""
    found, hydro = np.zeros((time.size, len(places))), case.vessel.hydro
    if case.sea is None:
        return found
    loading = Loading(hydro, case.sea, case.scenario.simulation.duration or 0.0)
    for waves in loading.waves:
        angle = np.radians(np.broadcast_to(waves.heading, waves.omega.shape))
        k = wavenumber(waves.omega, hydro.g, hydro.water_depth)
        vectors = k[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
        met = waves.omega - hydro.speed * vectors[:, 0]
        for first in range(0, k.size, _WAVES_AT_ONCE):
            some = slice(first, first + _WAVES_AT_ONCE)
            now = waves.amplitude[some] * np.exp(1j * np.outer(time, met[some]))
            found += (now @ np.exp(-1j * vectors[some] @ places.T)).real
    ramp = case.sea.ramp_duration
    return found * (ramp_share(time / ramp)[:, None] if ramp else 1.0)
