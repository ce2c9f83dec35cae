"""The page of `seasim check`: each finding, with the coefficients that it is about."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from seasim.hydro import Finding, HydroData
from seasim.hydro.quality import quality
from seasim.report.page import Section, render_page
from seasim.report.style import DATA, DOUBT, FREQUENCY, OTHER, SHADE, legend, panels, styled
from seasim.report.tables import Table, data_rows
from seasim.validation.checks import finding_verdicts

_MOST_PLOTS = 12


def render_findings(hydro: HydroData, findings: Sequence[Finding]) -> str:
    verdicts = finding_verdicts(findings)
    own = [(k, k) for k in np.flatnonzero(quality(hydro).factor).tolist()]
    with styled():
        sections = [Section("Data", "", tables=[Table("Data", [], data_rows(hydro))])]
        by_kind: dict[str, list[Figure]] = {}
        for finding, verdict in list(zip(findings, verdicts, strict=False))[:_MOST_PLOTS]:
            if finding.dofs and (finding.band or finding.kind == "added-mass-inf"):
                pair = [hydro.dofs.index(name) for name in finding.dofs[:2]]
                coupling = finding.kind in ("spike", "asymmetry", "negative-damping")
                entry = pair[0], pair[-1 if coupling else 0]
                by_kind.setdefault(verdict.name, []).append(_coefficients(hydro, [entry], finding))
        sections += [Section(name, "", figures) for name, figures in by_kind.items()]
        if own:
            text = (
                "The diagonal terms in SI units. Samples that are not trusted may be off the scale."
            )
            sections.append(Section("Coefficients", text, [_coefficients(hydro, own, None)]))
        return render_page(
            "Check of the coefficients", hydro.label, verdicts, hydro.notes, sections
        )


def _coefficients(
    hydro: HydroData, entries: list[tuple[int, int]], finding: Finding | None
) -> Figure:
    names = ["–".join(dict.fromkeys([hydro.dofs[i], hydro.dofs[j]])) for i, j in entries]
    titles = [f"{what}, {name}" for name in names for what in ("added mass", "damping")]
    figure, axes = panels(titles, FREQUENCY, columns=2)
    omega, judged = hydro.omega, quality(hydro)
    trusted = judged.trusted & hydro.in_band(judged.band)
    for k, axis in enumerate(axes):
        (i, j), values = entries[k // 2], hydro.damping if k % 2 else hydro.added_mass
        axis.plot(
            omega,
            np.where(trusted, values[:, i, j], np.nan),
            "o-",
            color=DATA,
            lw=0.6,
            label="trusted",
        )
        if i != j:
            axis.plot(
                omega[trusted], values[trusted, j, i], color=OTHER, label="the other way round"
            )
        if k % 2 == 0 and hydro.added_mass_inf is not None:
            axis.axhline(
                hydro.added_mass_inf[i, j], color=OTHER, ls="--", lw=0.9, label="stated A∞"
            )
        low, high = axis.get_ylim()
        if not trusted.all():
            axis.plot(
                omega[~trusted], values[~trusted, i, j], "x", color=DOUBT, ms=4, label="not trusted"
            )
        room = (high - low) * (0.1 if finding is None else 2)
        axis.set_ylim(np.clip(axis.get_ylim(), low - room, high + room))
        axis.set_xlim(0, 1.02 * omega[-1])
        if finding is not None and finding.band is not None:
            span = np.clip(finding.band, 0, omega[-1]) + 0.008 * omega[-1] * np.array([-1, 1])
            axis.axvspan(*span, color=SHADE, zorder=0, label="the finding")
    return legend(figure)
