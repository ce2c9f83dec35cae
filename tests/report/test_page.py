import base64
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np

import seasim
from seasim.report import render_report
from seasim.report.motion_figures import _thinned
from seasim.report.readings import still_readings
from tests.support import toy

HOSTILE = "<script>alert(1)</script> $\\frac{$"


def test_page_is_whole_in_order_and_keeps_text_as_text():
    vessel = seasim.Vessel(replace(toy(), dofs=(HOSTILE,), source=HOSTILE), 1)
    sea = seasim.Jonswap(1, 8)
    result = replace(seasim.simulate(vessel, sea, 600), scenario=HOSTILE)
    validation = seasim.validate(vessel, sea)
    page = render_report(vessel, validation, result, sea, title=HOSTILE, warnings=[HOSTILE])
    assert "<script" not in page
    assert all(
        link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="([^"]*)"', page)
    )
    headings = re.findall(r"<h2[^>]*>([^<]*)", page)
    assert ", ".join(headings) == (
        "What this run leaves out, "
        "Warnings, Statistics, Time series, Spectra, Force to motion, RAOs, Engines, "
        "Model, Added mass, Damping, Kernel, Passivity, Scenario"
    )
    assert page.index("Every check passed") < page.index("<h2")
    images = re.findall(r'base64,([^"]*)"', page)
    assert [ElementTree.fromstring(base64.b64decode(svg)).tag[-3:] for svg in images] == [
        "svg"
    ] * 10


def test_thinning_loses_no_peak():
    values = np.random.default_rng(0).normal(size=100_003)
    time, kept = _thinned(np.arange(values.size), values)
    assert (kept.min(), kept.max()) == (values.min(), values.max())
    assert kept.size < 1300
    assert np.all(np.diff(time) >= 0)


def test_a_joints_great_loads_do_not_hide_its_travel():
    extremes = {
        "guide.travel": (-0.3, 0.3),
        "guide.moment": (1e9, 2e9),
        "guide.force_y": (-1e-7, 1e-7),
        "pin.angle": (-1e-15, 1e-15),
    }
    assert still_readings(extremes) == {"guide.force_y", "pin.angle"}
