"""The variables of a netCDF file, as arrays with named axes.

xarray would give the same, but to import it and pandas takes longer than to read and simulate.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.text import read_bytes
from seasim.limits import check_size


@dataclass(frozen=True, eq=False)
class Variable:
    dims: tuple[str, ...]
    values: Array

    def at(self, dim: str, index: Any) -> "Variable":
        """One index drops the axis `dim`, and several keep it. Without that axis it is the same."""
        if dim not in self.dims:
            return self
        dims = self.dims if np.ndim(index) else tuple(d for d in self.dims if d != dim)
        return Variable(dims, np.asarray(self.values.take(index, self.dims.index(dim))))

    def along(self, *dims: str) -> Array:
        """The values with `dims` as their first axes. One that it lacks has a length of 1."""
        lacking = tuple(dim for dim in dims if dim not in self.dims)
        places = [(*lacking, *self.dims).index(dim) for dim in dims]
        values = self.values.reshape((1,) * len(lacking) + self.values.shape)
        return np.moveaxis(values, places, range(len(dims)))


Variables = dict[str, Variable]


def select(variables: Variables, dim: str, index: Any) -> Variables:
    return {name: variable.at(dim, index) for name, variable in variables.items()}


def variables_of(dataset: Any) -> Variables:
    """Those of an `xarray.Dataset`."""
    return {name: Variable(v.dims, v.to_numpy()) for name, v in dataset.variables.items()}


def read_netcdf(path: Path) -> Variables:
    """From netCDF 3 or 4, with missing values as NaN and packed ones unpacked."""
    classic = read_bytes(path, 3) == b"CDF"
    try:
        with path.open("rb") as stream, _opened(stream, classic) as file:
            stored = dict(file.variables)
            check_size(path, 0, max((int(np.prod(v.shape)) for v in stored.values()), default=0))
            return {
                name: _decoded(v.dimensions, v[...], v._attributes if classic else v.attrs)
                for name, v in stored.items()
            }
    except InputError:
        raise
    except Exception as error:  # the libraries raise many kinds on a damaged file
        cause = str(error).strip().partition("\n")[0][:120]
        raise InputError(
            f"{path}: not a whole netCDF file ({cause}). It may be cut off: export it again."
        ) from error


def _opened(stream: Any, classic: bool) -> Any:
    if classic:
        from scipy.io import netcdf_file

        return netcdf_file(stream, mmap=False)
    import h5netcdf

    return h5netcdf.File(stream, "r", decode_vlen_strings=True, phony_dims="access")


def _decoded(dims: tuple[str, ...], stored: Any, attributes: Mapping[str, Any]) -> Variable:
    """By the CF conventions."""
    values = np.asarray(stored)
    if values.dtype == "S1" and dims:  # text, with an axis for its characters
        joined = np.ascontiguousarray(values).view(f"S{values.shape[-1]}")[..., 0]
        return Variable(dims[:-1], np.char.decode(joined, "utf-8", "replace"))
    if values.dtype.kind not in "iuf":
        return Variable(dims, values)
    missing = np.zeros(values.shape, dtype=bool)
    for key in "_FillValue", "missing_value":
        if key in attributes:
            missing |= np.isin(values, np.asarray(attributes[key]).astype(values.dtype))
    if values.dtype.kind == "i" and attributes.get("_Unsigned") in ("true", b"true"):
        values = values.astype(f"u{values.itemsize}")
    scale, offset = attributes.get("scale_factor", 1.0), attributes.get("add_offset", 0.0)
    unpacked = values.astype(float) * np.ravel(scale)[0] + np.ravel(offset)[0]
    return Variable(dims, np.where(missing, np.nan, unpacked))
