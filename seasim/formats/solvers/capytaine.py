"""Capytaine's datasets, in memory or as netCDF 3 or 4."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.hdf5_sink import Sink
from seasim.formats.netcdf import Variable, Variables, read_netcdf, select, variables_of
from seasim.formats.solvers.given import Given, in_given_water
from seasim.hydro import HydroData
from seasim.hydro.data import STANDARD_GRAVITY
from seasim.hydro.dispersion import wavenumber
from seasim.hydro.dofs import RIGID, body_of, motion_of
from seasim.version import __version__

_DOFS = ("influenced_dof", "radiating_dof")
_DRIFTS, _PAIR = ("surge", "sway", "yaw"), ("wave_direction_k", "wave_direction_l")


def read_capytaine(path: Path, given: Given) -> HydroData:
    return _from_variables(read_netcdf(path), str(path), given)


def from_dataset(dataset: Any, source: str, given: Given) -> HydroData:
    return _from_variables(variables_of(dataset), source, given)


def _from_variables(dataset: Variables, source: str, given: Given) -> HydroData:
    """The lowest speed, with the others in `other_speeds`."""
    for name in "omega", "added_mass", "radiation_damping", *_DOFS:
        if name not in dataset:
            raise InputError(
                f"{source}: there is no variable '{name}'. Export a dataset of solved radiation "
                "problems with capytaine.export_dataset."
            )
    if len(dataset["omega"].dims) != 1:
        raise InputError(f"{source}: it holds one frequency. Solve a range of frequencies.")
    dataset = _one_case(dataset, source, given)
    cases = [dataset]
    if speeds := _labels(dataset, "forward_speed"):
        cases = [select(dataset, "forward_speed", k) for k in np.argsort(np.abs(speeds))]
    lowest, others, notes = _at_one_speed(cases[0], source), [], []
    for case in cases[1:]:
        try:
            others.append(_at_one_speed(case, source))
        except InputError as error:
            speed = _scalar(case, "forward_speed", source)
            notes.append(f"Left out the speed of {speed:g} m/s. {error}")
    lowest = replace(lowest, notes=(*lowest.notes, *notes))
    return in_given_water(replace(lowest, other_speeds=tuple(others)), given)


def _at_one_speed(dataset: Variables, source: str) -> HydroData:
    notes: list[str] = []
    labels, dofs = _degrees_of_freedom(dataset, source)
    frequency, speed = dataset["omega"].dims[0], _scalar(dataset, "forward_speed", source) or 0.0
    for dim in _DOFS:
        if known := _labels(dataset, dim):
            dataset = select(dataset, dim, [known.index(label) for label in labels])
    dataset = select(dataset, frequency, np.argsort(dataset["omega"].values, kind="stable"))

    def values(name: str, *dims: str) -> Any:
        if name not in dataset:
            return None
        variable = dataset[name]
        if "complex" in variable.dims:
            variable = _as_complex(variable, _labels(dataset, "complex"), source)
        if "wave_direction" not in dims and name in ("added_mass", "radiation_damping"):
            variable = _in_a_beam_sea(variable, dataset.get("wave_direction"), speed, source)
        if not set(variable.dims) <= set(dims):
            raise InputError(
                f"{source}: '{name}' has dimensions {variable.dims}, but {dims} are expected. "
                "Select one case with xarray's sel, and export that."
            )
        return variable.along(*dims)

    omega = dataset["omega"].values.astype(float)
    added_mass, damping = (
        values(name, frequency, *_DOFS) for name in ("added_mass", "radiation_damping")
    )
    force_dims = (frequency, "wave_direction", "influenced_dof")
    force = values("excitation_force", *force_dims)
    if force is None and "diffraction_force" in dataset and "Froude_Krylov_force" in dataset:
        force = sum(
            values(f"{part}_force", *force_dims) for part in ("diffraction", "Froude_Krylov")
        )
    if force is not None and not np.isfinite(force).any():
        force = None

    headings = None
    if force is not None:
        if "wave_direction" not in dataset:
            raise InputError(f"{source}: its forces have no 'wave_direction'. Export that too.")
        headings = np.round(np.degrees(np.atleast_1d(dataset["wave_direction"].values)), 9)
        if (failed := ~np.isfinite(force).any(axis=(0, 2))).any():
            notes.append(
                f"Left out headings {headings[failed].tolist()}, where {source} holds NaN."
            )
            headings, force = headings[~failed], force[:, ~failed]
    solved = _solved_rows(omega, [added_mass, damping, force], source, notes)
    if headings is not None:
        order = np.argsort(headings)
        headings, force = headings[order], force[solved][:, order].conj()  # from exp(−iωt)
    zero, infinite = (
        next((block for block in added_mass[omega == limit] if np.isfinite(block).all()), None)
        for limit in (0.0, np.inf)
    )
    rho, bodies = _scalar(dataset, "rho", source), len(set(map(body_of, dofs)))
    displaced = _of_bodies(dataset, "disp_mass", (bodies,))
    origins, drift = _of_bodies(dataset, "rotation_center", (bodies, 3)), None
    if headings is not None and all(f"drift_force_{motion}" in dataset for motion in _DRIFTS):
        pairs = [values(f"drift_force_{motion}", frequency, *_PAIR)[solved] for motion in _DRIFTS]
        drift = _mean_drift(pairs, np.degrees(_labels(dataset, _PAIR[0])), headings, dofs, origins)
        notes += [
            f"Left out the drift forces of {source}, which are not one body's at each wave."
        ] * (drift is None)
    return HydroData(
        omega[solved],
        added_mass[solved],
        damping[solved],
        infinite,
        added_mass_zero=zero,
        stiffness=values("hydrostatic_stiffness", *_DOFS),
        mass=values("inertia_matrix" if "inertia_matrix" in dataset else "mass", *_DOFS),
        headings=headings,
        excitation=force,
        dofs=dofs,
        origins=origins,
        mean_drift=drift,
        buoyancy_centres=_of_bodies(dataset, "center_of_buoyancy", (bodies, 3)),
        volumes=None if displaced is None or not rho else displaced / rho,
        moved_by=_of_bodies(dataset, "moved_by", (bodies, 3)),
        rho=rho,
        g=_scalar(dataset, "g", source) or STANDARD_GRAVITY,
        water_depth=_scalar(dataset, "water_depth", source),
        speed=speed,
        source=source,
        notes=tuple(notes),
    )


def _mean_drift(
    pairs: list[Array], known: Array, headings: Array, dofs: tuple[str, ...], origins: Array | None
) -> Array | None:
    """(nf, nh, n), from `far_field_mean_drift_force`, whose moment is about the global origin."""
    same = np.isclose(headings[:, None], known)
    if not set(dofs) <= set(RIGID) or not same.any(axis=1).all():
        return None
    k = same.argmax(axis=1)
    surge, sway, yaw = (table[:, k, k].real for table in pairs)
    x, y, _ = np.zeros(3) if origins is None else origins[0]
    forces = dict(zip(_DRIFTS, (surge, sway, yaw - x * sway + y * surge), strict=True))
    drift = np.stack([forces.get(name, 0 * surge) for name in dofs], axis=-1)
    return drift if np.isfinite(drift).all() else None


def _labels(dataset: Variables, dim: str) -> list[Any]:
    """Along an axis: its numbers from 0 if it has no others, and none if there is no such axis."""
    if dim in dataset and dataset[dim].dims == (dim,):
        return dataset[dim].values.tolist()
    return next(([*range(len(v.along(dim)))] for v in dataset.values() if dim in v.dims), [])


def _as_complex(variable: Variable, labels: list[Any], source: str) -> Variable:
    if not {"re", "im"} <= set(labels):
        raise InputError(f"{source}: 'complex' holds {labels[:4]}, not re and im. Export it again.")
    real, imaginary = (variable.at("complex", labels.index(part)) for part in ("re", "im"))
    return Variable(real.dims, real.values + 1j * imaginary.values)


def _in_a_beam_sea(
    variable: Variable, directions: Variable | None, speed: float, source: str
) -> Variable:
    """At speed the coefficients belong to the encounter frequency, which there is the wave's."""
    if directions is None or not set(directions.dims) <= set(variable.dims):
        return variable
    if not speed:
        # At rest they are the same for every heading, so Capytaine solves only one.
        solved = ~np.isnan(variable.along("wave_direction"))
        return variable.at("wave_direction", solved.reshape(len(solved), -1).sum(axis=1).argmax())
    cosines = np.abs(np.cos(np.atleast_1d(directions.values)))
    if cosines.min() > 1e-6:
        raise InputError(
            f"{source}: the coefficients at speed need a wave_direction of π/2. Add it."
        )
    return variable.at("wave_direction", cosines.argmin())


def _scalar(dataset: Variables, name: str, source: str) -> float | None:
    if name not in dataset:
        return None
    if (values := dataset[name].values).size != 1 or values.dtype.kind not in "iuf":
        raise InputError(f"{source}: '{name}' must be one number. Export a single case of it.")
    return float(values.item())


def _of_bodies(dataset: Variables, name: str, shape: tuple[int, ...]) -> Array | None:
    if name not in dataset or dataset[name].values.size != np.prod(shape):
        return None
    values = dataset[name].along("body").reshape(shape)
    return values if np.isfinite(values).all() else None


def _one_case(dataset: Variables, source: str, given: Given) -> Variables:
    """Drop the dimensions that a sweep over the water adds."""
    for name, value in {
        "rho": given.rho,
        "g": given.g,
        "water_depth": None,
        "body_name": None,
    }.items():
        if not (cases := _labels(dataset, name)):
            continue
        if len(cases) > 1 and value not in cases:
            raise InputError(
                f"{source}: it holds several cases of {name}: {cases}. Select one with "
                "xarray's sel, and export that."
            )
        dataset = select(dataset, name, cases.index(value) if len(cases) > 1 else 0)
    return dataset


def _degrees_of_freedom(dataset: Variables, source: str) -> tuple[list[Any], tuple[str, ...]]:
    """The file's labels and our names for them, in the order surge to yaw, body after body."""
    influenced, radiating = (np.atleast_1d(dataset[dim].values).tolist() for dim in _DOFS)
    if any(len(set(labels)) < len(labels) for labels in (influenced, radiating)):
        raise InputError(f"{source}: two degrees of freedom have the same name. Rename one.")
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


def write_capytaine(hydro: HydroData, path: Path) -> None:
    """The layout of Capytaine 3. The limits are rows of their own, with no damping or force."""
    import xarray

    known = [(0.0, hydro.added_mass_zero), (np.inf, hydro.added_mass_inf)]
    limits = [(omega, block) for omega, block in known if block is not None]
    omega = np.append(hydro.omega, [w for w, _ in limits])
    padding = ((0, len(limits)), (0, 0), (0, 0))
    labels = [
        f"{body_of(name)}__".lstrip("_") + (m.title() if (m := motion_of(name)) in RIGID else m)
        for name in hydro.dofs
    ]
    variables: dict[str, Any] = {
        "added_mass": (("omega", *_DOFS), np.array([*hydro.added_mass, *(a for _, a in limits)])),
        "radiation_damping": (("omega", *_DOFS), np.pad(hydro.damping, padding)),
    }
    coordinates: dict[str, Any] = {
        "omega": omega,
        **dict.fromkeys(_DOFS, labels),
        "rho": hydro.rho,
        "g": hydro.g,
    }
    coordinates |= {"water_depth": hydro.water_depth or np.inf, "forward_speed": 0.0}
    with np.errstate(divide="ignore"):
        k = np.append(
            wavenumber(hydro.omega, hydro.g, hydro.water_depth), omega[hydro.omega.size :]
        )
        derived = {
            "freq": omega / (2 * np.pi),
            "period": 2 * np.pi / omega,
            "wavenumber": k,
            "wavelength": 2 * np.pi / k,
        }
    coordinates |= {name: ("omega", value) for name, value in derived.items()}
    if hydro.excitation is not None and hydro.headings is not None:
        parts = [
            np.pad(x, padding, constant_values=np.nan)
            for x in (hydro.excitation.real, -hydro.excitation.imag)
        ]
        variables["excitation_force"] = ("complex", "omega", "wave_direction", _DOFS[0]), parts
        coordinates |= {"complex": ["re", "im"], "wave_direction": np.radians(hydro.headings)}
    for name, matrix in ("hydrostatic_stiffness", hydro.stiffness), ("inertia_matrix", hydro.mass):
        if matrix is not None:
            variables[name] = _DOFS, matrix
    for name, points in (
        ("rotation_center", hydro.moved_by if hydro.origins is None else hydro.origins),
        ("moved_by", hydro.moved_by),  # seasim's own
        ("center_of_buoyancy", hydro.buoyancy_centres),
    ):
        if points is not None:
            variables[name] = ("body", "space_coordinate"), points
    if hydro.volumes is not None and hydro.rho is not None:
        variables["disp_mass"] = "body", hydro.rho * hydro.volumes
    dataset = xarray.Dataset(variables, coordinates, {"written_by": f"seasim {__version__}"})
    with Sink(path) as sink:
        dataset.sortby("omega").to_netcdf(sink, engine="h5netcdf")
