"""The files of an OpenFAST model, from FAST 8 to OpenFAST 5, and what it has switched on."""

from functools import cached_property
from pathlib import Path

from seasim.formats.openfast.elastodyn import Structure, read_structure
from seasim.formats.openfast.input_file import Entry, InputFile

_MODULES = {
    "CompElast": ((1, 2), "the masses come from ElastoDyn"),
    "CompHydro": ((1,), "a turbine with no HydroDyn does not float"),
    "CompSub": ((0,), "a flexible or fixed substructure is not modelled"),
    "CompSoil": ((0,), "a turbine that stands in the soil does not float"),
    "NRotors": ((1,), "only one rotor is modelled"),
    "MHK": ((0,), "a turbine under water is not modelled"),
}


class ModelFiles:
    """`sea` is SeaState's file, or HydroDyn's before version 4."""

    def __init__(self, path: Path) -> None:
        self.main = main = InputFile(path)
        main.require("TMax", "CompElast", "CompHydro", "CompMooring", "EDFile", "DT_Out")
        for key, (choices, reason) in _MODULES.items():
            if entry := main.get(key):
                entry.among(*choices, otherwise=reason)
        self.elasto, self.hydro = (
            InputFile(main["EDFile"].file()),
            InputFile(main["HydroFile"].file()),
        )
        self.hydro.require("NMembers", "NMGDepths")
        self.sea = self.hydro
        if switch := main.get("CompSeaSt"):
            switch.among(1, otherwise="HydroDyn needs SeaState")
            self.sea = InputFile(main["SeaStFile"].file())
        self.sea.require("WaveMod", "CurrDIDir")
        self.g, self.rho = self._stated("Gravity").positive, self._stated("WtrDens").positive
        self.depth = self._stated("WtrDpth").positive
        if (level := self._stated("MSL2SWL")).number:
            raise level.error("a still water level off the mean is not modelled. Set MSL2SWL to 0.")

    def _stated(self, key: str) -> Entry:
        """A module's own value wins, unless it is "default"."""
        entries = (file.get(key) for file in (self.sea, self.elasto))
        return (
            next((entry for entry in entries if entry and not entry.is_default), None)
            or self.main[key]
        )

    @cached_property
    def structure(self) -> Structure:
        return read_structure(self.elasto)

    @property
    def has_potential_flow(self) -> bool:
        if early := self.hydro.get("HasWAMIT"):
            return early.flag
        return bool(self.hydro["PotMod"].among(0, 1, otherwise="no other theory is modelled"))

    @property
    def wamit_root(self) -> Entry:
        return self.hydro.get("WAMITFile") or self.hydro["PotFile"]

    @property
    def members_have_stiffness(self) -> bool:
        """Before OpenFAST 2.6, users gave that of members and ballast in ``AddCLin``."""
        return self.hydro.get("NBody") is not None

    def switch(self, key: str, default: int = 0) -> int:
        """Of HydroDyn, in the versions that have it."""
        return entry.whole if (entry := self.hydro.get(key)) else default
