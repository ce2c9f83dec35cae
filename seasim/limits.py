"""Limits on size, set well above real use. `docs/files.md` lists them."""

from decimal import Decimal

from seasim.errors import InputError

MOST_BYTES = 2**30
MOST_UNPACKED = 2**28  # of a compressed file
MOST_CELLS = 10**7  # of a workbook's sheet
MOST_DEPTH = 32  # of lists and tables in TOML or YAML
MOST_MODES = 600
MOST_VALUES = 2 * 10**8  # in one array of coefficients
MOST_STEPS = 1e9  # over a year at 0.05 s
MOST_COMPONENTS = 2e7  # about a year of sea with a peak period of 10 s
MOST_CASES = 10**6


def check_size(source: object, modes: int, values: float) -> None:
    """Refuse before anything is allocated."""
    if modes > MOST_MODES or values > MOST_VALUES:
        raise InputError(
            f"{source}: it declares {modes} degrees of freedom and {values:.3g} values, past the "
            f"limits of {MOST_MODES} and {MOST_VALUES:.0e}. It may be damaged; if not, split it."
        )


def check_unpacked(source: object, size: int) -> None:
    if size > MOST_UNPACKED:
        raise InputError(
            f"{source}: it is cut off, or unpacks to more than the limit of {MOST_UNPACKED >> 20} "
            "MiB. Unpack it yourself, or save it as CSV."
        )


def check_cells(source: object, count: int) -> None:
    if count > MOST_CELLS:
        raise InputError(f"{source}: a sheet is past the limit of {MOST_CELLS:.0e} cells. Use CSV.")


def check_depth(source: object, depth: int) -> None:
    if depth > MOST_DEPTH:
        raise InputError(
            f"{source}: it is nested past the limit of {MOST_DEPTH} levels. It may be damaged."
        )


def check_steps(duration: float, dt: float) -> None:
    if duration / dt > MOST_STEPS:
        raise InputError(
            f"duration {duration:g} s at dt = {dt:g} s gives {duration / dt:.3g} steps, past the "
            f"limit of {MOST_STEPS:.0e}. Shorten it, or lengthen dt."
        )


def check_components(duration: float, count: float) -> None:
    if count > MOST_COMPONENTS:
        raise InputError(
            f"{duration:g} s of this sea is past the limit of {MOST_COMPONENTS:.0e} wave "
            "components. Split it into runs with different seeds."
        )


def check_cases(count: int) -> None:
    if count > MOST_CASES:
        raise InputError(
            f"it has {Decimal(count):.3g} cases, past the limit of {MOST_CASES:,}. Vary fewer "
            "values, or split it."
        )
