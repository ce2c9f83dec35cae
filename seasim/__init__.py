"""Time-domain motions of ships, floating platforms and wave energy converters."""

from seasim.lazy import names_from_stub

__all__, __getattr__, __dir__ = names_from_stub(globals())
