"""`save` and `load`: choose the format from the file's name."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from seasim.errors import InputError, warn
from seasim.files import PathLike, replacing
from seasim.formats.openfast.output import write_out
from seasim.formats.openfast.state_space import read_ss, read_ssexctn, ss_text, ssexctn_text
from seasim.formats.solvers.choice import write as write_coefficients
from seasim.formats.storage.hdf5 import read_hdf5, write_hdf5
from seasim.formats.storage.matlab import write_mat, write_plant
from seasim.formats.storage.result_csv import write_csv
from seasim.formats.storage.result_netcdf import write_netcdf
from seasim.hydro import HydroData
from seasim.radiation import ExcitationModel, Plant, RadiationModel
from seasim.radiation.system import LinearSystem
from seasim.simulation import Result

Writer = Callable[[Any, Path], object]


def _as_text(text_of: Callable[[Any], str]) -> Writer:
    return lambda item, path: path.write_bytes(text_of(item).encode())


_HDF5: dict[str, Writer] = {".h5": write_hdf5, ".hdf5": write_hdf5}
_WRITERS: dict[type, dict[str, Writer]] = {
    Result: {**_HDF5, ".csv": write_csv, ".out": write_out, ".nc": write_netcdf},
    RadiationModel: {**_HDF5, ".ss": _as_text(ss_text), ".mat": write_mat},
    ExcitationModel: {".ssexctn": _as_text(ssexctn_text), ".mat": write_mat},
    LinearSystem: {".mat": write_mat},
    Plant: {".mat": write_plant},
}


def writer_for(kind: type, path: PathLike) -> Writer:
    """Refuses a name that does not suit `kind`, so a command can ask before it does its work."""
    writers = next((found for base, found in _WRITERS.items() if issubclass(kind, base)), None)
    if writers is None:
        raise InputError(f"save needs a model or a result first, not {kind.__name__}.")
    if (suffix := Path(path).suffix.lower()) not in writers:
        raise InputError(
            f"{path}: cannot save in that format. End the name in {', '.join(writers)}."
        )
    return writers[suffix]


def save(item: LinearSystem | Plant | Result | HydroData, path: PathLike) -> None:
    """Write a model or a result. An existing file is replaced only once the new one is whole.

    A result goes to ``.h5``, ``.csv``, netCDF's ``.nc`` or OpenFAST's ``.out``; a radiation model
    to ``.h5``, HydroDyn's ``.ss`` or ``.mat``; a model of the wave force to HydroDyn's ``.ssexctn``
    or ``.mat``; a plant to ``.mat``; coefficients to WAMIT's ``.1`` and the files beside it,
    BEMIO's ``.h5`` or Capytaine's ``.nc``.
    """
    if isinstance(item, HydroData):
        write_coefficients(item, path)
        return
    write = writer_for(type(item), path)
    if isinstance(item, RadiationModel) and item.motions is not None and write is not write_hdf5:
        warn(
            f"The model holds only for the motions that its vessel leaves free, which {path} "
            "cannot record. For every motion, save the model that seasim.fit gives."
        )
    with replacing(path) as temporary:
        write(item, temporary)


def load(path: PathLike) -> RadiationModel | ExcitationModel | Result:
    """Read a ``.ss``, a ``.ssexctn``, or a ``.h5`` that any release of seasim wrote."""
    readers: dict[str, Any] = {".ss": read_ss, ".ssexctn": read_ssexctn}
    return readers.get(Path(path).suffix.lower(), read_hdf5)(Path(path))


def load_model(path: PathLike) -> RadiationModel:
    """The radiation model in a file, which may be a result's."""
    item = load(path)
    model = item.radiation if isinstance(item, Result) else item
    if not isinstance(model, RadiationModel):
        raise InputError(
            f"{path} holds no radiation model. Give a .ss, or a file from 'seasim fit'."
        )
    return model
