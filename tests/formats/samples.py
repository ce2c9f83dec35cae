"""Small files in each solver's own conventions, written from the formats' definitions."""

from dataclasses import replace

import numpy as np
from scipy.io import savemat

from tests.support import example, write_wamit


def hull():
    """A few samples of the ship, which has every coupling of a symmetric hull."""
    ship = example("ship")
    arrays = {name: getattr(ship, name)[2::18] for name in ("omega", "added_mass", "damping")}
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


TEXT_FORMATS = [wamit, nemoh, aqwa, veres, table]
