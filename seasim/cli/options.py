"""Options that several commands share."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

Json = Annotated[bool, Parameter(help="Print one JSON document instead of tables.")]
Force = Annotated[
    bool, Parameter(help="Replace an input, or a file that is not an earlier output of this kind.")
]
Band = Annotated[
    tuple[float, float] | None,
    Parameter(help="LOW HIGH in rad/s. By default, the band in which the data can be trusted."),
]
Page = Annotated[Path | None, Parameter(help="Write an HTML page with the plots to this file.")]
Output = Annotated[Path | None, Parameter(alias="-o")]
Tolerance = Annotated[
    float | None, Parameter(help="The error to reach, as a fraction; 0.01 by default.")
]
EstimateLimit = Annotated[
    bool | None,
    Parameter(
        negative="--no-estimate-added-mass-inf",
        help="Always, or never, fit the infinite-frequency added mass too.",
    ),
]
Names = Annotated[list[str] | None, Parameter(consume_multiple=True)]
Numbers = Annotated[list[float] | None, Parameter(consume_multiple=True)]


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class Reading:
    """How to read a solver's files.

    Parameters
    ----------
    rho
        Water density in kg/m³, instead of the files'.
    g
        Gravity in m/s², instead of the files'.
    length
        WAMIT's length scale ULEN, in m.
    frequency_unit
        What column 1 of WAMIT's files holds: period, omega, deep-wavenumber, wavenumber or
        wavelength.
    vessel_type
        Which of an OrcaFlex model's to read, as NAME or NAME/DRAUGHT.
    """

    rho: float | None = None
    g: float | None = None
    length: float | None = None
    frequency_unit: str | None = None
    vessel_type: str | None = None

    @property
    def options(self) -> dict[str, Any]:
        return given(**asdict(self))


AS_THE_FILES_SAY = Reading()


def given(**options: Any) -> dict[str, Any]:
    """The options that were set, so that the others keep the scenario's value or their default."""
    return {name: value for name, value in options.items() if value is not None}
