"""An OpenFAST model's floating body as `HydroData`, with its mass and HydroDyn's added terms."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import warn
from seasim.formats.openfast.ballast import ballast_mass
from seasim.formats.openfast.members import check_buoyancy_is_plain, members_in
from seasim.formats.openfast.model_files import ModelFiles
from seasim.formats.solvers.given import Given
from seasim.formats.solvers.wamit import read_wamit
from seasim.hydro import HydroData, move_reference
from seasim.hydro.mesh import Mesh
from seasim.hydro.quadratic import QuadraticTransfer
from seasim.hydro.rigid_body import point_motion, weight_stiffness
from seasim.simulation.forces.members.alone import data_of

_FORCE_FLAGS = "PtfmSgF", "PtfmSwF", "PtfmHvF", "PtfmRF", "PtfmPF", "PtfmYF"


def read_platform(path: Path) -> HydroData:
    """About ElastoDyn's reference point. Its stiffness holds the weight."""
    files = ModelFiles(path)
    members, ballast = members_in(files.hydro), ballast_mass(files.hydro, files.rho)
    check_buoyancy_is_plain(files.hydro)
    origin, own = hydrodyn_point(files), [member for member in members if not member.covered]
    if files.has_potential_flow:
        hydro = _potential_flow(files, origin)
    elif len(own) < max(len(members), 1):
        raise files.hydro["NMembers"].error(
            "with no potential flow the members are the whole hull. Give some, with PropPot False."
        )
    else:
        _warn_of_added_terms(files)
        hydro = data_of(own, files.depth, files.rho, files.g, near_itself=False)
        hydro = replace(hydro, stiffness=np.zeros((6, 6)), volumes=np.zeros(1))  # added below
    assert hydro.volumes is not None and hydro.buoyancy_centres is not None
    volume, moment = hydro.volumes[0], hydro.volumes[0] * hydro.buoyancy_centres[0]
    back = np.vstack([point_motion(-origin), np.eye(6)[3:]])  # to the global origin's motion
    steel, water = (back.T @ mass @ back for mass in (files.structure.mass, ballast))
    stiffness, moving = hydro.stiffness + weight_stiffness(steel, files.g), np.zeros((6, 6))
    if own:
        more, centre, moving = Mesh.joined([member.mesh() for member in own]).hydrostatics(origin)
        volume, moment, moving = volume + more, moment + more * centre, files.rho * files.g * moving
    if water.any():
        moving = moving + weight_stiffness(water, files.g)
    springs = files.hydro.matrix("AddCLin")
    if files.members_have_stiffness:
        _warn_if_counted_twice(files, springs, moving)
        stiffness = stiffness + moving
    elif moving.any():  # the user's stand-in for those terms is no spring in the fixed axes
        upright = np.pad(springs[2:5, 2:5], (2, 1))
        stiffness, springs = stiffness + upright, springs - upright
    if files.has_potential_flow and not hydro.buoyancy_centres[0, 2]:
        moment[2] = 0.0  # which stands for a height that is not known
    if not volume > 0:
        raise files.hydro["PtfmVol0"].error("the platform displaces nothing. Give its PtfmVol0.")
    hydro = replace(
        hydro,
        mass=steel + water,
        stiffness=stiffness,
        extra_stiffness=springs,
        extra_damping=files.hydro.matrix("AddBLin"),
        volumes=np.array([volume]),
        buoyancy_centres=(moment / volume)[None],
        raos=None,
    )
    shift = files.structure.reference - origin
    return move_reference(hydro, shift) if shift.any() else hydro


def hydrodyn_point(files: ModelFiles) -> Array:
    """(3,) m: the point of HydroDyn's coefficients and added terms."""
    file = files.hydro
    for key, choices, reason in (
        ("NBody", (1,), "only one potential-flow body is read"),
        ("NAddDOF", (0,), "flexible modes are not read"),
    ):
        if (entry := file.get(key)) and files.has_potential_flow:
            entry.among(*choices, otherwise=reason)
    if not files.has_potential_flow:
        return np.zeros(3)
    point = np.array([file.number_or(f"PtfmRef{axis}t", 0.0) for axis in "xyz"])
    if file.number_or("PtfmRefztRot", 0.0):
        raise file["PtfmRefztRot"].error("a turned body is not read. Solve it as it lies.")
    if point[:2].any() and files.switch("NBodyMod", 1) == 2:
        raise file["NBodyMod"].error(
            "a body that is moved from its solve is not read. Set it to 1."
        )
    return point


def _potential_flow(files: ModelFiles, origin: Array) -> HydroData:
    file = files.hydro
    for entry in filter(None, map(file.get, _FORCE_FLAGS)):
        if not (entry.is_default or entry.flag):
            raise entry.error(f"a part of the force cannot be left out. Set {entry.name} to True.")
    root = files.wamit_root
    root.file(".hst")
    hydro = read_wamit(root.file(".1"), Given(files.rho, files.g, file["WAMITULEN"].positive))
    if hydro.n != 6:
        raise root.error(f"its files have {hydro.n} motions. Give all six, of one body.")
    height = 0.0 if hydro.buoyancy_centres is None else hydro.buoyancy_centres[0, 2]
    hydro = replace(
        hydro,
        origins=origin[None],
        volumes=np.array([file["PtfmVol0"].size]),
        buoyancy_centres=np.array([[file["PtfmCOBxt"].number, file["PtfmCOByt"].number, height]]),
        water_depth=files.depth,
        difference_qtf=_within_cut_offs(files, hydro.difference_qtf, "D"),
        sum_qtf=_within_cut_offs(files, hydro.sum_qtf, "S"),
    )
    if not files.switch("ExctnMod", 1):
        headings, nothing = np.zeros(1), np.zeros((hydro.omega.size, 1, 6))
        hydro = replace(hydro, headings=headings, excitation=nothing, raos=None, mean_drift=None)
    if hydro.excitation is None:
        warn(
            f"{root.path}, line {root.line}: there is no {root.text}.3, so the platform can be "
            "simulated in calm water only."
        )
    return hydro


def _within_cut_offs(
    files: ModelFiles, table: QuadraticTransfer | None, kind: str
) -> QuadraticTransfer | None:
    """They limit the difference or the sum of two frequencies. The mean drift always acts."""
    low, high = (files.sea.get(f"Wv{end}COff{kind}") for end in ("Low", "Hi"))
    if table is None or low is None or high is None:
        return table
    omega = np.abs(np.add.outer(table.omega, table.omega * (1 if kind == "S" else -1)))
    kept = (omega == 0) | ((low.size <= omega) & (omega <= high.size))
    return replace(table, values=table.values * kept[..., None])


def _warn_if_counted_twice(files: ModelFiles, springs: Array, moving: Array) -> None:
    if moving[4, 4] and abs(springs[4, 4] / moving[4, 4] - 1) < 0.05:
        warn(
            f"{files.hydro.path}: AddCLin is the restoring moment of the members and the ballast, "
            "which this version adds by itself, so it counts twice. Set it to zero."
        )


def _warn_of_added_terms(files: ModelFiles) -> None:
    terms = [files.hydro.matrix(key) for key in ("AddCLin", "AddBLin", "AddBQuad")]
    if files.members_have_stiffness and (np.any(terms) or files.hydro.vector("AddF0").any()):
        warn(
            f"{files.hydro.path}: AddF0 and its like act here, but OpenFAST 4.2 ignores them on a "
            "hull with no potential flow. Set them to zero to compare the two."
        )
