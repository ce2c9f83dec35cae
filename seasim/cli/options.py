"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

Json = Annotated[bool, Parameter(help="Print one JSON document instead of tables.")]
Rho = Annotated[float | None, Parameter(help="Water density in kg/m³, instead of the files'.")]
Gravity = Annotated[float | None, Parameter(help="Gravity in m/s², instead of the files'.")]
Length = Annotated[float | None, Parameter(help="WAMIT's length scale ULEN, in m.")]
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
FrequencyUnit = Annotated[
    str | None,
    Parameter(
        help="What column 1 of WAMIT's files holds: period, omega, deep-wavenumber, wavenumber or "
        "wavelength."
    ),
]
