"""The manual's Python and commands run, and its links lead somewhere."""

import json
import re
import runpy
import shlex

import pytest

import seasim
from seasim.studies.examples import copy_example
from tests.formats.openfast_sample import write_model
from tests.scenario.test_generated import BUOY
from tests.support import ROOT, example

INP = "A title\nplatform\n1,1,1,1,1,1\n0.3,1.5\n1\n1\n0.97\n0\n0\n"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

WALK = ROOT / "docs/walk-through.md"
PLAIN = [page for page in PAGES if page != WALK]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


@pytest.mark.parametrize("page", [p for p in PLAIN if blocks(p, "python")], ids=lambda p: p.stem)
def test_python_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    copy_example({"under-way": "ferry", "bodies": "arm"}.get(page.stem, "ship"))
    write_model(tmp_path)
    (tmp_path / "page.py").write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    assert "seasim" in runpy.run_path("page.py")


def test_the_element_of_contributing_works_from_toml(scenario, cli, tmp_path, monkeypatch):
    page = ROOT / "docs/contributing.md"
    (tmp_path / "jet.py").write_text(blocks(page, "python")[0], encoding="utf-8")
    monkeypatch.setattr(seasim, "Jet", runpy.run_path("jet.py")["Jet"], raising=False)
    path = scenario(BUOY + blocks(page, "toml")[0])
    assert cli("run", path)[0] == 0
    assert "jet.thrust" in (path.parent / "case-results/report.html").read_text("utf-8")
    assert cli("sweep", path, "--no-report")[0] == 0
    lines = (path.parent / "case-sweep/sweep.jsonl").read_text().splitlines()[1:]
    thrusts = [json.loads(line)["channels"]["jet.thrust"]["mean"] for line in lines]
    assert sorted(thrusts) == pytest.approx([1e3, 2e3])


def commands(page):
    lines = "".join(blocks(page, "sh")).split("\n")
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("seasim ")]


@pytest.mark.parametrize("page", [p for p in PLAIN if commands(p)], ids=lambda p: p.stem)
def test_commands_run(page, cli, tmp_path):
    seasim.save(example("ship"), tmp_path / "platform.1")
    (tmp_path / "platform.inp").write_text(INP)
    write_model(tmp_path, TMax=300)
    for command in commands(page):
        status, _, errors = cli(*command)
        assert status == 0, (command, errors)


def test_the_walk_through(cli, tmp_path):
    pytest.importorskip("capytaine")
    for language, name in ("python", "solve.py"), ("toml", "float.toml"):
        (tmp_path / name).write_text("\n".join(blocks(WALK, language)), encoding="utf-8")
    runpy.run_path("solve.py")
    for command in commands(WALK):
        status, printed, errors = cli(*command)
        assert status == 0, (command, errors)
    assert "power" in printed.lower()


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.stem)
def test_links(page):
    for link in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
