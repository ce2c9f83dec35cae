"""The set-up's picture, the film, and the page in a real browser."""

import json
import re
import shutil
import subprocess
from html import unescape

import numpy as np
import pytest
from PIL import Image

import seasim
from seasim.hydro import move_reference
from seasim.report.scene import shapes_of
from seasim.report.set_up_figure import set_up_figure
from seasim.scenario.case import load_case
from seasim.studies.animation import surface_of
from tests.support import ROOT, example, vessel_of

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
NAME = "<b>A & \"B\" 'C'</b>"
BUOY = """
[hydro]
file = "data/buoy.nc"
[vessel]
locked = ["roll", "pitch"]
[sea]
type = "jonswap"
hs = 1.0
tp = 7.0
heading = 40.0
[simulation]
duration = 200.0
"""


def test_a_box_displaces_what_the_hull_does():
    vessel, hull = vessel_of("ship"), example("ship")
    ((volume, centre, _),) = (shape.mesh.hydrostatics(np.zeros(3)) for shape in shapes_of(vessel))
    assert volume == pytest.approx(hull.volumes[0])
    assert centre == pytest.approx(hull.buoyancy_centres[0], abs=1e-6)


def test_each_arrow_points_the_way_that_it_acts():
    pull = seasim.ConstantLoad([0, -1e3, 0, 0, 0, 0], point=[1, 0, 0], name=NAME)
    vessel = vessel_of("buoy", extra_stiffness=[1e5, 1e5, 0, 0, 0, 1e7], forces=[pull])
    plan = set_up_figure(vessel, seasim.Jonswap(1, 7, heading=120)).axes[0]
    load, waves = (np.subtract(arrow.xy, arrow.xyann) @ [1, 1j] for arrow in plan.texts)
    assert np.angle([load, waves], deg=True) == pytest.approx([-90, 120])


@pytest.mark.parametrize("name", ["buoy", "ferry"])
def test_the_filmed_surface_is_the_runs_own(name):
    case = load_case(ROOT / f"scenarios/{name}.toml")
    run = seasim.simulate(case.vessel, case.sea, case.scenario.simulation.duration)
    found = surface_of(case, np.zeros((1, 2)), run.time[::997])[:, 0]
    assert found == pytest.approx(run.elevation[::997], abs=0.01 * run.elevation.std())


def test_the_filmed_waves_travel_as_the_flow_does(scenario):
    case, time = load_case(scenario(BUOY)), np.arange(100.0, 120)
    flow = seasim.flow_at(case.sea, [[9, -14, 0]], time, duration=200, g=case.vessel.hydro.g)
    assert surface_of(case, np.array([[9, -14]]), time) == pytest.approx(flow.elevation, abs=0.01)


def test_the_film_is_around_the_largest_motion(cli, scenario, tmp_path):
    status, out, _ = cli("animate", scenario(BUOY), "--frames", 6, "--width", 200, "--json")
    film, case = json.loads(out), load_case(tmp_path / "case.toml")
    run = seasim.simulate(case.vessel, case.sea, 200)
    assert (
        status == 0
        and film["start"] <= run.time[np.abs(run.position[:, 2]).argmax()] <= film["end"]
    )
    with Image.open(tmp_path / "case.gif") as image:
        assert (image.n_frames, image.size) == (6, (200, 120))


@pytest.mark.parametrize(
    ("options", "words"),
    [(["--start", 300], "from 0 to 200"), (["-o", "a.mp4"], "is a GIF"), (["--width", 9], "width")],
)
def test_a_film_that_cannot_be_made(cli, scenario, options, words):
    status, _, errors = cli("animate", scenario(BUOY), *options)
    assert status == 2 and words in errors


def seen(page, width):
    """In a frame, since a headless window cannot be as narrow as a phone."""
    script = """const page = frames[0].document, images = [...page.images];
        document.body.textContent = JSON.stringify({
            title: page.querySelector('h1').textContent,
            made: page.querySelectorAll('b, script').length,
            broken: images.filter(image => !image.naturalWidth).length,
            first: images[0].alt,
            spills: page.documentElement.scrollWidth > frames[0].innerWidth})"""
    host = page.with_name("host.html")
    host.write_text(f'<body><iframe src="{page.name}" width="{width}" onload="{script}"></iframe>')
    options = "--headless", "--no-sandbox", "--allow-file-access-from-files", "--dump-dom"
    command = [BROWSER, *options, f"--user-data-dir={page.parent / 'profile'}", host.as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    return json.loads(unescape(re.search(r"<body>(.*)</body>", shown, re.S)[1]))


@pytest.mark.skipif(not BROWSER, reason="Chromium is not installed")
@pytest.mark.parametrize("name", ["ship", "converter", "turbine"])
def test_the_report_in_a_browser(cli, scenario, tmp_path, name):
    text = re.sub(
        r"duration = \S+", "duration = 300.0", (ROOT / f"scenarios/{name}.toml").read_text("utf-8")
    )
    cli("run", scenario(re.sub(r"(?m)^title = .*", lambda _: f"title = {json.dumps(NAME)}", text)))
    for width in 1200, 360:
        found = seen(tmp_path / "case-results/report.html", width)
        assert found == {"title": NAME, "made": 0, "broken": 0, "first": "Set-up", "spills": False}


def test_the_box_does_not_depend_on_the_reference_point():
    hull = example("ship")
    plain, moved = (
        shapes_of(seasim.Vessel(data))[0].mesh.vertices
        for data in (hull, move_reference(hull, [0, 20, 0]))
    )
    assert moved == pytest.approx(plain)


def test_a_hull_that_only_pitches_is_run_and_drawn(cli, scenario):
    text = 'hydro = {file = "data/ship.nc", dofs = ["pitch"]}\nsimulation = {duration = 20.0}'
    assert cli("run", scenario(text))[0] == 0
