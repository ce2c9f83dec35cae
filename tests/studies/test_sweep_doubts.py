"""A sweep says when its design values would mislead."""

import pytest

PLAIN = """
hydro = { file = "data/buoy.nc", dofs = ["surge", "heave"] }
sea = { type = "jonswap", hs = 1.0, tp = 7.0 }
sweep = { scatter = "site.csv", grid = { seed = [1, 2, 3] } }
vessel.extra_stiffness = { surge = 1e4 }
simulation.duration = 300.0
"""


@pytest.mark.parametrize(
    ("old", "new", "share", "words"),
    [
        ("", "", 1, None),
        ("", "", 0.2, "weights sum to 0.2"),
        (
            "sweep =",
            'swell = { type = "jonswap", hs = 1.0, tp = 14.0 }\nsweep =',
            1,
            "same [swell]",
        ),
        ("sweep =", "simulation.initial_position = { heave = 0.3 }\nsweep =", 1, "happens once"),
        ("vessel.extra_stiffness = { surge = 1e4 }", "loads = [{ force = [90, 0] }]", 1, "drifts"),
        ("grid =", "storm_duration = 3.0, grid =", 1, "Is that hours"),
    ],
)
def test_a_doubt_is_said(cli, scenario, old, new, share, words):
    scenario(f"hs,probability\n1,{share}\n", "site.csv")
    errors = cli("sweep", scenario(PLAIN.replace(old, new)), "--workers", 1, "--no-report")[2]
    assert words in errors if words else "maxima" not in errors and "design values" not in errors
