"""``seasim animate``."""

from pathlib import Path

from seasim.cli.options import Force, Json, Output
from seasim.cli.output import Progress, print_json, print_warnings, say
from seasim.errors import collected_warnings


def animate(
    scenario: Path,
    /,
    *,
    output: Output = None,
    start: float | None = None,
    length: float | None = None,
    frames: int = 80,
    width: int = 640,
    force: Force = False,
    json: Json = False,
) -> int:
    """Film the hull, its lines and the sea.

    Parameters
    ----------
    scenario
        A TOML scenario, or an OpenFAST model (.fst).
    output
        The GIF to write. By default NAME.gif, beside the scenario.
    start
        Seconds into the run. By default the film is around the largest motion.
    length
        Seconds of the run to show. By default four wave periods.
    frames
        How many pictures.
    width
        Of each picture, in pixels.
    """
    with Progress() as status, collected_warnings() as warnings:
        from seasim.studies.preflight import preflight

        preflight(scenario)
        from seasim.studies.animation import animate_scenario

        film = animate_scenario(
            scenario,
            output,
            start=start,
            length=length,
            frames=frames,
            width=width,
            force=force,
            status=status,
        )
    if json:
        print_json(
            {"files": [film.path], "start": film.start, "end": film.end, "warnings": warnings}
        )
    else:
        print_warnings(warnings)
        say(f"Wrote {film.path}, of {film.start:.1f} to {film.end:.1f} s.")
    return 0
