"""An OpenFAST model, whole: against sums by hand, and against OpenFAST's own tables."""

import json
from functools import cache

import numpy as np
import pytest

import seasim
from seasim.errors import collected_warnings
from seasim.scenario.case import load_case
from seasim.validation import natural_modes
from tests.formats.openfast_sample import write_model
from tests.support import example, shared

PLATFORMS = "platforms/platform"


def opened(folder, **changes):
    return seasim.read_openfast(write_model(folder, **changes))


def mass_gap(found, expected):
    return np.abs((found - expected) / np.sqrt(np.outer(*[np.diag(expected)] * 2))).max()


@pytest.mark.parametrize("yaw", [0, 90])
def test_the_masses_sum_as_rods_and_cylinders_do(tmp_path, yaw):
    def part(mass, x, z, own):
        place, own = ([0, x, z], np.take(own, [1, 0, 2])) if yaw else ([x, 0, z], own)
        return seasim.mass_matrix(mass, centre_of_gravity=place, inertia=np.diag(own) + np.eye(3))

    water, disc = 1025 * np.pi * 4.95**2 * 26.5, 300 * (62**3 - 2**3)
    expected = (
        part(5.2e6, 0, -85, [2e9, 2e9, 1e8])
        + part(water, 0, -86.75, water / 12 * (4.95**2 * np.array([3, 3, 6]) + [702.25, 702.25, 0]))
        + part(2.4e5, 0, 50, [1.28e8, 1.28e8, 0])
        + part(2e5, 2, 92, [0, 0, 1.2e6])
        + part(4e4 + 5.4e4, -4, 92, [disc, disc / 2, disc / 2])
    )
    assert mass_gap(opened(tmp_path, NacYaw=yaw).vessel.mass, expected) < 2e-4


def test_it_starts_where_the_file_says_and_heaves_as_a_cylinder(tmp_path):
    locked = {f"Ptfm{name}DOF": False for name in ("Sw", "R", "Y")}
    model = opened(tmp_path, WaveMod=0, CompMooring=0, PtfmHeave=1.5, PtfmPitch=0.2, **locked)
    run = seasim.simulate(model.vessel, model.sea, 60, initial_position=model.initial_position)
    assert run.position[0] == pytest.approx([0, 0, 1.5, 0, np.radians(0.2), 0], abs=1e-9)
    mass, stiffness = model.vessel.mass[0, 0], 1025 * 9.81 * np.pi * 25
    rest, decay = 100 - mass * 9.81 / stiffness, 1e5 / 2 / mass
    omega = np.sqrt(stiffness / mass - decay**2)
    free = np.cos(omega * run.time) + decay / omega * np.sin(omega * run.time)
    expected = rest + (1.5 - rest) * np.exp(-decay * run.time) * free
    assert run.position[:, 2] == pytest.approx(expected, abs=0.01)


def test_another_reference_point_only_changes_the_variables(tmp_path):
    plain, lower = (
        seasim.simulate(m.vessel, m.sea, 30, 0.05, initial_position=m.initial_position).position
        for m in (opened(tmp_path), opened(tmp_path, PtfmRefzt=-20))
    )
    assert lower[:, 0] == pytest.approx(plain[:, 0] - 20 * plain[:, 4], abs=1e-3)
    assert lower[:, 4] == pytest.approx(plain[:, 4], abs=1e-5)


def test_the_waves_and_the_current(tmp_path):
    def flow(depth, **changes):
        sea = opened(tmp_path, **changes).sea
        return seasim.flow_at(sea, [[0, 0, -depth]], np.arange(0, 900, 0.5), depth=200)

    wave = flow(0, WaveMod="1P30").elevation[:, 0]
    assert wave == pytest.approx(np.cos(np.pi * np.arange(1800) / 10 + np.pi / 6), abs=5e-3)
    for changes in {"WaveMod": 2}, {"WaveMod": 3, "WvLowCOff": 0.3, "WvHiCOff": 1.5}:
        assert 4 * flow(0, **changes).elevation.std() == pytest.approx(2, rel=0.05)
    parts = {"CurrDIV": 0.2, "CurrDIDir": 90, "CurrSSV0": 1, "CurrNSV0": -0.4}
    velocity = flow(10, WaveMod=0, CurrMod=1, **parts).velocity[0, 0]
    assert velocity == pytest.approx([0.95 ** (1 / 7) - 0.2, 0.2, 0], abs=2e-3)


@pytest.mark.parametrize("kind", [5, 7])
def test_the_cut_offs_act_on_waves_from_a_file(tmp_path, kind):
    time, slow, fast = np.arange(800) / 4, np.pi / 20, np.pi / 5
    np.savetxt(tmp_path / "waves.Elev", np.c_[time, np.cos(slow * time) + np.cos(fast * time)])
    (tmp_path / "waves.Comp").write_text(f"{slow} 2 0 0\n{fast} 2 0 0\n")
    sea = opened(tmp_path, WaveMod=kind, WvLowCOff=0.3).sea
    found = seasim.flow_at(sea, [[0, 0, 0]], time[:400]).elevation[:, 0]
    assert found == pytest.approx(np.cos(fast * time[:400]), abs=0.01)


def test_the_lines_own_depth_wins(tmp_path):
    path = write_model(tmp_path)
    (tmp_path / "md.dat").write_text(
        (tmp_path / "md.dat").read_text() + "--- OPTIONS ---\n230 WtrDpth\n"
    )
    (lines,) = (f for f in seasim.read_openfast(path).vessel.forces if f.name == "mooring")
    assert (lines.depth, lines.g) == (230, 9.81)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "SimplAxCp\n(-) (-)\n0.7 1 1 0 1",
            "SimplAxCp SimplCb\n(-) (-)\n0.7 1 1 0 1 0.9",
            "scales",
        ),
        (
            "PropPot\n(-) (-)\n1 1 2 1 1 1",
            "MHstLMod PropPot\n(-) (-)\n1 1 2 1 1 1 0",
            "MHstLMod is 0",
        ),
    ],
)
def test_a_member_whose_buoyancy_is_changed_is_refused(tmp_path, old, new, words):
    path = write_model(tmp_path)
    (tmp_path / "hd.dat").write_text((tmp_path / "hd.dat").read_text().replace(old, new))
    with pytest.raises(seasim.InputError, match=words):
        seasim.read_openfast(path)


def test_the_nacelle_and_the_default_gamma_follow_the_scenario(tmp_path):
    write_model(tmp_path, WaveMod=2)
    text = ON_THE_MODEL.replace('type = "jonswap"\nhs = 1.0', "hs = 5.0") + "heading = 90.0\n"
    (tmp_path / "a.toml").write_text(text)
    case = load_case(tmp_path / "a.toml")
    assert case.sea.gamma == pytest.approx(np.exp(5.75 - 1.15 * 9 / 5**0.5), abs=1e-3)
    (rotor,) = (force for force in case.vessel.forces if force.name == "rotor")
    assert rotor.hub == pytest.approx([0, -4, 92])


def test_a_weight_off_the_axis_is_no_instability(tmp_path, cli):
    assert "unstable" not in cli("check", shared(f"{PLATFORMS}/volturnus-openfast/decay.fst"))[1]


def test_potential_flow_and_its_missing_wave_forces(tmp_path):
    hull = example("semisub")
    seasim.save(hull, tmp_path / "hull.1")
    changes = {"PotMod": 1, "PtfmVol0": 2e4, "PtfmMass": 2.5e7, "PtfmCMzt": -10, "WaveMod": 0}
    data = seasim.read(write_model(tmp_path, **changes))
    assert data.damping == pytest.approx(hull.damping, rel=1e-4, abs=10)
    assert data.volumes == pytest.approx([2e4 + 2500 * np.pi], rel=1e-3)
    (tmp_path / "hull.3").unlink()
    with pytest.warns(seasim.SeasimWarning, match="hd.dat, line 7: there is no hull.3"):
        assert seasim.read(tmp_path / "platform.fst").excitation is None


def test_what_is_left_out_is_said(tmp_path):
    with pytest.warns(seasim.SeasimWarning, match="not simulated") as said:
        model = opened(tmp_path, CompAero=2, CompServo=1, TwFADOF1=True, FlapDOF1=True, WaveMod=2)
    for words in "tower and the blades", "aerodynamics", "control", "OpenFAST's own random sea":
        assert any(words in each.missing for each in model.left_out)
        assert any(words in str(warning.message) for warning in said)
    assert opened(tmp_path).left_out == ()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"CompSub": 1}, "platform.fst, line 10: CompSub is 1, .* Set it to 0"),
        ({"CompHydro": 0}, "platform.fst, line 9: .* does not float"),
        ({"CompMooring": 1}, "platform.fst, line 11: .* only MoorDyn's"),
        ({"TwrFile": "gone.dat"}, r"ed.dat, line \d+: TwrFile names gone.dat, which is not there"),
        ({"WaveMod": 6}, "sea.dat, line 4: WaveMod is 6"),
        ({"WaveStMod": 2}, "sea.dat, line 5: .* extrapolation"),
        ({"MSL2SWL": 2}, "platform.fst, line 15: .* Set MSL2SWL to 0"),
        ({"PotMod": 1}, "hd.dat, line 7: PotFile names hull.hst"),
        ({"HubMass": "4e4x"}, r"ed.dat, line \d+: HubMass is '4e4x'"),
        (
            {f"Ptfm{name}DOF": False for name in ("Sg", "Sw", "Hv", "R", "P", "Y")},
            "ed.dat, line 6: .* does not float",
        ),
    ],
)
def test_a_refusal_names_the_file_and_the_line(tmp_path, changes, words):
    with pytest.raises(seasim.InputError, match=words):
        opened(tmp_path, **changes)


@pytest.mark.parametrize("name", ["platform.fst", "ed.dat", "sea.dat", "hd.dat", "tower.dat"])
@pytest.mark.parametrize("kept", [0.1, 0.5, 0.85])
def test_a_cut_file_is_refused(tmp_path, name, kept):
    path, lines = write_model(tmp_path), (tmp_path / name).read_text().splitlines()
    (tmp_path / name).write_text("\n".join(lines[: max(int(kept * len(lines)), 1)]))
    with pytest.raises(seasim.InputError, match=rf"{name}, line \d+: the file ends"):
        seasim.read_openfast(path)


ON_THE_MODEL = """
[hydro]
file = "platform.fst"
[sea]
type = "jonswap"
hs = 1.0
tp = 9.0
[rotor]
thrust = [[0, 0], [20, 4e5]]
wind = 10.0
"""


def test_a_scenario_builds_on_the_model(tmp_path, cli):
    write_model(tmp_path, CompAero=2, NacYaw=30)
    (tmp_path / "a.toml").write_text(ON_THE_MODEL + "[sweep.grid]\nhs = [1.0, 2.0]\n")
    case = load_case(tmp_path / "a.toml")
    rotor = next(force for force in case.vessel.forces if force.name == "rotor")
    assert [*rotor.hub, rotor.heading] == pytest.approx([-(12**0.5), -2, 92, 30])
    assert case.sea.hs == 1 and not any(each.serious for each in case.left_out)
    assert cli("sweep", "a.toml", "--workers", 1)[0] == 0


def test_the_command_writes_openfasts_layout(tmp_path, cli):
    cli("run", write_model(tmp_path, PtfmPitch=2), "--openfast", "--no-report")
    lines = (tmp_path / "platform-results/results.out").read_text().splitlines()
    names, units, table = lines[6].split(), lines[7].split(), np.loadtxt(lines[8:])
    assert [units[names.index(name)] for name in ("PtfmPitch", "FAIRTEN3")] == ["(deg)", "(N)"]
    assert table[:2, 0].tolist() == [0, 0.25] and table[-1, 0] == 40
    assert table[0, [names.index("Wave1Elev"), names.index("PtfmPitch")]] == pytest.approx(
        [1, 2], rel=1e-3
    )


@pytest.mark.parametrize("name", ["decay", "irregular-first-order", "irregular-qtf"])
def test_against_openfast(name):
    path = shared(f"{PLATFORMS}/volturnus-openfast/{name}.fst")
    model, table = (
        seasim.read_openfast(path),
        np.loadtxt(path.with_suffix(".csv"), delimiter=",", skiprows=1),
    )
    run = seasim.simulate(
        model.vessel, model.sea, model.duration, initial_position=model.initial_position
    )
    ours = [*run.position.T, *(run.signals[f"mooring.line{k}"] for k in (1, 2, 3))]
    ours, theirs = np.transpose([np.interp(table[:, 0], run.time, x) for x in ours]), table[:, 2:]
    gaps = np.sqrt(np.mean((ours - theirs) ** 2, axis=0)) / (theirs.std(axis=0) + 1e-12)
    assert gaps[: 6 : 1 if name == "decay" else 2].max() < 0.02 and gaps[6:].max() < 0.04
    assert ours[:, 6:].max(axis=0) == pytest.approx(theirs[:, 6:].max(axis=0), rel=0.005)


@cache
def published(folder):
    with collected_warnings() as said:
        return seasim.read_openfast(next(shared(f"{PLATFORMS}/{folder}").glob("*.fst"))), said


@pytest.mark.parametrize("folder", ["volturnus", "volturnus-v4", "oc4"])
def test_the_published_models(folder):
    vessel, oc4 = published(folder)[0].vessel, folder == "oc4"
    body = json.loads(
        shared(f"{PLATFORMS}/{folder.removesuffix('-v4')}/rigid-body.json").read_text()
    )
    body = body.get("with_water_ballast", body)
    centre, inertia = body["centre_of_gravity_m"], body["inertia_about_cg_kg_m2"]
    assert (
        mass_gap(
            vessel.mass,
            seasim.mass_matrix(body["mass_kg"], centre_of_gravity=centre, inertia=inertia),
        )
        < 1e-3
    )
    periods = (
        [17.28, 25.6, 25.6, 80.6, 113.1, 113.1] if oc4 else [20.45, 28.2, 28.2, 88.4, 135.2, 135.2]
    )
    assert sorted(mode.period for mode in natural_modes(vessel)) == pytest.approx(periods, rel=0.02)


def test_without_wave_forces_only_a_run_in_waves_is_refused():
    model, said = published("oc4")
    assert any("calm water only" in words for words in said)
    assert seasim.simulate(model.vessel, None, 5, initial_position=model.initial_position)
    with pytest.raises(seasim.InputError, match="wave force"):
        seasim.simulate(model.vessel, model.sea, 5)


@pytest.mark.parametrize("key", ["large_angles", "finite_rotation"])
def test_either_spelling_makes_a_models_inertia_linear(tmp_path, key):
    model = write_model(tmp_path, CompMooring=0, WaveMod=0)
    (tmp_path / "a.toml").write_text(f'[hydro]\nfile = "{model.name}"\n[vessel]\n{key} = false\n')
    vessel = load_case(tmp_path / "a.toml").vessel
    assert not vessel.large_angles
    assert not any(isinstance(force, seasim.LevelRighting) for force in vessel.forces)
