"""OrcaFlex's load RAOs, in whichever conventions the vessel type states."""

import numpy as np

from seasim.arrays import Array
from seasim.formats.solvers.orcaflex.document import Section

_POSITIVE = {
    "SurgePositive": ("forward", "aft"),
    "SwayPositive": ("port", "starboard"),
    "HeavePositive": ("up", "down"),
    "RollPositiveStarboard": ("down", "up"),
    "PitchPositiveBow": ("down", "up"),
    "YawPositiveBow": ("port", "starboard"),
}
# The phase that a crest has, counted from each event.
_EVENTS = {"crest": 0, "zero down-crossing": -90, "trough": 180, "zero up-crossing": 90}
_ACROSS = 0.0, np.array([1, -1, 1, -1, 1, -1])
_FORE_AND_AFT = 180.0, np.array([-1, 1, 1, 1, -1, -1])
_MIRRORS = {
    "none": [],
    "xz plane": [_ACROSS],
    "yz plane": [_FORE_AND_AFT],
    "xz and yz planes": [_ACROSS, _FORE_AND_AFT],
    "circular": None,
}


def signs_of(kind: Section) -> Array:
    """(6,): from the vessel type's directions to seasim's."""
    return np.array([kind.choice(key, {a: 1, b: -1}) for key, (a, b) in _POSITIVE.items()])


def to_omega(kind: Section, values: Array) -> Array:
    units = {"period (s)": -1, "frequency (rad/s)": 0, "frequency (hz)": 1}
    power = kind.choice("WavesReferredToBy", units)
    return 2 * np.pi * values**power if power else values


def read_load_raos(kind: Section, loads: Section) -> tuple[Array, Array, Array]:
    """Ascending ω, headings, and the loads (nf, nh, 6) in the file's units, at its own origins."""
    kind.choice("RAOWaveUnit", {"amplitude": None})
    sense = kind.choice("RAOPhaseConvention", {"lags": -1, "leads": 1})
    angle = kind.choice("RAOPhaseUnitsConvention", {"degrees": np.pi / 180, "radians": 1.0})
    event = np.radians(kind.choice("RAOPhaseRelativeToConvention", _EVENTS))
    omega, by_heading = np.zeros(0), dict[float, Array]()
    for table in loads.sections("RAOs"):
        rows = table.numbers("RAOPeriodOrFrequency", (-1, 13))
        own = to_omega(kind, rows[:, 0])
        kept = [k for k in np.argsort(own) if 0 < own[k] < np.inf]  # without the limits
        if not kept or (by_heading and not np.array_equal(own[kept], omega)):
            raise table.error("its periods differ from the first direction's. Give all the same.")
        omega, rows = own[kept], rows[kept]
        load = rows[:, 1::2] * np.exp(1j * (sense * angle * rows[:, 2::2] + event))
        by_heading[float(table.numbers("RAODirection", ()))] = load * signs_of(kind)
    by_heading = _all_round(by_heading, kind.choice("Symmetry", _MIRRORS))
    headings = sorted(by_heading)
    return omega, np.array(headings), np.stack([by_heading[h] for h in headings], axis=1)


def _all_round(
    given: dict[float, Array], mirrors: list[tuple[float, Array]] | None
) -> dict[float, Array]:
    if mirrors is None:  # circular
        from scipy.spatial.transform import Rotation

        heading, load = next(iter(given.items()))
        turned = {}
        for other in np.arange(0.0, 360.0, 15.0).tolist():
            turn = Rotation.from_euler("z", np.nan_to_num(other - heading), True).as_matrix()
            turned[other] = load @ np.kron(np.eye(2), turn).T
        return turned
    for twice_the_plane, signs in mirrors:
        images = {round((twice_the_plane - h) % 360, 6): x * signs for h, x in given.items()}
        given = images | {round(h % 360, 6): load for h, load in given.items()}
    return given
