"""One self-contained HTML page: verdicts first, then the evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from seasim.report.style import data_uri
from seasim.report.tables import (
    Table,
)
from seasim.validation import Omission, Verdict
from seasim.validation.verdict import worst
from seasim.version import __version__


@dataclass(frozen=True)
class Section:
    title: str
    text: str
    figures: Sequence[Figure] = field(default_factory=list)
    tables: Sequence[Table] = field(default_factory=list)


def render_page(
    title: str,
    summary: str,
    verdicts: Sequence[Verdict],
    warnings: Sequence[str],
    sections: Sequence[Section],
    scenario: str = "",
    omissions: Sequence[Omission] = (),
) -> str:
    """Fill the template. Call it inside `styled`, since it draws the figures."""
    environment = Environment(
        loader=PackageLoader("seasim.report", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
    )
    environment.filters["data_uri"] = data_uri
    context: dict[str, Any] = {"status": worst(verdicts), "version": __version__}
    return environment.get_template("page.html").render(
        context,
        title=title,
        summary=summary,
        verdicts=verdicts,
        warnings=list(dict.fromkeys(warnings)),
        sections=sections,
        scenario=scenario,
        omissions=omissions,
    )
