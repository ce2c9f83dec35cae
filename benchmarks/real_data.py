"""The public solver output that the benchmarks read, and a Markdown table to print."""

import warnings
from pathlib import Path

import seasim

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "data"
# The file, the water density, and the top of the band in rad/s.
CASES = {
    "Tanker": ("wamit/tanker/tanker.1", 1025, 2.5),
    "FPSO": ("wamit/fpso/fpso.1", 1025, 2.5),
    "Semi-submersible": ("wamit/semisub/semisub.1", 1025, 1.41),
    "Sphere": ("wamit/sphere/sphere.1", 1000, 5.0),
    "RM3 converter": ("wamit/rm3/rm3.1", 1000, 3.0),
    "Spar": ("openfast/spar/spar.1", 1025, 2.5),
    "Barge": ("openfast/barge/barge.1", 1025, 2.5),
    "VolturnUS": ("openfast/volturnus/IEA-15-240-RWT-UMaineSemi.1", 1025, 2.5),
}
warnings.simplefilter("ignore", seasim.SeasimWarning)


def case(name):
    file, rho, top = CASES[name]
    if not (FOLDER / file).exists():
        raise SystemExit(f"{FOLDER / file} is absent; docs/contributing.md gives its source.")
    return seasim.read(FOLDER / file, rho=rho), (0.0, top)


def print_table(header, rows):
    for row in header, ["---"] * len(header), *rows:
        print("| " + " | ".join(map(str, row)) + " |")
