"""Capytaine's datasets, from netCDF 3 or 4."""

from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.text import read_bytes
from seasim.hydro import HydroData
from seasim.hydro.data import STANDARD_GRAVITY
from seasim.hydro.dofs import RIGID, body_of, motion_of

_DOFS = ("influenced_dof", "radiating_dof")


def read_capytaine(path: Path, rho: float | None = None, g: float | None = None) -> HydroData:
    import xarray

    engine = "scipy" if read_bytes(path, 3) == b"CDF" else "h5netcdf"
    try:
        with path.open("rb") as stream:
            dataset = xarray.load_dataset(stream, engine=engine, decode_timedelta=False)
    except Exception as error:  # the backends raise many kinds on a damaged file
        raise InputError(
            f"{path}: not a whole netCDF file ({str(error).strip().splitlines()[:1]}). "
            "It may be cut off: copy or export it again."
        ) from error
    return from_dataset(dataset, str(path), rho, g)


def from_dataset(dataset: Any, source: str, rho: float | None, g: float | None) -> HydroData:
    for name in "omega", "added_mass", "radiation_damping", *_DOFS:
        if name not in dataset.variables:
            raise InputError(
                f"{source}: there is no variable '{name}'. Export a dataset of solved radiation "
                "problems with capytaine.export_dataset."
            )
    if dataset["omega"].ndim != 1:
        raise InputError(f"{source}: it holds one frequency. Solve a range of frequencies.")
    dataset = _one_case(dataset, source, rho, g)
    notes: list[str] = []
    labels, dofs = _degrees_of_freedom(dataset, source)
    frequency = dataset["omega"].dims[0]
    dataset = dataset.sel(dict.fromkeys(_DOFS, labels)).sortby("omega")

    def values(name: str, *dims: str) -> Any:
        if name not in dataset:
            return None
        variable = dataset[name]
        if "complex" in variable.dims:
            variable = variable.sel(complex="re") + 1j * variable.sel(complex="im")
        for dim in dims:
            if dim not in variable.dims:
                variable = variable.expand_dims(dim)
        if set(variable.dims) != set(dims):
            raise InputError(
                f"{source}: '{name}' has dimensions {variable.dims}, but {dims} are expected. "
                "Select one case with xarray's sel, and export that."
            )
        return variable.transpose(*dims).to_numpy()

    stated_rho, stated_g = (_scalar(dataset, name) for name in ("rho", "g"))
    density = rho / stated_rho if rho and stated_rho else 1.0
    gravity = g / stated_g if g and stated_g else 1.0
    if density != 1 or gravity != 1:
        notes.append(
            f"The coefficients in {source} were rescaled from rho = {stated_rho:g}, "
            f"g = {stated_g:g} to the values given. The mass was not."
        )
    omega = dataset["omega"].to_numpy().astype(float)
    added_mass = density * values("added_mass", frequency, *_DOFS)
    damping = density * values("radiation_damping", frequency, *_DOFS)
    stiffness = values("hydrostatic_stiffness", *_DOFS)
    force_dims = (frequency, "wave_direction", "influenced_dof")
    force = values("excitation_force", *force_dims)
    if force is None and "diffraction_force" in dataset and "Froude_Krylov_force" in dataset:
        force = sum(
            values(f"{part}_force", *force_dims) for part in ("diffraction", "Froude_Krylov")
        )
    if force is not None and not np.isfinite(force).any():
        force = None

    solved = _solved_rows(omega, [added_mass, damping, force], source, notes)
    headings = None
    if force is not None:
        headings = np.round(np.degrees(np.atleast_1d(dataset["wave_direction"].to_numpy())), 9)
        order = np.argsort(headings)
        # Capytaine's signals go as exp(−iωt).
        headings, force = headings[order], density * gravity * force[solved][:, order].conj()
    zero, infinite = (
        next((block for block in added_mass[omega == limit] if np.isfinite(block).all()), None)
        for limit in (0.0, np.inf)
    )
    try:
        return HydroData(
            omega[solved],
            added_mass[solved],
            damping[solved],
            infinite,
            added_mass_zero=zero,
            stiffness=None if stiffness is None else density * gravity * stiffness,
            mass=values("inertia_matrix" if "inertia_matrix" in dataset else "mass", *_DOFS),
            headings=headings,
            excitation=force,
            dofs=dofs,
            rho=rho or stated_rho,
            g=g or stated_g or STANDARD_GRAVITY,
            water_depth=_scalar(dataset, "water_depth"),
            source=source,
            notes=tuple(notes),
        )
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _scalar(dataset: Any, name: str) -> float | None:
    return float(dataset[name]) if name in dataset.variables else None


def _one_case(dataset: Any, source: str, rho: float | None, g: float | None) -> Any:
    """Drop the dimensions that a sweep over the water or the speed adds."""
    wanted = {"rho": rho, "g": g, "water_depth": None, "forward_speed": 0.0, "body_name": None}
    for name, value in wanted.items():
        if name not in dataset.dims:
            continue
        cases = dataset[name].to_numpy().tolist()
        if len(cases) > 1 and value not in cases:
            raise InputError(
                f"{source}: it holds several cases of {name}: {cases}. Select one with "
                "xarray's sel, and export that."
            )
        dataset = dataset.isel({name: cases.index(value) if len(cases) > 1 else 0})
    if speed := _scalar(dataset, "forward_speed"):
        raise InputError(
            f"{source}: forward_speed is {speed:g} m/s, but only coefficients at rest can be "
            "read. Solve with forward_speed = 0."
        )
    return dataset


def _degrees_of_freedom(dataset: Any, source: str) -> tuple[list[Any], tuple[str, ...]]:
    """The file's labels and our names for them, in the order surge to yaw, body after body."""
    influenced, radiating = (np.atleast_1d(dataset[dim].to_numpy()).tolist() for dim in _DOFS)
    names = {}
    for label in (label for label in radiating if label in influenced):
        text = label.decode(errors="replace") if isinstance(label, bytes) else str(label)
        body, _, motion = text.rpartition("__")
        motion = motion.lower() if motion.lower() in RIGID else motion
        names[label] = f"{body}.{motion}" if body else motion
    if not names:
        raise InputError(f"{source}: no radiating_dof is also an influenced_dof. Solve the same.")
    bodies = list(dict.fromkeys(map(body_of, names.values())))

    def rank(label: Any) -> tuple[int, int]:
        motion = motion_of(names[label])
        return bodies.index(body_of(names[label])), (*RIGID, motion).index(motion)

    labels = sorted(names, key=rank)
    return labels, tuple(names[k] if len(bodies) > 1 else motion_of(names[k]) for k in labels)


def _solved_rows(omega: Array, arrays: list[Any], source: str, notes: list[str]) -> Array:
    """The finite frequencies at which no solve failed."""
    ordinary = (omega > 0) & np.isfinite(omega)
    solved = ordinary.copy()
    for array in arrays:
        if array is not None:
            solved &= np.isfinite(array).all(axis=(1, 2))
    if not solved.any():
        raise InputError(f"{source}: every frequency holds NaN. The solves failed: run them again.")
    failed = omega[ordinary & ~solved]
    if failed.size:
        listed = ", ".join(f"{w:.3g}" for w in failed[:6]) + (", …" if failed.size > 6 else "")
        notes.append(
            f"Left out {failed.size} of the frequencies of {source}, at which it holds NaN from "
            f"failed solves: {listed} rad/s."
        )
    return solved
