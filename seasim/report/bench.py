"""The page of how the engines' cost grows."""

from seasim.report.page import Section, render_page
from seasim.report.style import MODEL, OTHER, legend, panels, styled
from seasim.report.tables import Table


def render_growth(title: str, growth: dict[str, dict[str, list[float]]]) -> str:
    with styled():
        figure, axes = panels([""] * len(growth), "", columns=4, height=2.8)
        rows = []
        for axis, (name, curves) in zip(axes, growth.items(), strict=True):
            values, ours, theirs = curves["values"], curves["state-space"], curves["convolution"]
            axis.loglog(values, ours, "o-", color=MODEL, label="state space")
            axis.loglog(values, theirs, "o-", color=OTHER, label="convolution")
            axis.set_xticks(values, [f"{value:g}" for value in values])
            axis.yaxis.set_major_formatter("{x:g}")
            axis.set_xlabel(name)
            rows += [
                [name, f"{value:g}", f"{a * 1e3:,.1f}", f"{b * 1e3:,.0f}", f"{b / a:.0f}"]
                for value, a, b in zip(values, ours, theirs, strict=True)
            ]
        axes[0].set_ylabel("whole call (s)")
        table = Table("", ["", "", "state space (ms)", "convolution (ms)", "ratio"], rows)
        text = "One quantity varies at a time. Further bodies are copies that do not interact."
        section = Section("Growth", text, [legend(figure)], [table])
        return render_page(title, "The cost of a run on one thread.", [], [], [section])
