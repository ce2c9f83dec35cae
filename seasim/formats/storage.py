"""`save` and `load`: choose the format from the file's name."""

from pathlib import Path

from seasim.errors import InputError
from seasim.files import PathLike, replacing
from seasim.formats.hdf5 import read_hdf5, write_hdf5
from seasim.formats.result_csv import write_csv
from seasim.radiation import RadiationModel
from seasim.simulation import Result

_HDF5 = (".h5", ".hdf5")


def save(item: RadiationModel | Result, path: PathLike) -> None:
    """Write a model or a result as ``.h5``, or a result as ``.csv``.

    An existing file is replaced only once the new one is whole.
    """
    if not isinstance(item, RadiationModel | Result):
        raise InputError(f"save needs a model or a result first, not {type(item).__name__}.")
    suffix = Path(path).suffix.lower()
    with replacing(path) as temporary:
        if suffix in _HDF5:
            write_hdf5(item, temporary)
        elif suffix == ".csv" and isinstance(item, Result):
            write_csv(item, temporary)
        else:
            endings = ".h5 or .csv" if isinstance(item, Result) else ".h5"
            raise InputError(f"{path}: cannot save in that format. End the name in {endings}.")


def load(path: PathLike) -> RadiationModel | Result:
    """Read a model or a result that `save` wrote as ``.h5``, in this or an earlier release."""
    return read_hdf5(Path(path))


def load_model(path: PathLike) -> RadiationModel:
    """The model in a file, which may be a result's."""
    item = load(path)
    model = item.radiation if isinstance(item, Result) else item
    if model is None:
        raise InputError(f"{path} holds a result without a model. Give a file from 'seasim fit'.")
    return model
