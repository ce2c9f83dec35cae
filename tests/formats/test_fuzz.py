"""Whatever is done to a file, its parser gives finite numbers or an `InputError`."""

import contextlib
import gzip
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import seasim
from seasim.formats.meshes import read_mesh
from seasim.formats.openfast.model_files import ModelFiles
from seasim.formats.openfast.ss_fitting import read_fitting_input
from seasim.formats.tables.wind import read_wind
from seasim.scenario.body import vessel_arguments
from seasim.scenario.data import scenario_of
from seasim.scenario.forces import forces_of
from seasim.scenario.openfast_omissions import not_simulated
from seasim.scenario.reading import read_scenario
from seasim.scenario.seas import sea_of
from seasim.simulation.bodies.assembly import Assembly
from seasim.studies.sweep.planning import planned_cases, varied
from tests import shapes
from tests.formats import samples
from tests.formats.hydrodyn_sample import HYDRODYN
from tests.formats.openfast_sample import write_model
from tests.formats.samples import rows
from tests.support import ROOT, example, toy_model

SIX = rows(1e6 * np.eye(6))
WAMIT_INPUTS = {
    "hull.pot": "t\n40.\n1 1\n-4\n1 1\n1\n0\n1\nhull.gdf\n3 0 -2 0\n1 1 1 1 1 1\n0\n",
    "hull.gdf": "t\n1.0 9.80665\n",
    "hull.cfg": "NEWMDS(1)=0\nIPEROUT=1\nXBODY=3 0 -2 0\n",
    "hull.frc": f"t\n1 0 1 -1 0 0 0 0 0\n6\n1 1 1 1 1 1\n1025.\n0 0 1\n1\n{SIX}\n0\n0\n",
}
HAMS_INPUTS = {
    "ControlFile.in": "Waterdepth 4.D1\nOutput_frequency_type 4\nReference_body_center 0 0 -1\n",
    "Hydrostatic.in": f" Body Mass Matrix:\n{SIX}\n External Restoring Matrix:\n{SIX}\n",
}
NEMOH_INPUTS = {
    "Mechanics/Km.dat": SIX,
    "Mesh/Hydrostatics.dat": "XF = 0 - XG = 0\nYF = 0\nZF = -3\nDisplacement = 1e4\nMass = 1e7\n",
}
MOORDYN = """--- MoorDyn ---
--- LINE TYPES ---
Name Diam Mass EA
(-) (m) (kg/m) (N)
chain 0.1 120 8e8
--- POINTS ---
ID Attachment X Y Z
(#) (-) (m) (m) (m)
1 Fixed -400 0 -100
2 Vessel -20 0 -5
--- LINES ---
ID LineType AttachA AttachB UnstrLen
(#) (name) (#) (#) (m)
1 chain 1 2 420
"""
SCENARIO = """title = "A buoy"
[hydro]
file = "buoy.nc"
[vessel]
mass = 6.0e4
radii_of_gyration = [1.5, 1.5, 1.7]
extra_damping = { roll = 3.0e4 }
extra_stiffness = [1e3, 1e3, 0, 0, 0, 1e4]
[sea]
type = "jonswap"
hs = 1.0
tz = 6.0
[drag]
coefficients = { heave = 1e4 }
[[pto]]
between = "heave"
damping = 2.0e4
[[loads]]
force = [1e3, 0, 0, 0, 0, 0]
[sweep.grid]
seed = [1, 2]
pto.1.damping = [1e4]
"""
BOX = shapes.box([-5, 5], [-2, 2], [-3, 1])
MESHES = {
    "a.stl": shapes.ascii_stl(*BOX),
    "a.obj": shapes.obj(*BOX),
    "a.gdf": shapes.gdf(BOX[0][shapes.BOX_FACES]),
}
RECORD = "Buoy 1\nDate;Time;eta (cm)\n" + "".join(
    f"05/03/2024;12:40:0{k};{k % 3},5\n" for k in range(10)
)


def solver(write, **more):
    def made(folder):
        path = write(folder, samples.hull())
        if more:
            texts(more)(folder)
        return path

    return made, lambda path: seasim.read(path).added_mass


def texts(files):
    def write(folder):
        for name, text in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(text)
        return folder / next(iter(files))

    return write


def saved(item, name):
    return lambda folder: seasim.save(item(), folder / name) or folder / name


def a_workbook(folder):
    import openpyxl

    book = openpyxl.Workbook()
    for row in ["Hs/Tp", 6, 8], [1, 30, 1]:
        book.active.append(row)
    book.save(folder / "a.xlsx")
    return folder / "a.xlsx"


def with_a_qtf(folder):
    seasim.save(samples.hull(), folder / "a.1")
    rows = (f"{pair} 0 0 1 5.0 53.1 3.0 4.0\n" for pair in ("9 9", "6 9", "6 6"))
    (folder / "a.12d").write_text("".join(rows))
    return folder / "a.12d"


def packed(folder):
    (folder / "a.gz").write_bytes(gzip.compress(RECORD.encode(), mtime=0))
    return folder / "a.gz"


def whole_scenario(path):
    scenario, buoy = read_scenario(path)[0], example("buoy")
    for case in planned_cases(path, scenario):
        own = varied(scenario, case.values)
    (
        sea_of(path, own.sea, buoy),
        forces_of(path, own, Assembly(buoy)),
        vessel_arguments(own.vessel, buoy),
    )
    return 0.0


def openfast_model(path):
    scenario, hydro = scenario_of(path)[0], seasim.read(path)
    sea_of(path, scenario.sea, hydro), forces_of(path, scenario, Assembly(hydro))
    not_simulated(ModelFiles(path), scenario)
    return hydro.mass + hydro.stiffness


def mode_shapes(path):
    return seasim.read_mode_shapes(path).displacements


def scatter(path):
    return [[*values.values(), weight] for values, weight in seasim.read_scatter(path)]


def heave_model():
    model = toy_model()
    return seasim.RadiationModel(model.A, model.B, model.C, dofs=["heave"])


# What writes each parser's files, and what reads numbers from them.
PARSERS = {
    **{write.__name__: solver(write) for write in samples.TEXT_FORMATS},
    "wamit inputs": solver(samples.wamit, **WAMIT_INPUTS),
    "hams": solver(samples.wamit, **HAMS_INPUTS),
    "nemoh inputs": solver(samples.nemoh, **NEMOH_INPUTS),
    "our wamit": (saved(samples.hull, "a.1"), lambda path: seasim.read(path).added_mass),
    "ss": (saved(heave_model, "a.ss"), lambda path: seasim.load(path).A),
    "ssexctn": (
        texts({"a.ssexctn": "t\n0\n2\n1\n1 0 0 0 0 0\n-1\n1\n1\n0\n0\n0\n0\n0\n"}),
        lambda path: seasim.load(path).A,
    ),
    "inp": (
        texts({"a.inp": "t\nhull\n[1 1 1 1 1 1]\n[0 2.5]\n1\n2\n0.99\n0\n0\n", "hull.1": ""}),
        lambda path: read_fitting_input(path).band,
    ),
    "moordyn": (texts({"a.dat": MOORDYN}), lambda path: seasim.read_moordyn(path).lines[0].length),
    "members": (texts({"a.dat": HYDRODYN}), lambda path: seasim.read_members(path).members[0].end),
    **{
        name: (texts({name: text}), lambda path: read_mesh(path).vertices)
        for name, text in MESHES.items()
    },
    "components": (
        texts({"a.Comp": "omega height heading phase\n0.6 4.0 0 10\n0.7 3.0 20 -90\n"}),
        lambda path: seasim.read_wave_components(path).amplitude,
    ),
    "qtf": (with_a_qtf, lambda path: getattr(seasim.read(path).difference_qtf, "values", 0.0)),
    "scenario": (texts({"a.toml": SCENARIO}), whole_scenario),
    "journal": (
        lambda folder: Path(shutil.copy(ROOT / "tests/stored/sweep-v1.jsonl", folder)),
        lambda path: len(seasim.load_sweep(path).cases),
    ),
    "record": (texts({"a.csv": RECORD}), lambda path: seasim.read_wave_record(path).elevation),
    "gzip": (packed, lambda path: seasim.read_wave_record(path).elevation),
    "spectrum": (
        texts({"a.csv": "T (s),S\ns,m2/Hz\n5,0.5\n10,12.5\n20,1\n"}),
        lambda path: seasim.read_spectrum(path).density,
    ),
    "ndbc": (
        texts({"a.txt": "#YY MM DD hh mm .05 .10 .15\n2024 01 31 11 40 0 1 0\n"}),
        lambda path: seasim.read_spectrum(path).density,
    ),
    "loads": (
        texts({"a.txt": "time surge (kN) Fz_N\n0 0 0\n10.5 12,500.0 -3\n20 1 2\n"}),
        lambda path: seasim.read_load_series(path, example("buoy")).force,
    ),
    "decay": (
        texts({"a.csv": "Test 4\ntime;Roll (deg);heave_mm\n0;8,5;0\n0,5;-6,25;1\n1;4;2\n"}),
        lambda path: seasim.read_decay(path, "roll").position,
    ),
    "wind": (texts({"a.csv": "time,wind (m/s)\n0,8.5\n10,9\n20,7.25\n"}), read_wind),
    "mode shapes": (texts({"a.csv": "x,mode7,mode8.z\n-9,1,-1\n0,-0.5,0\n9,1,1\n"}), mode_shapes),
    "openfast": (write_model, openfast_model),
    "matrix": (texts({"a.csv": "Hs/Tz,5-6,8,Sum\n1,3%,,3%\n2,3%,2%,5%\nSum,6%,2%,8%\n"}), scatter),
    "list": (texts({"a.csv": "name\ths (ft)\ttp\thours\nA\t1\t6\t3\nB\t2\t8\t4\n"}), scatter),
    "xlsx": (a_workbook, scatter),
}
PIECES = ["", "\n", " ", "0", "-1", "1e999", "1e308", "1e-320", "nan", "inf", "9" * 12, "é", "A1"]
PIECES += [*",;\t\"'\0#[](){}:=-/%~", "\n\n", "²", "٣"]
EDITS = st.lists(
    st.tuples(
        st.integers(0, 1000),
        st.sampled_from([0, 0, 1, 1, 3, 12, 40, 10**6]),
        st.sampled_from(PIECES) | st.text(max_size=4),
    ),
    min_size=1,
    max_size=3,
)


@cache
def originals(name):
    with tempfile.TemporaryDirectory() as folder:
        path = PARSERS[name][0](Path(folder))
        assert np.isfinite(PARSERS[name][1](path)).all()
        files = sorted(file for file in Path(folder).rglob("*") if file.is_file())
        return path.name, {file.relative_to(folder): file.read_bytes() for file in files}


@pytest.mark.parametrize("name", PARSERS)
@settings(max_examples=int(os.environ.get("SEASIM_FUZZ", 60)))
@given(which=st.integers(0, 20), edits=EDITS)
def test_only_input_error_comes_out(name, which, edits):
    first, files = originals(name)
    with tempfile.TemporaryDirectory() as folder:
        for k, (file, raw) in enumerate(files.items()):
            for place, removed, inserted in edits if k == which % len(files) else ():
                start = int((place / 1000) ** (3 if len(raw) > 2000 else 1) * len(raw))
                raw = raw[:start] + inserted.encode(errors="replace") + raw[start + removed :]
            (folder / file).parent.mkdir(exist_ok=True)
            (folder / file).write_bytes(raw)
        with contextlib.suppress(seasim.InputError):
            assert np.isfinite(PARSERS[name][1](Path(folder) / first)).all()
