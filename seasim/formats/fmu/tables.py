"""The terms of one vessel as C: `tables.h`, which `sources/motion.h` reads."""

from collections.abc import Iterable

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.fmu.take_offs import TakeOff
from seasim.formats.fmu.terms import Terms
from seasim.waves.record import Record


def tables_of(terms: Terms) -> str:
    parts = [
        "/* One vessel in its sea, written by seasim. motion.h says what each table means. */",
        f"#define DOFS {len(terms.dofs)}\n#define STATES {len(terms.A)}",
        f"static const double LONGEST_STEP = {_number(terms.longest_step)};",
        f"static const double RAMP = {_number(terms.ramp)};",
        _table("char *const", "NAMES", map(c_string, terms.dofs)),
        _table("double", "START", map(_number, terms.start)),
        _table("double", "STEADY", map(_number, terms.steady)),
        _counted("Entry", "A", _entries(terms.A)),
        _counted("Entry", "B", _entries(terms.B)),
        _counted("Drag", "DRAG", _drag_rows(terms)),
        _counted("TakeOff", "TAKE_OFFS", [_take_off_row(each) for each in terms.take_offs]),
        _counted("Entry", "STROKES", _entries(np.array([x.direction for x in terms.take_offs]))),
    ]
    seas = []
    for k, record in enumerate(terms.sea):
        rows = _sea_rows(record)
        parts.append(_table("double", f"SEA_{k}", (", ".join(map(_number, r)) for r in rows)))
        seas.append(f"{{{len(rows)}, {_number(record.spacing or 0.0)}, SEA_{k}}}")
    return "\n\n".join([*parts, _counted("Sea", "SEAS", seas)]) + "\n"


def c_string(text: str) -> str:
    """Octal escapes leave no quote, trigraph or end of a comment, whatever the text holds."""
    plain = (
        chr(b) if bytes([b]).isalnum() or b in b"._- " else f"\\{b:03o}" for b in text.encode()
    )
    return f'"{"".join(plain)}"'


def _drag_rows(terms: Terms) -> list[str]:
    rows, accelerations = [], terms.B[len(terms.dofs) :]
    for drag in terms.drags:
        for i, j in np.argwhere(drag.coefficients).tolist():
            partner, coefficient = int(drag.partners[j]), drag.coefficients[i, j]
            currents = drag.current[j], drag.current[partner] if partner >= 0 else 0.0
            rate = 2 * abs(accelerations[j, i] * coefficient)
            rows.append(_row([i, j, partner, coefficient, *currents, rate]))
    return rows


def _take_off_row(take_off: TakeOff) -> str:
    pto = take_off.element
    limits = pto.force_limit, pto.stroke_limit
    fields = [
        c_string(pto.name),
        *map(_number, (pto.stiffness, pto.damping)),
        *("INFINITY" if limit is None else _number(limit) for limit in limits),
        *map(_number, (pto.end_stop_stiffness or 0.0, pto.end_stop_damping, take_off.per_mass)),
    ]
    return f"{{{', '.join(fields)}}}"


def _sea_rows(record: Record) -> Array:
    if record.spacing is not None:
        return record.coefficients[: record.knots]
    return np.column_stack([record.omega, record.coefficients.real, record.coefficients.imag])


def _entries(matrix: Array) -> list[str]:
    return [_row([i, j, matrix[i, j]]) for i, j in np.argwhere(matrix).tolist()]


def _number(value: float) -> str:
    if not np.isfinite(value):
        raise InputError("A term of the vessel or the sea is not finite. Check the largest values.")
    return str(value) if isinstance(value, int) else repr(float(value))


def _row(values: Iterable[float]) -> str:
    return f"{{{', '.join(map(_number, values))}}}"


def _table(kind: str, name: str, rows: Iterable[str]) -> str:
    body = "".join(f"    {row},\n" for row in rows)
    return f"static const {kind} {name}[] = {{\n{body}}};"


def _counted(kind: str, name: str, rows: list[str]) -> str:
    # C has no empty array.
    return f"#define {name}_COUNT {len(rows)}\n" + _table(kind, name, rows or ["{0}"])
