"""OpenFAST runs the models that seasim writes, and gets the forces of the solver's files."""

import numpy as np
import pytest

import seasim
from tests import openfast_peer
from tests.support import relative_rms, shared

FORCES = "Fxi", "Fzi", "Myi"


@pytest.mark.skipif(not openfast_peer.is_installed(), reason="OpenFAST 4.2 is not installed")
def test_the_radiation_and_the_wave_force(tmp_path):
    folder = openfast_peer.copied(shared("platforms/platform"), tmp_path)
    root = tmp_path / "volturnus/HydroData/IEA-15-240-RWT-UMaineSemi.1"
    hydro, model = seasim.read(root), folder / "irregular-first-order.fst"
    seasim.save(seasim.fit(hydro, estimate_added_mass_inf=False), root.with_suffix(".ss"))
    with pytest.warns(seasim.SeasimWarning, match="starts this model from rest"):
        waves = seasim.fit_excitation(hydro, heading=0)
        seasim.save(waves, root.with_suffix(".ssexctn"))
    settings = folder / "HydroDyn-first-order.dat"
    channels = [f"B1Rdt{name}" for name in FORCES] + [f"B1Wvs{name}" for name in FORCES]
    channels += ["B1Surge", "B1Heave", "B1Pitch", "B1TAxi", "B1TAzi", "B1RAyi"]
    settings.write_text(settings.read_text().replace("\nEND", "\n" + "\n".join(channels) + "\nEND"))
    openfast_peer.edit(settings, ExctnMod=2, RdtnMod=2)
    openfast_peer.edit(model, TMax=200, CompMooring=0, DT_Out=0.125)
    found = openfast_peer.run_openfast(model)

    memory, wave, moved, gained = np.hsplit(np.transpose([found[name] for name in channels]), 4)
    time, position = found["Time"], moved @ np.eye(6)[::2]
    sea = seasim.read_wave_components(tmp_path / "volturnus-response/irregular.Comp", ramp=0)
    vessel = seasim.Vessel(hydro, seasim.read(model).mass, add_weight=True)
    ours = seasim.drive(vessel, sea, time, position, engine="convolution").forces
    memory += gained @ hydro.added_mass_inf[::2, ::2].T  # HydroDyn's channel holds both
    late = time > 2.2 * waves.time_offset
    assert relative_rms(memory[late], ours["radiation"][late, ::2]).max() < 0.01
    assert relative_rms(wave[late], ours["waves"][late, ::2]).max() < 0.02
    assert relative_rms(wave[~late], ours["waves"][~late, ::2]).max() > 0.1
