"""seasim's own HDF5 files. `docs/files.md` gives the layout."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import h5py

from seasim.errors import InputError
from seasim.formats.hdf5_sink import Sink
from seasim.formats.text import read_bytes
from seasim.hydro.dofs import is_rotation
from seasim.radiation import RadiationModel
from seasim.simulation import Result
from seasim.version import __version__

FORMAT_VERSION = 1
_FIGURES = ("error", "distance_to_passive", "change", "error_bound")
_MODEL, _RESULT = "seasim-model", "seasim-result"
NETCDF_STAMP = "seasim-netcdf"


def write_hdf5(item: RadiationModel | Result, path: Path) -> None:
    with Sink(path) as sink, h5py.File(sink, "w") as file:
        _stamp(file, _RESULT if isinstance(item, Result) else _MODEL)
        if isinstance(item, Result):
            _write_result(file, item)
        else:
            _write_model(file, item)


def stream_hdf5(stretches: Iterable[Result], count: int, path: Path) -> None:
    """Write a run of `count` rows, stretch by stretch.

    All room is laid out at the start and `rows` is raised last, so a kill leaves a whole file.
    """
    with Sink(path) as sink, h5py.File(sink, "w") as file:
        done = 0
        for stretch in stretches:
            if not done:
                _stamp(file, _RESULT)
                _write_result(file, stretch, count)
                file["rows"] = 0
            for name, (values, _) in _series(stretch).items():
                file[name][done : done + len(values)] = values
            if stretch.energy:
                file["energy/work"][:] = list(stretch.energy.values())
            file.flush()
            sink.check()
            done += stretch.time.size
            file["rows"][()] = done
            file.flush()


def result_stretches(path: Path, size: int) -> Iterator[Result]:
    """A streamed result, `size` rows at a time."""
    with h5py.File(path, "r") as file:
        for first in range(0, rows := int(file["rows"][()]), size):
            yield _read_result(file, slice(first, min(first + size, rows)))


def _stamp(file: Any, kind: str) -> None:
    file.attrs.update(format=kind, format_version=FORMAT_VERSION, seasim_version=__version__)


def stamp_of(path: Path) -> str:
    """The format that an HDF5 file states; empty if it has none, or is damaged."""
    try:
        with h5py.File(path, "r") as file:
            return str(file.attrs.get("format", ""))
    except (OSError, RuntimeError):
        return ""


def read_hdf5(path: Path) -> RadiationModel | Result:
    read_bytes(path, 1, limited=False)
    try:
        with h5py.File(path, "r") as file:
            kind, version = file.attrs.get("format"), file.attrs.get("format_version")
            if kind == NETCDF_STAMP:
                raise InputError("it is an export for other programs. Give the result's .h5.")
            if kind not in (_MODEL, _RESULT):
                raise InputError("seasim did not write it. Use seasim.read for a solver's files.")
            if version > FORMAT_VERSION:
                raise InputError(
                    f"its format version is {version}, and this release reads up to "
                    f"{FORMAT_VERSION}. Upgrade seasim."
                )
            rows = slice(int(file["rows"][()]) if "rows" in file else None)
            return _read_result(file, rows) if kind == _RESULT else _read_model(file)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (OSError, KeyError, TypeError, ValueError, RuntimeError) as error:
        raise InputError(
            f"{path}: not a whole seasim file ({error}). It may be cut off: copy or save it again."
        ) from error


def _put(group: Any, name: str, values: Any, units: str | list[str]) -> None:
    group.create_dataset(name, data=values).attrs["units"] = units


def _put_text(group: Any, name: str, text: str | tuple[str, ...]) -> None:
    data = text if isinstance(text, str) else list(text)
    shape = () if isinstance(text, str) else (len(text),)
    group.create_dataset(
        name, shape, data=data if shape != (0,) else None, dtype=h5py.string_dtype()
    )


def _write_model(group: Any, model: RadiationModel) -> None:
    group.attrs["method"] = model.method
    group.attrs["own_added_mass_inf"] = model.own_added_mass_inf
    for name in "band", *_FIGURES:
        if getattr(model, name) is not None:
            group.attrs[name] = getattr(model, name)
    _put(group, "A", model.A, "1/s")
    _put(group, "B", model.B, "SI: C (sI - A)^-1 B is force per velocity")
    _put(group, "C", model.C, "SI: C (sI - A)^-1 B is force per velocity")
    if model.added_mass_inf is not None:
        _put(group, "added_mass_inf", model.added_mass_inf, "kg, kg m, kg m^2")
    if model.singular_values is not None:
        _put(group, "singular_values", model.singular_values, "1")
    if model.motions is not None:
        _put(group, "motions", model.motions, "m and rad")
    _put_text(group, "dofs", model.dofs)
    _put_text(group, "notes", model.notes)


def _read_model(group: Any) -> RadiationModel:
    band = group.attrs.get("band")
    figures: dict[str, Any] = {
        name: float(group.attrs[name]) for name in _FIGURES if name in group.attrs
    }
    return RadiationModel(
        group["A"][()],
        group["B"][()],
        group["C"][()],
        group["added_mass_inf"][()] if "added_mass_inf" in group else None,
        dofs=tuple(group["dofs"].asstr()[()]),
        method=group.attrs["method"],
        band=None if band is None else (float(band[0]), float(band[1])),
        own_added_mass_inf=bool(group.attrs.get("own_added_mass_inf", False)),
        singular_values=group["singular_values"][()] if "singular_values" in group else None,
        motions=group["motions"][()] if "motions" in group else None,
        notes=tuple(group["notes"].asstr()[()]),
        **figures,
    )


def _series(result: Result) -> dict[str, tuple[Any, str | list[str]]]:
    """The values and units of each dataset that has a row for each time."""
    units = ["rad" if turns else "m" for turns in is_rotation(result.dofs)]
    series: dict[str, tuple[Any, str | list[str]]] = {
        "time": (result.time, "s"),
        "elevation": (result.elevation, "m"),
        "position": (result.position, units),
        "velocity": (result.velocity, [f"{unit}/s" for unit in units]),
    }
    if result.given_acceleration is not None:
        series["acceleration"] = result.given_acceleration, [f"{unit}/s^2" for unit in units]
    for k, values in enumerate(result.forces.values()):
        series[f"forces/{k}"] = values, ["N m" if unit == "rad" else "N" for unit in units]
    for k, (name, values) in enumerate(result.signals.items()):
        series[f"signals/{k}"] = values, result.signal_units.get(name, "")
    return series


def _write_result(file: Any, result: Result, room: int | None = None) -> None:
    """With `room`, the series are left empty and have that many rows."""
    file.attrs.update(engine=result.engine, ramp=result.ramp, sea=result.sea)
    if result.large_yaw:
        file.attrs["large_yaw"] = True
    if result.pivots:
        _put(file, "pivots/levers", list(result.pivots.values()), "m")
        _put_text(file, "pivots/bodies", tuple(result.pivots))
    for name, (values, units) in _series(result).items():
        if room is None:
            _put(file, name, values, units)
        else:
            file.create_dataset(name, (room, *values.shape[1:]), float).attrs["units"] = units
    # Names are users' text, so they are attributes of numbered datasets and not paths.
    for key in "forces", "signals":
        for k, name in enumerate(getattr(result, key)):
            file[f"{key}/{k}"].attrs["name"] = name
    _put(file, "energy/work", list(result.energy.values()), "J")
    _put_text(file, "energy/names", tuple(result.energy))
    _put_text(file, "dofs", result.dofs)
    _put_text(file, "scenario", result.scenario)
    if result.radiation is not None:
        _write_model(file.create_group("radiation"), result.radiation)


def _read_result(file: Any, rows: slice) -> Result:
    forces, signals = (
        [file[f"{key}/{k}"] for k in range(len(file.get(key, ())))] for key in ("forces", "signals")
    )
    energy = (
        zip(file["energy/names"].asstr()[()], file["energy/work"][()].tolist(), strict=True)
        if "energy" in file
        else []
    )
    pivots = (
        zip(file["pivots/bodies"].asstr()[()], file["pivots/levers"][()], strict=True)
        if "pivots" in file
        else []
    )
    return Result(
        *(file[name][rows] for name in ("time", "elevation", "position", "velocity")),
        dofs=tuple(file["dofs"].asstr()[()]),
        engine=file.attrs["engine"],
        ramp=float(file.attrs["ramp"]),
        sea=file.attrs["sea"],
        radiation=_read_model(file["radiation"]) if "radiation" in file else None,
        forces={item.attrs["name"]: item[rows] for item in forces},
        signals={item.attrs["name"]: item[rows] for item in signals},
        signal_units={item.attrs["name"]: item.attrs["units"] for item in signals},
        energy=dict(energy),
        given_acceleration=file["acceleration"][rows] if "acceleration" in file else None,
        scenario=file["scenario"].asstr()[()],
        large_yaw=bool(file.attrs.get("large_yaw", False)),
        pivots=dict(pivots),
    )
