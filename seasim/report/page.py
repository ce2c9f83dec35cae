"""One self-contained HTML page: verdicts first, then the evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from seasim.report.tables import (
    Table,
)
from seasim.validation import Omission, Verdict
from seasim.validation.verdict import worst
from seasim.version import __version__


@dataclass(frozen=True)
class Section:
    """Each of its `figures` is matplotlib's, or else the `data_uri` of one.

    One that `opens` the page comes before the verdicts.
    """

    title: str
    text: str
    figures: Sequence[Any] = field(default_factory=list)
    tables: Sequence[Table] = field(default_factory=list)
    opens: bool = False

    def drawn(self) -> "Section":
        """With every figure as text. Call it inside `styled`."""
        if all(isinstance(figure, str) for figure in self.figures):
            return self
        from seasim.report.style import data_uri

        return replace(self, figures=[*map(data_uri, self.figures)])


def render_page(
    title: str,
    summary: str,
    verdicts: Sequence[Verdict],
    warnings: Sequence[str],
    sections: Sequence[Section],
    scenario: str = "",
    omissions: Sequence[Omission] = (),
) -> str:
    """Fill the template. Call it inside `styled`, unless the figures are drawn already."""
    environment = Environment(
        loader=PackageLoader("seasim.report", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
    )
    context: dict[str, Any] = {"status": worst(verdicts), "version": __version__}
    return environment.get_template("page.html").render(
        context,
        title=title,
        summary=summary,
        verdicts=verdicts,
        warnings=list(dict.fromkeys(warnings)),
        opening=[section.drawn() for section in sections if section.opens],
        sections=[section.drawn() for section in sections if not section.opens],
        scenario=scenario,
        omissions=omissions,
    )
