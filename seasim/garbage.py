"""The garbage collector's settings, for the processes that are seasim's own."""

import atexit
import gc

_OBJECTS_A_COLLECTION = 500_000


def collect_seldom() -> None:
    """Most objects are the libraries', and live to the end. Searching them only wastes time."""
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    atexit.register(gc.freeze)
