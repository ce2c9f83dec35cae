"""The input file of NREL's SS_Fitting (Duarte et al.)."""

from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from seasim.arrays import Band
from seasim.formats.text import Lines, sibling

_METHODS = ("levy", "iterative", "impulse-ls", "realization")


@dataclass(frozen=True)
class FittingInput:
    """The eight values. `file` is the WAMIT ``.1`` that the root name led to."""

    file: Path
    enabled: tuple[bool, ...]
    band: Band
    weight: float
    method: str
    r_squared: float
    plot: bool
    manual: bool


def read_fitting_input(path: Path) -> FittingInput:
    lines = Lines(path)
    file = _wamit_file(lines, lines.text("the WAMIT root name").strip("'\""))
    enabled = lines.integers("the enabled degrees of freedom", (6,), most=1)
    if not enabled.any():
        raise lines.error("no degree of freedom is enabled. Set at least one flag to 1.")
    low, high = lines.numbers("the frequency range in rad/s", (2,)).tolist()
    if not 0 <= low < high:
        raise lines.error(f"the range is {low:g} to {high:g} rad/s. Give the lower end first.")
    weight = float(lines.numbers("the weight", (1,))[0])
    if not 0 <= weight <= 1:
        raise lines.error(f"the weight is {weight:g}. Give one from 0 to 1.")
    method = _METHODS[lines.integers("the method", (1,), 1, 4)[0] - 1]
    r_squared = float(lines.numbers("the required R²", (1,))[0])
    if not 0 < r_squared < 1:
        raise lines.error(f"the required R² is {r_squared:g}. Give one below 1, such as 0.99.")
    plot, manual = (
        bool(lines.integers(f"the {name} flag", (1,), most=1)[0])
        for name in ("plot", "manual reduction")
    )
    flags = tuple(map(bool, enabled))
    return FittingInput(file, flags, (low, high), weight, method, r_squared, plot, manual)


def _wamit_file(lines: Lines, root: str) -> Path:
    """The root may be a path on another computer; then the file is sought beside the input."""
    name = PureWindowsPath(root).name.removesuffix(".1") + ".1"
    stated = Path(root.replace("\\", "/"))
    for place in lines.path.parent / stated, stated, lines.path:
        if root and (found := sibling(place, name)):
            return found
    raise lines.error(
        f"there is no {name} at '{root}', nor beside this file. Correct the root name."
    )
