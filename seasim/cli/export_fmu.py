"""``seasim export-fmu``."""

from pathlib import Path

from seasim.cli import output as show
from seasim.cli.options import Force, Json, Output
from seasim.errors import collected_warnings


def export_fmu(
    scenario: Path, /, *, output: Output = None, force: Force = False, json: Json = False
) -> int:
    """Write the vessel in its sea as an FMI 2.0 co-simulation unit, which needs no Python.

    Parameters
    ----------
    scenario
        A TOML scenario. Its forces may be drag, constant loads, and take-offs other than rams.
    output
        By default NAME.fmu, in the current folder.
    """
    output = output or Path(f"{scenario.stem}.fmu")
    with show.Progress() as status, collected_warnings() as warnings:
        from seasim.studies.export_fmu import export_scenario

        variables = export_scenario(scenario, output, force=force, status=status)
    names = {
        f"{kind}s": [variable.name for variable in variables if variable.causality == kind]
        for kind in ("input", "output")
    }
    show.print_warnings(warnings)
    if json:
        show.print_json(names | {"warnings": warnings, "files": [output]})
        return 0
    for kind, own in names.items():
        show.say(f"{kind.capitalize()}: {', '.join(own)}")
    show.print_files([output])
    return 0
