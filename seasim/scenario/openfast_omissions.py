"""What an OpenFAST model has switched on, and seasim does not simulate."""

from collections.abc import Iterator

from seasim.formats.openfast.model_files import ModelFiles
from seasim.formats.openfast.sea_state import is_spread
from seasim.scenario.keys import Scenario
from seasim.validation import Omission

_NO_KEY = "Run OpenFAST for it."
_FLEXIBLE = {
    "the tower": ("TwFADOF1", "TwFADOF2", "TwSSDOF1", "TwSSDOF2"),
    "the blades": ("FlapDOF1", "FlapDOF2", "EdgeDOF", "TeetDOF", "PitchDOF"),
    "the drivetrain": ("DrTrDOF",),
    "the yaw bearing": ("YawDOF",),
}


def not_simulated(files: ModelFiles, scenario: Scenario) -> list[Omission]:
    return [*_of_the_turbine(files, scenario), *_of_the_water(files, scenario)]


def _of_the_turbine(files: ModelFiles, scenario: Scenario) -> Iterator[Omission]:
    main, elasto = files.main, files.elasto
    flexible = [part for part, keys in _FLEXIBLE.items() if any(map(elasto.is_on, keys))]
    if main["CompElast"].whole == 2 and "the blades" not in flexible:
        flexible.append("the blades")
    if flexible:
        yield Omission(
            f"The flexibility of {', '.join([*flexible[:-2], ' and '.join(flexible[-2:])])}",
            "The turbine is one rigid body of ElastoDyn's masses, so its own modes are missing.",
            _NO_KEY,
        )
    if elasto["RotSpeed"].number or elasto.is_on("GenDOF"):
        yield Omission(
            "The rotor's spin", "Its torque and gyroscopic moments are missing.", _NO_KEY
        )
    if main.number_or("CompAero", 0) and scenario.rotor is None:
        yield Omission(
            "The aerodynamics",
            "There is no thrust and no aerodynamic damping, so offset, pitch and tension are low.",
            "[rotor], in a scenario that names this model.",
            serious=True,
        )
    elif main.number_or("CompAero", 0):
        effect = "The table of [rotor] stands for it, with no torque and no wind on the tower."
        yield Omission("The aerodynamics of the blades", effect, _NO_KEY)
    if main.number_or("CompServo", 0):
        effect = "Nothing pitches the blades, and any tuned damper and its mass are missing."
        yield Omission("The control", effect, _NO_KEY)
    if main.number_or("CompIce", 0):
        yield Omission("The ice", "Its load is missing.", "[[loads]].", serious=True)


def _of_the_water(files: ModelFiles, scenario: Scenario) -> Iterator[Omission]:
    sea, hydro = files.sea, files.hydro
    if files.has_potential_flow and not (
        files.switch("RdtnMod", 1) and hydro.number_or("RdtnTMax", 1)
    ):
        effect = "The memory is simulated all the same, which adds damping."
        yield Omission("The choice of no radiation memory", effect, _NO_KEY)
    if scenario.sea.type == "calm":
        return
    if scenario.sea.type in ("jonswap", "white-noise") and sea["WaveMod"].text in ("2", "3"):
        spread = " Its spreading is cos²ˢ(θ/2) of the same width." * is_spread(sea)
        yield Omission(
            "OpenFAST's own random sea",
            f"A seed gives other waves here, of the same spectrum and fixed amplitudes.{spread}",
            "The same .Comp file in both programs, with WaveMod 7.",
        )
    if scenario.sea.type == "regular" and sea["WaveMod"].text == "1":
        yield Omission("OpenFAST's random phase", "The wave starts on a crest.", "WaveMod 1P0.")
    for file, keys, missing, effect in (
        (
            sea,
            ("WvDiffQTF", "WvSumQTF"),
            "Second-order kinematics",
            "The elevation and the members' flow are linear.",
        ),
        (sea, ("ConstWaveMod",), "The constrained wave", "The highest crest is lower."),
        (sea, ("WvCrntMod",), "The current's effect on the waves", "The two are simply added."),
        (
            hydro,
            ("MnDrift",),
            "A drift force that is steady",
            "It varies with the wave groups here.",
        ),
    ):
        if any(map(file.is_on, keys)):
            yield Omission(missing, effect, _NO_KEY)
    yield from _of_its_approximations(files, scenario)
    if files.switch("ExctnDisp") and not scenario.vessel.large_yaw:
        yield Omission(
            "The wave force at the displaced position (ExctnDisp)",
            "Its phase is that at the hull's place at rest.",
            "large_yaw = true under [vessel].",
        )


def _of_its_approximations(files: ModelFiles, scenario: Scenario) -> Iterator[Omission]:
    sea = files.sea
    if scenario.sea.type == "regular" and sea["WaveMod"].text.startswith("1"):
        periods = sea.number_or("WaveTMax", 0.0) / sea["WaveTp"].positive
        if abs(periods - round(periods)) > 0.01:
            effect = "The period is WaveTp, which OpenFAST rounds to a divisor of WaveTMax."
            yield Omission("OpenFAST's rounded period", effect, "A WaveTMax of whole periods.")
    if files.switch("NewmanApp") >= 10:
        yield Omission("Newman's approximation", "The whole QTF acts instead.", "DiffQTF.")
    if files.switch("DiffQTF") and sea.number_or("WvLowCOffD", 0.0) > 0:
        yield Omission(
            "The cut-off of the slowest drift (WvLowCOffD)",
            "It cuts only at the QTF's own frequencies, so the slow surge is larger here.",
            "WvLowCOffD = 0 in both programs.",
        )
