"""BEMIO's HDF5, as WEC-Sim reads it. Its coefficients are divided by ρ, or by ρg."""

from pathlib import Path
from typing import Any

import h5py
import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.formats.hdf5_sink import Sink
from seasim.formats.solvers.given import Given
from seasim.hydro import HydroData, transforms
from seasim.hydro.dofs import RIGID, rigid_bodies
from seasim.hydro.frames import body_frames
from seasim.hydro.ogilvie import reference_added_mass, retardation_kernel
from seasim.hydro.rigid_body import centre_of_gravity
from seasim.limits import check_size

_STRUCTURE = {"mass": "mass", "extra_damping": "damping", "extra_stiffness": "stiffness"}
_OWN_LIMIT = ("WAMIT", "seasim")  # for other solvers, BEMIO's estimate of A∞ is poor


def read_bemio(path: Path, given: Given) -> HydroData:
    try:
        with h5py.File(path, "r") as file:
            return _read(file, path, given)
    except InputError:
        raise
    except (OSError, KeyError, ValueError, TypeError, IndexError, RuntimeError) as error:
        raise InputError(f"{path}: not a whole BEMIO file ({error}). Write it again.") from error


def _read(file: Any, path: Path, given: Given) -> HydroData:
    def values(name: str) -> Array:
        check_size(path, 0, file[name].size)
        return np.asarray(file[name][()])

    def text(name: str) -> str:
        word = values(name).ravel()[0] if name in file else ""
        return word.decode(errors="replace") if isinstance(word, bytes) else str(word)

    bodies = [f"body{k + 1}" for k in range(len(file)) if f"body{k + 1}" in file]

    def stacked(name: str) -> Array:
        return np.concatenate([values(f"{body}/{name}") for body in bodies])

    if float(text("simulation_parameters/scaled") or 0):
        raise InputError(
            f"{path}: its coefficients are marked as scaled. Write them as BEMIO does."
        )
    rho = given.rho or float(text("simulation_parameters/rho"))
    g = given.g or float(text("simulation_parameters/g"))
    omega = values("simulation_parameters/w").ravel()
    order, code, notes = np.argsort(omega), text("bem_data/code"), []
    axes = (2, 1, 0) if code == "NEMOH" else (2, 0, 1)  # that reader puts the motion in the row
    added_mass, damping = (
        rho * stacked(f"hydro_coeffs/{name}/all").transpose(axes)[order]
        for name in ("added_mass", "radiation_damping")
    )
    if code not in _OWN_LIMIT:
        notes.append(
            f"The infinite-frequency added mass in {path} is BEMIO's estimate, and is not used."
        )
    force = stacked("hydro_coeffs/excitation/re") + 1j * stacked("hydro_coeffs/excitation/im")
    sizes = [len(values(f"{body}/hydro_coeffs/added_mass/all")) for body in bodies]
    # With generalized modes, matrices have a third axis of one, and the structure's are stored.
    restoring = [values(f"{b}/hydro_coeffs/linear_restoring_stiffness").squeeze() for b in bodies]
    structure: dict[str, Any] = {
        name: matrix
        for name, key in _STRUCTURE.items()
        if all(f"{body}/properties/{key}" in file for body in bodies)
        and (matrix := stacked(f"properties/{key}").squeeze()).shape == added_mass.shape[1:]
        and matrix.any()
    }
    if all(f"{body}/properties/moved_by" in file for body in bodies):
        structure["moved_by"] = stacked("properties/moved_by").reshape(-1, 3)
    names = [(*RIGID, *(f"mode{k + 1}" for k in range(6, size)))[:size] for size in sizes]
    prefixes = [f"{body}." if len(bodies) > 1 else "" for body in bodies]
    return HydroData(
        omega[order],
        added_mass,
        damping * omega[order, None, None],
        rho * stacked("hydro_coeffs/added_mass/inf_freq") if code in _OWN_LIMIT else None,
        stiffness=rho
        * g
        * block_diag(*(np.pad(m, (0, k - len(m))) for m, k in zip(restoring, sizes, strict=True))),
        headings=values("simulation_parameters/wave_dir").ravel(),
        excitation=rho * g * force.transpose(2, 1, 0)[order],
        dofs=tuple(body + name for body, own in zip(prefixes, names, strict=True) for name in own),
        origins=stacked("properties/cg").reshape(-1, 3),
        buoyancy_centres=stacked("properties/cb").reshape(-1, 3),
        volumes=stacked("properties/disp_vol").ravel(),
        rho=rho,
        g=g,
        water_depth=float(text("simulation_parameters/water_depth").replace("infinite", "inf")),
        source=str(path),
        notes=tuple(notes),
        **structure,
    )


def write_bemio(hydro: HydroData, path: Path) -> None:
    """Everything that WEC-Sim reads but the optional state-space blocks."""
    bodies = rigid_bodies(hydro.dofs)
    if 6 * len(bodies) != hydro.n or hydro.excitation is None or hydro.stiffness is None:
        raise InputError("A BEMIO file needs six motions a body, wave forces and hydrostatics.")
    assert hydro.rho is not None and hydro.headings is not None
    rho, weight, omega = hydro.rho, hydro.rho * hydro.g, hydro.omega
    _warn_of_what_is_missing(hydro)
    time = np.linspace(0, retardation_kernel(hydro).time[-1], 1001)
    kernel, limit = transforms.kernel_from_damping(hydro, time), reference_added_mass(hydro)
    both_ways, fine = np.linspace(-time[-1], time[-1], 1001), np.linspace(omega[0], omega[-1], 1001)
    impulse = _force_impulse(omega, hydro.excitation, fine, both_ways)
    depth = hydro.water_depth or np.inf
    datasets: dict[str, Any] = {"bem_data/code": np.bytes_("seasim")}
    general = {
        "w": omega,
        "T": 2 * np.pi / omega,
        "wave_dir": hydro.headings,
        "rho": rho,
        "g": hydro.g,
    }
    general |= {"scaled": 0, "water_depth": np.bytes_("infinite") if np.isinf(depth) else depth}
    datasets |= {f"simulation_parameters/{name}": value for name, value in general.items()}
    for k, (name, six) in enumerate(bodies.items()):
        force = hydro.excitation[:, :, six].transpose(2, 1, 0) / weight
        own = {
            "properties/name": np.bytes_((name or "body1").encode()),
            "properties/body_number": k + 1,
            "properties/cg": body_frames(hydro)[k].reference,
            "properties/cb": np.zeros(3)
            if hydro.buoyancy_centres is None
            else hydro.buoyancy_centres[k],
            "properties/disp_vol": 0 if hydro.volumes is None else hydro.volumes[k],
            "properties/dof": 6,
            "properties/dof_start": six[0] + 1,
            "properties/dof_end": six[-1] + 1,
        }
        if hydro.moved_by is not None:
            own["properties/moved_by"] = hydro.moved_by[k]  # seasim's own
        coefficients = {
            "linear_restoring_stiffness": hydro.stiffness[np.ix_(six, six)] / weight,
            "added_mass/all": hydro.added_mass[:, six].transpose(1, 2, 0) / rho,
            "added_mass/inf_freq": limit[six] / rho,
            "radiation_damping/all": hydro.damping[:, six].transpose(1, 2, 0) / (rho * omega),
            "radiation_damping/impulse_response_fun/K": kernel[:, six].transpose(1, 2, 0) / rho,
            "radiation_damping/impulse_response_fun/t": time,
            "radiation_damping/impulse_response_fun/w": fine,
            "excitation/impulse_response_fun/f": impulse[:, :, six].transpose(2, 1, 0) / weight,
            "excitation/impulse_response_fun/t": both_ways,
            "excitation/impulse_response_fun/w": fine,
        }
        for part, value in {
            "re": force.real,
            "im": force.imag,
            "mag": abs(force),
            "phase": np.angle(force),
        }.items():
            coefficients[f"excitation/{part}"] = value
            for unknown in "scattering", "froude-krylov":
                coefficients[f"excitation/{unknown}/{part}"] = np.full(value.shape, np.nan)
        own |= {f"hydro_coeffs/{key}": value for key, value in coefficients.items()}
        datasets |= {f"body{k + 1}/{key}": value for key, value in own.items()}
    with Sink(path) as sink, h5py.File(sink, "w") as file:
        for key, value in datasets.items():
            is_column = not isinstance(value, np.bytes_) and np.ndim(value) < 2
            file[key] = np.reshape(value, (-1, 1)).astype(float) if is_column else value


def _force_impulse(omega: Array, force: Array, fine: Array, time: Array) -> Array:
    """(1/π) Re ∫ X exp(iωt) dω: (nt, nh, n)."""
    from scipy.interpolate import CubicSpline

    waves = np.exp(1j * np.outer(time, fine)) * (fine[1] - fine[0]) / np.pi
    return np.tensordot(waves, CubicSpline(omega, force)(fine), 1).real


def _warn_of_what_is_missing(hydro: HydroData) -> None:
    if hydro.volumes is None or hydro.buoyancy_centres is None:
        warn("The data gives no displaced volume or centre of buoyancy, so zeros were written.")
    for six in rigid_bodies(hydro.dofs).values() if hydro.mass is not None else ():
        assert hydro.mass is not None
        offset = centre_of_gravity(hydro.mass[np.ix_(six, six)])
        if np.abs(offset).max() > 1e-3:
            warn(
                "WEC-Sim takes the reference point as the centre of gravity, but they are "
                f"{np.round(offset, 3).tolist()} m apart. Move the reference by that much first."
            )
