"""``seasim linearise``."""

from pathlib import Path

from seasim.cli import output as show
from seasim.cli.options import Force, Json, Output
from seasim.errors import collected_warnings


def linearise(
    scenario: Path,
    /,
    *,
    output: Output = None,
    inputs: str | None = None,
    outputs: str | None = None,
    tol: float | None = None,
    report: Path | None = None,
    force: Force = False,
    json: Json = False,
) -> int:
    """Save the vessel in its sea as a linear plant for MATLAB, and draw its Bode plots.

    Parameters
    ----------
    scenario
        A TOML scenario. Its controllers are left out, so the plant is the open loop.
    output
        By default NAME-plant.mat, in the current folder.
    inputs
        Names with commas between, such as heave.force,elevation. By default all.
    outputs
        The same, such as heave,pto.stroke. By default the positions and the velocities.
    tol
        Reduce the plant, and allow each response to change by this fraction of its peak.
    report
        The page with the plots. By default beside the output.
    """
    output = output or Path(f"{scenario.stem}-plant.mat")
    files = [output, report or output.with_suffix(".html")]
    with show.Progress() as status, collected_warnings() as warnings:
        from seasim.studies.linearise import linearise_scenario

        ports = _names(inputs), _names(outputs)
        plant = linearise_scenario(scenario, files[0], files[1], ports, tol, status, force)
    show.print_warnings(warnings)
    if json:
        found = {key: getattr(plant, key) for key in ("inputs", "outputs", "states", "advance")}
        show.print_json(found | {"warnings": warnings, "files": files})
        return 0
    show.say(f"Inputs: {', '.join(plant.inputs)}")
    show.say(f"Outputs: {', '.join(plant.outputs)}")
    early = f" The elevation goes in {plant.advance:g} s early." if plant.advance else ""
    show.say(f"{len(plant.states)} states.{early}")
    show.print_files(files)
    return 0


def _names(given: str | None) -> list[str] | None:
    return None if given is None else [name.strip() for name in given.split(",")]
