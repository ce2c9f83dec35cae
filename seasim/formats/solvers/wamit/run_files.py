"""The files that one run of WAMIT or HAMS leaves."""

from pathlib import Path

from seasim.formats.solvers.wamit.force_control import read_frc
from seasim.formats.solvers.wamit.hams import read_hams
from seasim.formats.solvers.wamit.headers import read_mmx, read_out_head
from seasim.formats.solvers.wamit.inputs import input_file, read_gdf, read_pot, read_settings
from seasim.formats.solvers.wamit.listing import Listing
from seasim.formats.solvers.wamit.particulars import Particulars
from seasim.formats.solvers.wamit.tables import SECOND_ORDER, Table, read_table
from seasim.formats.text import sibling

COMPANIONS = (
    *(".2", ".3", ".3fk", ".3sc", ".4", ".7", ".8", ".9", ".hst"),
    *SECOND_ORDER,
    *(".out", ".frc", ".mmx", ".pot", ".cfg"),
)


class RunFiles:
    """`path` is the ``.1``, or the ``.out`` where that stands alone."""

    def __init__(self, path: Path) -> None:
        self.path = path
        out = self.beside(".out")
        self.listing = None if out is None else Listing(out)
        self.only_listed = path.suffix.lower() == ".out"

    def beside(self, suffix: str) -> Path | None:
        return sibling(self.path, self.path.stem + suffix)

    def has(self, suffix: str) -> bool:
        return bool(self.beside(suffix) or (self.listing and self.listing.has(suffix)))

    def table(self, suffix: str) -> Table:
        """The numeric file, or else its table in the ``.out``, which has fewer digits."""
        if (
            (file := self.beside(suffix))
            or not self.listing
            or (suffix == ".1" and not self.only_listed)
        ):
            return read_table(file or self.path, suffix)
        return self.listing.hydrostatics() if suffix == ".hst" else self.listing.table(suffix)

    def particulars(self, n: int) -> Particulars:
        """For `n` modes. The inputs are read first, since outputs show what was really run."""
        found = Particulars()
        for file in filter(None, (sibling(self.path, "config.wam"), input_file(self.path, ".cfg"))):
            read_settings(file, found)
        pot = input_file(self.path, ".pot")
        meshes = [*(read_pot(pot, found) if pot else ()), input_file(self.path, ".gdf")]
        if mesh := next(filter(None, meshes), None):
            read_gdf(mesh, found)
        if not found.bodies and (new := sum(found.new_modes.values())):
            found.bodies = max((n - new + 5) // 6, max(found.new_modes) + 1)
        if mmx := self.beside(".mmx"):
            read_mmx(mmx, found, n)
        if self.listing:
            read_out_head(self.listing.path, found)
        if frc := self.beside(".frc"):
            read_frc(frc, found, n)
        read_hams(self.path, found)
        return found
