"""The names that forces written for release 033b8fb import from here."""

from seasim.simulation.elements.interface import Conditions, Force, Kernel  # noqa: F401
