import os
import sys

import pytest

from seasim.studies.run import run_scenario
from seasim.studies.second_process import SecondProcess
from tests.studies.test_sweep import BUOY


def test_calls_are_made_there_until_one_fails_and_then_here():
    with SecondProcess(["json"]) as second:
        assert second.start(os.getpid)() != os.getpid()
        assert second.start(print, "stray words")() is None
        assert second.start(lambda: os.getpid())() == os.getpid()  # it cannot be sent
        with pytest.raises(ZeroDivisionError):
            second.start(divmod, 1, 0)()
        assert second.start(os.getpid)() == os.getpid()


def test_a_process_that_cannot_start_costs_nothing(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    with SecondProcess(["json"]) as second:
        assert second.start(os.getpid)() == os.getpid()


def test_the_findings_come_before_any_file_and_the_page_is_the_same(scenario):
    path, seen = scenario(BUOY), []
    page = path.parent / "case-results" / "report.html"
    run_scenario(
        path, known=lambda outcome: seen.append((outcome.validation.passed, page.exists()))
    )
    assert seen == [(True, False)]
    drawn_here = page.read_text(encoding="utf-8")
    with SecondProcess(["json"]) as second:
        run_scenario(path, painter=second)
        assert second.start(os.getpid)() != os.getpid()
    assert page.read_text(encoding="utf-8") == drawn_here
