"""Small files in each solver's own conventions, written from the formats' definitions."""

from dataclasses import replace

import numpy as np
import yaml
from scipy.io import savemat

from seasim.hydro.rigid_body import centre_of_gravity
from tests.support import example, write_wamit


def hull():
    """A few samples of the ship, which has every coupling of a symmetric hull."""
    ship = example("ship")
    arrays = {name: getattr(ship, name)[2::18] for name in ("omega", "added_mass", "damping")}
    arrays["stiffness"] = ship.stiffness * [1, 1, 1, 1, 1, 0]  # not every format has the yaw's
    return replace(
        ship, **arrays, headings=[0, 90, 150], excitation=ship.excitation[2::18, [0, 6, 10]]
    )


def row(*parts):
    return " ".join(f"{x:.8E}" for x in np.hstack([np.ravel(part) for part in parts]))


def rows(matrix):
    return "\n".join(map(row, matrix))


def seen_from(hydro, x, y):
    """The force per metre of the wave at (x, y), with signals as exp(−iωt)."""
    beta, k = np.radians(hydro.headings), hydro.omega[:, None] ** 2 / hydro.g
    return (
        hydro.excitation * np.exp(1j * k * (x * np.cos(beta) + y * np.sin(beta)))[..., None]
    ).conj()


def wamit(folder, hydro):
    return write_wamit(folder / "hull", hydro, g=9.80665)


def nemoh(folder, hydro, unit="w (rad/s)", version=3):
    modes = "\n".join(f"{1 + k // 3} {row(np.eye(3)[k % 3])} 0. 0. 0. ! a mode" for k in range(6))
    (folder / "Nemoh.cal").write_text(
        "--- Environment\n1025. ! RHO\n9.81 ! G\n0. ! DEPTH\n7. 3. ! XEFF YEFF\n--- Bodies\n1\n"
        f"--- Body 1\nmesh\\hull.dat\n10 5\n6\n{modes}\n6\n{modes}\n0\n--- Load cases\n"
        f"{'1 ' * (version == 3)}{hydro.omega.size} 0.1 2.\n3 0. 150.\n--- Post processing\n0\n"
    )
    column = {"w": hydro.omega, "f": hydro.omega / 2 / np.pi, "T": 2 * np.pi / hydro.omega}[unit[0]]

    def tec(name, zones):
        lines = [f'VARIABLES="{unit}"', *['"A 1 1" "B 1 1"'] * 6]
        for title, first, second in zones:
            lines.append(f'Zone t="{title}",I={column.size:6},F=POINT')
            lines += [
                row(column[k], np.column_stack([first[k], second[k]])) for k in np.argsort(column)
            ]
        (folder / "results").mkdir(exist_ok=True)
        (folder / "results" / name).write_text("\n".join(lines) + "\n")

    tec(
        "RadiationCoefficients.tec",
        [
            (f"Motion of body 1 in DoF {j + 1}", hydro.added_mass[:, :, j], hydro.damping[:, :, j])
            for j in range(6)
        ],
    )
    force = seen_from(hydro, 7, 3).swapaxes(0, 1)
    tec(
        "ExcitationForce.tec",
        [
            (f"Force - beta = {b:7.3f} deg", abs(x), np.angle(x))
            for b, x in zip(hydro.headings, force, strict=True)
        ],
    )
    (folder / "Mesh").mkdir(exist_ok=True)
    (folder / "Mesh" / "KH.dat").write_text(rows(hydro.stiffness) + "\n")
    return folder / "Nemoh.cal"


def aqwa(folder, hydro):
    force, count = seen_from(hydro, 5, -2), hydro.omega.size
    lines = ["* A comment", f"1 3 {count} {row(hydro.headings)}", row(hydro.omega)]
    lines += ["GENERAL", "1 1.0E+05 1025.0 9.81 0 0", "COG", "1 5.0 -2.0 0.0", "UNKNOWN", "1 2 3"]
    for name, matrix in ("MASS", hydro.mass), ("HYDSTIFFNESS", hydro.stiffness):
        lines += [name, f"1 {rows(matrix)}"]
    for name, matrices in ("ADDEDMASS", hydro.added_mass), ("DAMPING", hydro.damping):
        lines += [name, *(f"1 1 {k + 1} {rows(matrix)}" for k, matrix in enumerate(matrices))]
    lines += ["ADDEDMASS_HF", f"1 1 {rows(hydro.added_mass_inf)}", "FORCERAO"]
    for h, k in np.ndindex(3, count):
        lines += [
            f"1 {h + 1} {k + 1} {row(abs(force[k, h]))}",
            row(np.angle(force[k, h], deg=True)),
        ]
    (folder / "hull.AH1").write_text("\n".join(lines) + "\n")
    return folder / "hull.AH1"


def veres(folder, hydro):
    """Two speeds; at the second everything is doubled."""
    signs = np.array([-1, -1, 1, -1, -1, 1])
    both = np.outer(signs, signs)
    for end in "re7", "re8":
        lines = [*["title"] * 6, "1025 9.81", "120 20 7", "2.2 6.5", f"2 3 {hydro.omega.size} 6"]
        lines += [rows(hydro.mass * both)] * (end == "re7")
        for factor in 1, 2:
            lines.append(f"{5 * factor - 5} 0 0 2.2 7")
            for h, heading in enumerate(hydro.headings):
                lines.append(str((heading - 180) % 360))
                for k, omega in enumerate(hydro.omega):
                    matrices = (
                        factor * both * [hydro.added_mass[k], hydro.damping[k], hydro.stiffness]
                    )
                    x = factor * signs * hydro.excitation[k, h]
                    table = [*map(rows, matrices), row([0, 0, 0])]
                    lines += [
                        row(omega),
                        *(table if end == "re7" else [rows(np.c_[1:7, x.real, x.imag])]),
                    ]
        (folder / f"hull.{end}").write_text("\n".join(lines) + "\n")
    return folder / "hull.re7"


def mss(folder, hydro):
    signs = np.array([1, -1, -1, 1, -1, -1])

    def with_limit(values, limit):
        return (np.array([*values, limit]) * np.outer(signs, signs)).transpose(1, 2, 0)

    def cells(values):
        cell = np.empty(6, dtype=object)
        cell[:] = [np.pad(values[:, :, k, None], ((0, 0), (0, 0), (0, 9))) for k in range(6)]
        return cell

    force = hydro.excitation * signs
    rao = {"w": hydro.omega, "amp": cells(abs(force)), "phase": cells(np.angle(force))}
    vessel = {
        "main": {"rho": 1025.0, "g": 9.81, "T": 7.0, "nabla": 11766.0, "CB": [-2.2, 0, 3.7]},
        "MRB": hydro.mass * np.outer(signs, signs),
        "A": with_limit(hydro.added_mass, hydro.added_mass_inf),
        "B": with_limit(hydro.damping, 0 * hydro.mass),
        "C": with_limit([hydro.stiffness] * hydro.omega.size, hydro.stiffness),
        "freqs": [*hydro.omega, 10.0],
        "headings": np.radians(-hydro.headings % 360),
    }
    savemat(
        folder / "hull.mat",
        {"vessel": vessel | {"velocities": 0.0, "forceRAO": rao, "motionRAO": rao}},
    )
    return folder / "hull.mat"


def table(folder, hydro):
    columns = {"omega [rad/s]": [*hydro.omega, np.inf]}
    for i, j in np.ndindex(6, 6):
        columns[f"A{i + 1}{j + 1}"] = [*hydro.added_mass[:, i, j], hydro.added_mass_inf[i, j]]
        columns[f"B{i + 1}_{j + 1}"] = [*hydro.damping[:, i, j], ""]
        columns[f"C{i + 1}{j + 1}"] = [hydro.stiffness[i, j], *[""] * hydro.omega.size]
    for h, i in np.ndindex(3, 6):
        for name, part in ("Re", np.real), ("Im", np.imag):
            columns[f"{name}{i + 1}@{hydro.headings[h]:g}"] = [*part(hydro.excitation[:, h, i]), ""]
    lines = [list(columns), *zip(*columns.values(), strict=True)]
    (folder / "hull.csv").write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
    return folder / "hull.csv"


def wamit_listing(folder, hydro):
    weight = 1025 * 9.80665
    c = hydro.stiffness / weight
    lines = [
        " Gravity: 9.80665  Length scale: 1.0",
        " Water depth: infinite  Water density: 1025.0",
    ]
    lines += [f" C(3,3),C(3,4),C(3,5): {row(c[2, 2:5])}", f" C(4,4),C(4,5),C(4,6): {row(c[3, 3:])}"]
    lines += [f" C(5,5),C(5,6): {row(c[4, 4:])}", "  Output from  WAMIT"]
    lines += [" Wave period = zero   Wavenumber = infinite", "  ADDED-MASS COEFFICIENTS", " I J A"]
    lines += [
        f" {i + 1} {j + 1} {row(a / 1025)}" for (i, j), a in np.ndenumerate(hydro.added_mass_inf)
    ]
    for k, w in enumerate(hydro.omega):
        lines += [f" Wave period (sec) = {row(2 * np.pi / w)}  Wavenumber (kL) = 1.0"]
        lines += ["  ADDED-MASS AND DAMPING COEFFICIENTS", "     I     J         A(I,J)"]
        for (i, j), a in np.ndenumerate(hydro.added_mass[k]):
            lines.append(f" {i + 1} {j + 1} {row(a / 1025, hydro.damping[k, i, j] / 1025 / w)}")
        lines.append("  DIFFRACTION EXCITING FORCES AND MOMENTS")
        for heading, force in zip(hydro.headings, hydro.excitation[k] / weight, strict=True):
            lines += [f"  Wave Heading (deg) : {heading:g}", "     I     Mod[Xh(I)]     Pha[Xh(I)]"]
            lines += [f" {i + 1} {row(abs(x), np.angle(x, deg=True))}" for i, x in enumerate(force)]
    (folder / "hull.out").write_text("\n".join(lines) + "\n")
    return folder / "hull.out"


def aqwa_listing(folder, hydro):
    """In tonnes and kN."""

    def page(title, *lines):
        return "\n".join(["1", f" * * * * {' '.join(title)} * * * *", *lines])

    def matrices(*each):
        axes = "X", "Y", "Z", "RX", "RY", "RZ"
        return [f"   {axis} {row(m[k] / 1e3)}" for m in each for k, axis in enumerate(axes)]

    of_the_hull, force = "HYDRODYNAMIC PARAMETERS FOR STRUCTURE 1", seen_from(hydro, 5, -2) / 1e3
    water = "WATER  DEPTH . . = 1e5", "DENSITY  OF  WATER . = 1.025", "DUE  TO GRAVITY . = 9.81"
    mass = "T O T A L 9 12060 1", "CENTRE OF GRAVITY 5 -2 0", f"INERTIA MATRIX {rows(np.eye(3))}"
    listed = [
        f" {'1 ' * (not k)}{k + 1} {row(w, 1, 2, 3)} *UNDEFINED" for k, w in enumerate(hydro.omega)
    ]
    pages = [
        page("GLOBAL PARAMETERS", *water),
        page("MASS AND INERTIA PROPERTIES OF STRUCTURE 1", *mass),
        page("WAVE FREQUENCIES/PERIODS AND DIRECTIONS", "(HERTZ)", *listed),
        page("WAVE FREQUENCIES/PERIODS AND DIRECTIONS", f" 1 {row(hydro.headings)}"),
        page(
            "HYDROSTATICS", "MESH BASED DISPLACEMENT . = 11766", " BX = 5", " BY = -2", " BZ = -3"
        ),
        page(of_the_hull, "STIFFNESS MATRIX", *matrices(hydro.stiffness)),
    ]
    for pair in zip(hydro.added_mass, hydro.damping, strict=True):
        pages.append(page(of_the_hull, "WAVE PERIOD = 1.0", *matrices(*pair)))
    for h, heading in enumerate(hydro.headings):
        lines = [
            row(2 * np.pi / w, w, [heading] * (not k), np.c_[abs(x), np.angle(x, deg=True)])
            for k, (w, x) in enumerate(zip(hydro.omega, force[:, h], strict=True))
        ]
        title = "FROUDE KRYLOV + DIFFRACTION FORCES-VARIATION WITH WAVE PERIOD/FREQUENCY"
        pages.append(page(of_the_hull, title, *lines))
    limits = matrices(hydro.added_mass[0], 0 * hydro.mass, hydro.added_mass_inf)
    pages.append(page("HYDRODYNAMIC PARAMETERS AT LOW & HIGH FREQUENCIES", *limits))
    (folder / "hull.LIS").write_text("\n".join(pages) + "\n")
    return folder / "hull.LIS"


def orcaflex(folder, hydro, units="SI", at=(4, 1, 2), **conventions):
    """The loads are about the point `at`, and in phase with the wave there."""
    metre, tonne, kilonewton = (1, 1e3, 1e3) if units == "SI" else (0.3048, 453.59237, 4448.2216)
    signs = np.ones(6)
    signs[[0, 2]] -= 2 * np.array(["SurgePositive" in conventions, "HeavePositive" in conventions])
    scale = signs * np.repeat([1, metre], 3)
    in_hertz = "WavesReferredToBy" in conventions
    column = hydro.omega / (2 * np.pi) if in_hertz else 2 * np.pi / hydro.omega
    at_g = replace(hydro, g=9.80665)
    force = seen_from(at_g, *at[:2]).conj()
    force[..., 3:] -= np.cross(at, force[..., :3])
    # The time from the wave's event to the load's peak, as an angle.
    event = {"trough": 180, "zero up-crossing": -90}.get(
        conventions.get("RAOPhaseRelativeToConvention"), 0
    )
    force *= metre / kilonewton / scale
    phase = (-np.angle(force, deg=True) - event) * (
        -1 if "RAOPhaseConvention" in conventions else 1
    )

    def plain(values, unit=1):
        return (np.asarray(values) / unit).tolist()

    both, per_metre = np.outer(scale, scale), kilonewton / metre
    radiation = zip(
        [*column.tolist(), "Infinity" if in_hertz else 0],
        [*hydro.added_mass, hydro.added_mass_inf],
        [*hydro.damping, 0 * hydro.mass],
        strict=True,
    )
    centre = centre_of_gravity(hydro.mass)
    inertia = hydro.mass[3:, 3:] - hydro.mass[0, 0] * (
        centre @ centre * np.eye(3) - np.outer(centre, centre)
    )
    pairs = np.stack([abs(force), phase], axis=-1).reshape(*force.shape[:2], 12)
    draught = {
        "Name": "Design",
        "Mass": plain(hydro.mass[0, 0], tonne),
        "MomentOfInertiaTensorX, MomentOfInertiaTensorY": plain(inertia, tonne * metre**2),
        "CentreOfMass": plain(centre, metre),
        "LoadRAOs": {
            "RAOOrigin": plain(at, metre),
            "PhaseOrigin": ["~"] * 3,
            "RAOs": [
                {"RAODirection": b, "RAOPeriodOrFrequency, RAOSurgeAmp": plain(np.c_[column, x])}
                for b, x in zip(plain(hydro.headings), pairs.swapaxes(0, 1), strict=True)
            ],
        },
        "HydrostaticStiffnessz, Rx, Ry": plain((hydro.stiffness / both)[2:5, 2:5], per_metre),
        "FrequencyDependentAddedMassAndDamping": [
            {
                "AMDPeriodOrFrequency": key,
                "AddedMassMatrixX, AddedMassMatrixY": plain(a / both, tonne),
                "DampingX, DampingY": plain(b / both, per_metre),
            }
            for key, a, b in radiation
        ],
        "OtherDampingOrigin": [0, 0, 2 / metre],
        "OtherLinearDamping": [0, 4e3 / per_metre, 0, 0, 0, 0],
    }
    model = {
        "General": {"UnitsSystem": units},
        "VesselTypes": [{"Name": "Hull", **conventions, "Draughts": [draught]}],
    }
    (folder / "hull.yml").write_text(
        yaml.safe_dump(model, default_flow_style=None, sort_keys=False)
    )
    return folder / "hull.yml"


TEXT_FORMATS = [wamit, wamit_listing, nemoh, aqwa, aqwa_listing, orcaflex, veres, table]
