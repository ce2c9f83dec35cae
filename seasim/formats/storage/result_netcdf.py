"""A result as netCDF 4, with the variables of `Result.to_xarray`."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import h5py

from seasim.formats.hdf5_sink import Sink
from seasim.formats.storage.hdf5 import NETCDF_STAMP
from seasim.simulation import Result
from seasim.simulation.labelled import Labelled, attributes_of, variables_of

_ROWS_IN_A_CHUNK = 2**12


def write_netcdf(result: Result, path: Path) -> None:
    stream_netcdf([result], path)


def stream_netcdf(stretches: Iterable[Result], path: Path) -> None:
    """Successive stretches of one run, along an unlimited time. xarray cannot append so."""
    import h5netcdf

    with Sink(path) as sink, h5netcdf.File(sink, "w") as file:
        done = 0
        for stretch in stretches:
            variables = variables_of(stretch)
            if not done:
                file.attrs.update(format=NETCDF_STAMP, **attributes_of(stretch))
                file.dimensions = {"time": None, "dof": len(stretch.dofs)}
                for name, variable in variables.items():
                    _create(file, name, variable)
            file.resize_dimension("time", done + stretch.time.size)
            for name, (dims, values, _) in variables.items():
                if dims[0] == "time":
                    file.variables[name][done:] = values
            sink.check()
            done += stretch.time.size


def _create(file: Any, name: str, variable: Labelled) -> None:
    dims, values, attributes = variable
    if dims[0] == "time":
        chunks = min(len(values), _ROWS_IN_A_CHUNK), *values.shape[1:]
        made = file.create_variable(name, dims, float, chunks=chunks)
    else:
        made = file.create_variable(name, dims, h5py.string_dtype(), data=values.astype(object))
    made.attrs.update(attributes | ({"coordinates": "unit"} if dims[1:] else {}))
