"""Choose the reader or the writer for a solver's files."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import positive
from seasim.errors import InputError, check_choice, warn
from seasim.files import PathLike, replacing, together
from seasim.formats.solvers.aqwa import read_aqwa
from seasim.formats.solvers.aqwa_listing import read_aqwa_listing
from seasim.formats.solvers.bemio import read_bemio, write_bemio
from seasim.formats.solvers.capytaine import from_dataset, read_capytaine, write_capytaine
from seasim.formats.solvers.given import Given, in_given_depth, in_given_water
from seasim.formats.solvers.mss import read_mss
from seasim.formats.solvers.nemoh import read_nemoh
from seasim.formats.solvers.orcaflex import read_orcaflex
from seasim.formats.solvers.veres import read_veres
from seasim.formats.solvers.wamit import COMPANIONS, FREQUENCY_UNITS, read_wamit, wamit_texts
from seasim.formats.tables.coefficients import read_coefficients
from seasim.formats.text import find, read_bytes, sibling
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER
from seasim.hydro.plausibility import implausible

Reader = Callable[[Path, Given], HydroData]


def _dimensional(reader: Callable[[Path], HydroData]) -> Reader:
    return lambda path, given: in_given_water(reader(path), given)


_TABLES = ".csv", ".tsv", ".xlsx"
_MAYBE_TABLES = ".txt", ".dat", ".gz", ".xls"  # only where one is named
# By the ending of the file that stands for a run.
_READERS: dict[str, Reader] = {
    ".1": read_wamit,
    ".nc": read_capytaine,
    ".cal": _dimensional(read_nemoh),
    ".ah1": _dimensional(read_aqwa),
    ".lis": _dimensional(read_aqwa_listing),
    ".out": read_wamit,
    **dict.fromkeys((".yml", ".yaml"), read_orcaflex),
    ".h5": read_bemio,
    ".mat": _dimensional(read_mss),
    **dict.fromkeys((".re7", ".re8", ".re1"), _dimensional(read_veres)),
    **dict.fromkeys(_TABLES, _dimensional(read_coefficients)),
}
# A solver's folder may hold any of these beside its run.
_MAY_BE_ANYTHING = *_TABLES, ".mat", ".h5", ".out", ".yml", ".yaml", ".lis"
_KNOWN = (
    "WAMIT or HAMS .1, WAMIT .out, Capytaine .nc, Nemoh.cal, AQWA .AH1 or .LIS, OrcaFlex .yml, "
    "BEMIO .h5, MSS .mat, Veres .re7, OpenFAST .fst, or a .csv or .xlsx table"
)


def read(
    path: PathLike | Any,
    *,
    rho: float | None = None,
    g: float | None = None,
    length: float | None = None,
    frequency_unit: str | None = None,
    vessel_type: str | None = None,
    depth: float | None = None,
) -> HydroData:
    """Read a solver's coefficients, and convert them to seasim's conventions.

    Parameters
    ----------
    path : a file, a root name or a folder of WAMIT, HAMS, Capytaine, NEMOH, AQWA, OrcaFlex,
        BEMIO, MSS or Veres, a table, or a Capytaine dataset. A run's other files are found too.
    rho, g : kg/m³ and m/s². They win over what the files say.
    length : WAMIT's length scale ULEN, in m.
    frequency_unit : what column 1 of WAMIT's files holds, if no settings file says: ``"period"``,
        ``"omega"``, ``"deep-wavenumber"``, ``"wavenumber"`` or ``"wavelength"``.
    vessel_type : which of an OrcaFlex model's to read, as ``"Name"`` or ``"Name/Draught"``.
    depth : m of water, for files that do not say. It changes no coefficient.

    Whatever had to be assumed is given as a warning, and kept in `HydroData.notes`. A sign,
    phase or unit that physics rules out is warned of too.
    """
    for name, value in ("rho", rho), ("g", g), ("length", length):
        if value is not None:
            positive(name, value)
    if frequency_unit is not None:
        check_choice("frequency_unit", frequency_unit, FREQUENCY_UNITS)
    given = Given(rho, g, length, frequency_unit, vessel_type)
    with np.errstate(all="ignore"):  # what overflows is refused as not finite
        hydro = (
            from_dataset(path, "the dataset", given)
            if hasattr(path, "data_vars")
            else _read_file(path, given)
        )
        hydro = hydro if depth is None else in_given_depth(hydro, depth)
        slips = [finding.message for finding in implausible(hydro)]
    for note in *hydro.notes, *slips:
        warn(note)
    return hydro


def _read_file(path: PathLike, given: Given) -> HydroData:
    if not isinstance(path, str) and not hasattr(path, "__fspath__"):
        raise InputError(f"read needs a path or a Capytaine dataset, not {type(path).__name__}.")
    try:
        file = _run_file(Path(path))
    except OSError as error:
        raise InputError(f"{str(path)[:300]}: cannot be read ({error.strerror}).") from error
    if not (start := read_bytes(file, 4)) and file.suffix.lower() not in _READERS:
        raise InputError(f"{file} is empty. Copy or export it again.")
    reader = _READERS.get(".csv" if file.suffix.lower() in _MAYBE_TABLES else file.suffix.lower())
    if start.startswith(b"CDF") or (reader is None and start == b"\x89HDF"):
        reader = read_capytaine
    if file.suffix.lower() == ".fst":
        return _read_openfast(file, given)
    if reader is None:
        raise InputError(f"{file}: the format is not known. Give one of: {_KNOWN}.")
    if reader is not read_wamit and (given.length or given.frequency_unit):
        raise InputError(f"{file} states its own units, so leave out length and frequency_unit.")
    if reader is not read_orcaflex and given.vessel_type:
        raise InputError(f"{file} is not an OrcaFlex model, so leave out vessel_type.")
    try:
        return reader(file, given)
    except InputError as error:
        if (str(error).startswith(str(file.parent)) and file.parent != Path()) or file.stem in str(
            error
        ):
            raise
        raise InputError(f"{file}: {error}") from None


def _read_openfast(path: Path, given: Given) -> HydroData:
    from seasim.formats.openfast.platform import read_platform  # which loads numba

    if stated := [name for name, value in vars(given).items() if value is not None]:
        raise InputError(f"{path} states its own water and units, so leave out {stated[0]}.")
    return read_platform(path)


def _run_file(path: Path) -> Path:
    """The file that stands for the run at `path`."""
    if path.is_dir():
        return _only_run_in(path)
    suffix = path.suffix.lower()
    if suffix == ".out" and (numeric := sibling(path, path.stem + ".1")):
        return numeric
    if suffix in _READERS:
        return sibling(path, path.name) or path
    if roots := [found for end in _READERS if (found := sibling(path, path.name + end))]:
        return roots[0]
    if suffix in COMPANIONS:
        return (
            sibling(path, path.stem + ".1")
            or sibling(path, path.stem + ".out")
            or path.with_suffix(".1")
        )
    if suffix == ".tec":
        return find(path.absolute().parent.parent, "Nemoh.cal") or path.parent.parent / "Nemoh.cal"
    return sibling(path, path.name) or path


def _only_run_in(folder: Path) -> Path:
    places = [folder, find(folder, "Output", "Wamit_format"), find(folder, "Wamit_format")]
    files = sorted(
        file for place in filter(None, places) for file in place.iterdir() if file.is_file()
    )
    runs: dict[str, Path] = {}
    for end in _READERS:
        # A .cal other than Nemoh.cal is the mesher's.
        if not (runs and end in _MAY_BE_ANYTHING):
            for file in files:
                if file.suffix.lower() == end and (end != ".cal" or file.stem.lower() == "nemoh"):
                    runs.setdefault(file.stem, file)
    if len(runs) == 1:
        return next(iter(runs.values()))
    found = f"several runs: {', '.join(file.name for file in runs.values())}. Name one"
    raise InputError(f"{folder} holds {found if runs else f'none of: {_KNOWN}'}.")


def write(hydro: HydroData, path: PathLike, *, replace_existing: bool = True) -> list[Path]:
    """Write WAMIT files (``.1``), BEMIO's ``.h5`` or Capytaine's ``.nc``; return their names."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in (".1", ".h5", ".nc"):
        raise InputError(
            f"{path}: end the name in .1 for WAMIT, .h5 for BEMIO or .nc for Capytaine."
        )
    hydro.check_at_rest()
    if hydro.rho is None:
        warn(f"The density of {hydro.label} is not known, so {SEA_WATER:g} kg/m³ was written.")
        hydro = replace(hydro, rho=SEA_WATER)
    if suffix != ".1" and (hydro.extra_damping is not None or hydro.extra_stiffness is not None):
        warn(f"{path.name} has no place for the external damping and stiffness. Give them again.")
    if hydro.difference_qtf or hydro.sum_qtf:
        warn(f"The second-order forces are not written to {path.name}.")
    texts = (
        {path.with_suffix(end): text for end, text in wamit_texts(hydro).items()}
        if suffix == ".1"
        else {}
    )
    files = list(texts) or [path]
    if not replace_existing and (existing := [file for file in files if file.exists()]):
        raise InputError(
            f"{existing[0]} exists. Choose another name, or add --force to replace it."
        )
    others = {sibling(path, path.stem + end) for end in COMPANIONS} - {None, *files}
    if texts and others:
        raise InputError(
            f"{min(map(str, others))} would be read as part of the new run. Choose another name."
        )
    with together():
        for file in files:
            with replacing(file) as temporary:
                if texts:
                    temporary.write_bytes(texts[file].encode())
                else:
                    (write_bemio if suffix == ".h5" else write_capytaine)(hydro, temporary)
    return files
