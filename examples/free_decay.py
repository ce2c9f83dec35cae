"""Release a buoy from half a metre, with both engines."""

from pathlib import Path

import numpy as np

import seasim

vessel = seasim.Vessel(seasim.read(Path(__file__).parents[1] / "scenarios/data/buoy.nc"))
heave = {
    engine: seasim.simulate(
        vessel, None, duration=40.0, dt=0.02, engine=engine, initial_position=[0, 0, 0.5, 0, 0, 0]
    ).position[:, 2]
    for engine in ("state-space", "convolution")
}
gap = np.abs(heave["state-space"] - heave["convolution"]).max()
print(f"The engines differ by at most {1000 * gap:.1f} mm.")
