"""Run a scenario over many sea states or settings."""

from seasim.studies.sweep.running import run_sweep

__all__ = ["run_sweep"]
