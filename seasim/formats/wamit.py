"""The released address of `seasim.formats.solvers.wamit`."""

from seasim.formats.solvers.wamit import FREQUENCY_UNITS, read_wamit, wamit_texts

__all__ = ["FREQUENCY_UNITS", "read_wamit", "wamit_texts"]
