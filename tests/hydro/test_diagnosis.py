import json
import re
from dataclasses import replace

import numpy as np
import pytest

import seasim
from seasim.hydro.diagnosis import diagnose
from seasim.hydro.quality import quality, trusted_band
from tests.support import OMEGA, example, from_response, real, shared, toy, toy_response


def only(hydro, kind):
    (finding,) = [finding for finding in diagnose(hydro) if finding.kind == kind]
    return finding


@pytest.mark.parametrize("name", ["ship", "buoy"])
def test_clean_solver_output_has_no_findings(name):
    assert diagnose(example(name)) == []


def test_negative_couplings_and_negative_added_mass_are_physical():
    response = toy_response(OMEGA)[:, None, None] * np.array([[1, -0.5], [-0.5, 1]])
    hydro = from_response(OMEGA, response, 0.1 * np.eye(2))
    assert hydro.added_mass[:, 0, 0].min() < 0
    assert diagnose(hydro) == []


def test_negative_dip_is_named_with_its_band():
    response = toy_response(OMEGA) - 0.9 * np.exp(-(((OMEGA - 1.8) / 0.08) ** 2))
    finding = only(from_response(OMEGA, response, 2.0), "negative-damping")
    assert finding.dofs == ("dof1",)
    assert 1.7 <= finding.band[0] < 1.8 < finding.band[1] <= 1.9
    assert finding.size == pytest.approx(-response.real.min() / 1.25, rel=0.03)


def test_activity_that_the_diagonal_hides():
    response = toy_response(OMEGA)[:, None, None] * np.array([[1, 1.2], [1.2, 1]])
    finding = only(from_response(OMEGA, response, np.eye(2)), "negative-damping")
    assert finding.dofs == ("dof1", "dof2")
    assert finding.size == pytest.approx(0.2, rel=0.03)


@pytest.mark.parametrize("sample", [5, 19, 40, 80])
@pytest.mark.parametrize("part", ["damping", "added_mass"])
def test_one_spike_is_found(sample, part):
    values = getattr(toy(), part).copy()
    values[sample] *= 10
    hydro = replace(toy(), **{part: values})
    assert only(hydro, "spike").band == (OMEGA[sample], OMEGA[sample])
    assert np.flatnonzero(~quality(hydro).trusted).tolist() == [sample]


def test_a_true_narrow_resonance_is_no_spike():
    s = 1j * OMEGA
    hydro = from_response(OMEGA, toy_response(OMEGA) + 0.03 * s / (s**2 + 0.02 * s + 1.51**2), 2.0)
    assert quality(hydro).trusted.all()
    assert quality(hydro).resonances[0].omega == pytest.approx(1.51, abs=0.005)


def test_range_that_ends_early():
    finding = only(toy(OMEGA[:24]), "missing-tail")
    assert "Extend the solver run to about 2.8 rad/s" in finding.remedy


def test_stated_limit_that_is_off():
    finding = only(replace(toy(), added_mass_inf=2.1), "added-mass-inf")
    assert finding.size == pytest.approx(0.05, abs=0.002)


def test_asymmetry():
    response = toy_response(OMEGA)[:, None, None] * np.array([[1, 0.6], [0.2, 1]])
    assert only(from_response(OMEGA, response, 0.1 * np.eye(2)), "asymmetry").size > 0.3


def test_noise_at_the_top_ends_the_trusted_band():
    noise = 0.3 * np.random.default_rng(0).normal(size=(OMEGA.size, 2)) @ [1, 1j]
    hydro = from_response(OMEGA, toy_response(OMEGA) + noise * (OMEGA > 3), 2.0)
    assert 2.7 < trusted_band(hydro)[1] <= 3.1
    assert trusted_band(toy()) == (0, 5)


@pytest.mark.parametrize(("name", "low", "high"), [("tanker", 2.4, 3.3), ("fpso", 2.4, 3.1)])
def test_trusted_band_of_real_ships(name, low, high):
    assert low < trusted_band(real(name))[1] < high


def test_coarse_sampling():
    finding = only(toy(np.arange(1, 21) * 0.25, damping=0.25), "coarse-sampling")
    assert 1 in finding.band


def test_damping_in_the_wrong_unit_breaks_causality():
    finding = only(replace(toy(), damping=2 * toy().damping), "causality")
    assert finding.size > 0.2


def test_hydrostatics_that_the_wave_force_contradicts():
    finding = only(
        replace(example("ship"), stiffness=1.2 * example("ship").stiffness), "hydrostatics"
    )
    assert finding.size == pytest.approx(0.2, abs=0.01)


def test_real_faults(cli, tmp_path):
    status, out, _ = cli("check", shared("nemoh/sphere-v2"))
    assert status == 0
    assert re.search(r"heave have a spike at [\d., ]*2\.24", " ".join(out.split()))
    status, out, _ = cli("check", shared("nemoh/rm3-v3"), "--json")
    wrong = [f["dofs"] for f in json.loads(out)["findings"] if f["kind"] == "hydrostatics"]
    assert (status, wrong) == (1, [["body1.heave"], ["body2.heave"]])


def test_check_command(cli, tmp_path):
    damping = example("buoy").damping.copy()
    damping[20, 0, 4] += 3 * np.abs(damping[:, 0, 4]).max()
    seasim.save(replace(example("buoy"), damping=damping), tmp_path / "a.nc")
    status, out, _ = cli("check", "a.nc", "--json")
    (finding,) = [f for f in json.loads(out)["findings"] if f["kind"] == "spike"]
    assert (status, finding["dofs"], finding["band"]) == (0, ["surge", "pitch"], [2.1, 2.1])
    assert "spike at 2.1 rad/s" in (tmp_path / "a-check.html").read_text("utf-8")


def test_the_moonpools_resonance_is_kept():
    hydro = real("moonpool")
    peak = hydro.damping[:, 2, 2].argmax()
    model = seasim.fit(hydro)
    data = hydro.radiation_response(model.added_mass_inf)[peak, 2, 2]
    error = abs(model.response(hydro.omega[peak])[0, 2, 2] / data - 1)
    print(f"moonpool peak: {error:.2%}")
    assert error <= 0.1


def test_the_fpsos_irregular_frequencies_get_no_pole():
    model = seasim.fit(real("fpso"))
    for omega in 1.06, 1.27:
        assert any(f"spike at {omega}" in note for note in model.notes)
        assert np.abs(model.poles - 1j * omega).min() > 0.05  # half the sample spacing
