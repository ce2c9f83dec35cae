"""Figures and the HTML page."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from seasim.report.run_page import render_fit_report, render_report

__all__ = ["render_fit_report", "render_report"]


def __getattr__(name: str) -> Any:
    # The terminal uses this package's tables, and should not wait for matplotlib.
    if name in __all__:
        from seasim.report import run_page

        return getattr(run_page, name)
    raise AttributeError(f"module 'seasim.report' has no attribute {name!r}")
