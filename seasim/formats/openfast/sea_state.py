"""The waves and the current of SeaState's input, or of HydroDyn's before version 4.

They are given as the tables of a scenario.
"""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from seasim.formats.openfast.input_file import Entry, InputFile
from seasim.waves import Jonswap

_CUT = 0.005  # of the variance: a band that cuts off less is not kept


def sea_table(file: InputFile) -> dict[str, Any]:
    """As in OpenFAST, it has no ramp."""
    kind = file["WaveMod"]
    if kind.text.upper().startswith("1P"):
        phase = Entry(kind.path, kind.line, "The phase of WaveMod", kind.text[2:])
        return _regular(file) | {"phase": phase.number}
    choice = kind.among(
        0, 1, 2, 3, 5, 7, otherwise="waves of your own routine or grid are not read"
    )
    if choice == 0 or (choice <= 3 and not file["WaveHs"].size):
        return {"type": "calm"}
    if choice == 1:
        return _regular(file)
    band = [file["WvLowCOff"].size, min(file["WvHiCOff"].size, np.pi / file["WaveDT"].positive)]
    if band[0] >= band[1]:
        raise file["WvHiCOff"].error("the band of the waves is empty. Raise WvHiCOff.")
    if choice == 7:
        listed = file["WvKinFile"].file(".Comp")
        return {"type": "components", "file": listed, "band": band, "ramp": 0.0}
    common = {"heading": file["WaveDir"].number, "ramp": 0.0}
    if choice == 5:
        return {"type": "record", "file": file["WvKinFile"].file(".Elev"), "band": band, **common}
    common |= {"hs": file["WaveHs"].size, "seed": abs(file["WaveSeed(1)"].whole)}
    common |= {"spreading": _spreading(file)} if is_spread(file) else {}
    if choice == 3:
        return {"type": "white-noise", "band": band, **common}
    shape: dict[str, Any] = {"tp": file["WaveTp"].positive, "gamma": _gamma(file)}
    omega = np.geomspace(0.3, 30, 2000) * 2 * np.pi / shape["tp"]
    energy = Jonswap(1.0, shape["tp"], 1.0).spectrum(omega) * omega
    lost = energy[(omega < band[0]) | (omega > band[1])].sum() / energy.sum()
    return {"type": "jonswap", **shape, **common} | ({"band": band} if lost > _CUT else {})


def _regular(file: InputFile) -> dict[str, Any]:
    size = {"amplitude": file["WaveHs"].positive / 2, "period": file["WaveTp"].positive}
    return {"type": "regular", **size, "heading": file["WaveDir"].number, "ramp": 0.0}


def _gamma(file: InputFile) -> float | str:
    if (entry := file["WavePkShp"]).is_default:
        return "iec"
    if not 1 <= entry.number <= 7:
        raise entry.error(f"WavePkShp is {entry.text}. Make it from 1 to 7, or DEFAULT.")
    return entry.number


def is_spread(file: InputFile) -> bool:
    kind = file.get("WaveDirMod")
    spread = kind is not None and kind.among(0, 1, otherwise="no other is known")
    return bool(spread and file["WaveNDir"].whole > 1 and file["WaveDirRange"].size)


def _spreading(file: InputFile) -> float:
    """The s of cos²ˢ(θ/2) with the same mean of θ² as OpenFAST's cos²ˢ(πθ/range)."""
    share = np.linspace(0, 1, 20_001)[:-1]

    def width(exponent: float) -> float:
        weights = np.cos(np.pi / 2 * share) ** (2 * exponent)
        return float(np.sqrt(np.trapezoid(weights * share**2) / np.trapezoid(weights)))

    wanted = width(file["WaveDirSpread"].positive) * min(file["WaveDirRange"].size / 360, 1.0)
    wanted = float(np.clip(wanted, width(1e5), width(1e-3)))
    return float(f"{brentq(lambda s: width(s) - wanted, 1e-3, 1e5):.4g}")


def current_tables(file: InputFile) -> list[dict[str, Any]]:
    """Of its three parts, those that flow."""
    if not file["CurrMod"].among(0, 1, otherwise="a current of your own routine is not read"):
        return []
    tables = []
    for speed, towards in (
        ("CurrDIV", "CurrDIDir"),
        ("CurrSSV0", "CurrSSDir"),
        ("CurrNSV0", "CurrNSDir"),
    ):
        if not (size := file[speed].number):
            continue
        heading = file["WaveDir" if file[towards].is_default else towards].number
        table: dict[str, Any] = {"speed": abs(size), "heading": heading + 180 * (size < 0)}
        if speed == "CurrSSV0":
            table["profile"] = "power"
        if speed == "CurrNSV0":
            table["profile"] = [[0.0, 1.0], [file["CurrNSRef"].positive, 0.0]]
        tables.append(table)
    return tables


def stretching(file: InputFile) -> str:
    choice = file["WaveStMod"].among(
        0, 1, 3, otherwise="stretching by extrapolation is not modelled"
    )
    return {0: "none", 1: "vertical", 3: "wheeler"}[choice]
