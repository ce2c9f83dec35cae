"""``seasim fit-excitation``."""

from pathlib import Path

from seasim.cli import output as show
from seasim.cli.options import AS_THE_FILES_SAY, Band, Force, Json, Output, Reading, given
from seasim.errors import collected_warnings


def fit_excitation(
    file: Path,
    /,
    *,
    output: Output = None,
    heading: float = 0.0,
    time_offset: float | None = None,
    band: Band = None,
    tol: float | None = None,
    states: int | None = None,
    reading: Reading = AS_THE_FILES_SAY,
    force: Force = False,
    json: Json = False,
) -> int:
    """Fit the wave force at one heading, and write HydroDyn's .ssexctn.

    Parameters
    ----------
    file
        A solver's file, or a scenario that names one.
    output
        A .ssexctn or .mat file. By default NAME-model.ssexctn, in the current folder.
    heading
        In degrees. It must equal HydroDyn's WaveDir.
    time_offset
        Seconds by which the model sees the wave early. By default the best is sought.
    tol
        The error to reach, as a fraction; 0.02 by default.
    states
        The number of states, instead of tol.
    """
    output = output or Path(f"{file.stem}-model.ssexctn")
    with show.Progress() as status, collected_warnings() as warnings:
        from seasim.studies.fit import fit_excitation_file

        status("Fitting")
        options = given(heading=heading, time_offset=time_offset, band=band, tol=tol, states=states)
        model = fit_excitation_file(file, output, reading.options, options, force)
    show.print_warnings(warnings)
    if json:
        names = "states", "heading", "time_offset", "error", "largest_hydrodyn_step"
        document = {name: getattr(model, name) for name in names}
        show.print_json({"model": document, "warnings": warnings, "files": [output]})
    else:
        show.say(
            f"{model.states} states, error {model.error:.2%}, time offset {model.time_offset:g} s. "
            f"HydroDyn can integrate it at steps up to {model.largest_hydrodyn_step:.3g} s."
        )
        show.print_files([output])
    return 0
