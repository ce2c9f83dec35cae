"""Limits on the size of what is read, set well above what solvers produce."""

from seasim.errors import InputError

MOST_BYTES = 2**30
MOST_UNPACKED = 2**28  # of a compressed file
MOST_CELLS = 10**7  # of a workbook's sheet
MOST_DEPTH = 32  # of lists and tables in TOML or YAML
MOST_MODES = 600
MOST_VALUES = 2 * 10**8  # in one array of coefficients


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
            f"{source}: unpacked, it is past the limit of {MOST_UNPACKED >> 20} MiB. Unpack it "
            "yourself, or save it as CSV."
        )


def check_cells(source: object, count: int) -> None:
    if count > MOST_CELLS:
        raise InputError(f"{source}: a sheet is past the limit of {MOST_CELLS:.0e} cells. Use CSV.")


def check_depth(source: object, depth: int) -> None:
    if depth > MOST_DEPTH:
        raise InputError(
            f"{source}: it is nested past the limit of {MOST_DEPTH} levels. It may be damaged."
        )
