"""Run OpenFAST 4.2, where it is installed, on a copy of the VolturnUS-S model."""

import shutil
import subprocess
from functools import cache

import numpy as np

from tests.hydrodyn_peer import with_values

PROGRAM = shutil.which("openfast")


@cache
def is_installed():
    return (
        PROGRAM and "v4.2" in subprocess.run([PROGRAM, "-v"], capture_output=True, text=True).stdout
    )


def copied(platforms, folder):
    """The folder of the `.fst` files, among all that they name."""
    for name in (
        "volturnus",
        "volturnus-v4",
        "volturnus-openfast",
        "volturnus-response",
        "IEA-15-240-RWT",
    ):
        (folder / name).mkdir()
        for file in filter(lambda path: path.is_file(), (platforms / name).rglob("*")):
            (target := folder / file.relative_to(platforms)).parent.mkdir(exist_ok=True)
            shutil.copyfile(file, target)
    return folder / "volturnus-openfast"


def edit(path, **values):
    path.write_text(with_values(path.read_text(), **values))


def run_openfast(model):
    """Its channels, by name."""
    done = subprocess.run([PROGRAM, model.name], cwd=model.parent, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:]
    rows = model.with_suffix(".out").read_text().splitlines()
    return dict(zip(rows[6].split(), np.loadtxt(rows[8:]).T, strict=True))
