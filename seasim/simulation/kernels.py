"""The engines' compiled time loops, and the forces inside them.

They share one file because numba's cache does not notice a change to a function in another.
"""

import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import carray, njit, types
from numba.core import cgutils
from numba.extending import intrinsic

from seasim.arrays import Array
from seasim.simulation import sections

# Sums may be reordered, so that they vectorise. NaN and infinity must still propagate.
_OPTIONS: dict[str, Any] = {
    "cache": True,
    "nogil": True,
    "fastmath": {"reassoc", "contract", "nsz"},
    "error_model": "numpy",
}
_compiled, _inlined = njit(**_OPTIONS), njit(inline="always", **_OPTIONS)

# Why a loop stopped.
RAN, TOO_FAST, BEYOND_REACH, FUNCTION_FAILED, BAD_FORCE = range(5)
RUNAWAY = 1e5  # m/s or rad/s
WIDTH = 32  # columns of a matrix that are summed at once


@intrinsic
def _pointer(context: Any, array: Any, offset: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        return builder.gep(data, [arguments[1]])

    return types.CPointer(array.dtype)(array, types.int64), generate


@intrinsic
def _call(context: Any, address: Any, time: Any, n: Any, a: Any, b: Any, c: Any) -> Any:
    """Call a C function by its address, so that a cached kernel can call a user's function."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(ir.IntType(64), [argument.type for argument in arguments[1:]])
        return builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), arguments[1:])

    return types.int64(types.int64, types.float64, types.int64, a, b, c), generate


@_inlined
def _section(buffer: Array, layout: Array, key: int) -> Array:
    """A view that needs no reference counting, which would cost more than a step's arithmetic."""
    return carray(_pointer(buffer, layout[key, 0]), (layout[key, 1], layout[key, 2]))


@_inlined
def _unowned(array: Array) -> Array:
    return carray(_pointer(array, 0), array.shape)


@intrinsic
def _add_columns(context: Any, matrix: Any, stride: Any, rows: Any, vector: Any, out: Any) -> Any:
    """out[:WIDTH] += matrix[:rows, :WIDTH]ᵀ·vector, with the sums held in vector registers.

    Left to itself, the compiler stores and reloads them for each row, which is far slower.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        matrix, stride, rows, vector, out = arguments
        wide = ir.VectorType(ir.DoubleType(), WIDTH)
        first, everywhere = ir.IntType(32)(0), ir.VectorType(ir.IntType(32), WIDTH)(None)
        out = builder.bitcast(out, wide.as_pointer())
        total = cgutils.alloca_once_value(builder, builder.load(out, align=8))
        with cgutils.for_range(builder, rows) as loop:
            row = builder.gep(matrix, [builder.mul(loop.index, stride)])
            row = builder.load(builder.bitcast(row, wide.as_pointer()), align=8)
            factor = builder.load(builder.gep(vector, [loop.index]))
            factor = builder.insert_element(wide(None), factor, first)
            product = builder.fmul(
                row, builder.shuffle_vector(factor, factor, everywhere), flags=["contract"]
            )
            builder.store(builder.fadd(builder.load(total), product, flags=["contract"]), total)
        builder.store(builder.load(total), out, align=8)

    return types.void(matrix, types.int64, types.int64, vector, out), generate


@_inlined
def _add_product(transposed: Array, vector: Array, out: Array) -> None:
    """out += transposedᵀ·vector. The columns must be a multiple of WIDTH."""
    rows, columns = transposed.shape
    for j in range(0, columns, WIDTH):
        _add_columns(_pointer(transposed, j), columns, rows, _pointer(vector, 0), _pointer(out, j))


@_inlined
def _dot(a: Array, b: Array) -> float:
    total = 0.0
    for k in range(a.size):
        total += a[k] * b[k]
    return total


@_inlined
def _cubic_weights(u: float) -> tuple[float, float, float, float]:
    """Catmull-Rom's, for the points at −1, 0, 1 and 2."""
    v = 1 - u
    return -u * v * v / 2, 1 + u * u * (1.5 * u - 2.5), 1 + v * v * (1.5 * v - 2.5), -u * u * v / 2


@_compiled
def _line(line: Array, table: Array, q: Array) -> tuple[float, ...]:
    """The force at a fairlead and its arm. `line` is a row of `Mooring.rows`."""
    x, y, z = line[6], line[7], line[8]
    roll, pitch, yaw = q[int(line[3])], q[int(line[4])], q[int(line[5])]
    y, z = y * math.cos(roll) - z * math.sin(roll), y * math.sin(roll) + z * math.cos(roll)
    x, z = x * math.cos(pitch) + z * math.sin(pitch), z * math.cos(pitch) - x * math.sin(pitch)
    x, y = x * math.cos(yaw) - y * math.sin(yaw), x * math.sin(yaw) + y * math.cos(yaw)
    east, north = line[9] + q[int(line[0])] + x, line[10] + q[int(line[1])] + y
    span = math.sqrt(east * east + north * north) + 1e-300
    u, w = (span - line[12]) / line[13], (line[11] + q[int(line[2])] + z - line[15]) / line[16]
    if not (1 <= u < line[14] - 2 and 1 <= w < line[17] - 2):
        return math.nan, math.nan, math.nan, x, y, z
    along, up = _cubic_weights(u - int(u)), _cubic_weights(w - int(w))
    horizontal = vertical = 0.0
    for i in range(4):
        first = int(line[18]) + (int(u) + i - 1) * int(line[17]) + int(w) - 1
        for j in range(4):
            horizontal += along[i] * up[j] * table[first + j, 0]
            vertical += along[i] * up[j] * table[first + j, 1]
    return -horizontal * east / span, -horizontal * north / span, -vertical, x, y, z


@_inlined
def _forces(buffer: Array, layout: Array, time: float, q: Array, v: Array, total: Array) -> int:
    """Every force that depends on the motion, less what the linear system already holds."""
    n, status = q.size, RAN
    for i in range(n):
        total[i] = 0.0
    steady, drag = (
        _section(buffer, layout, sections.STEADY),
        _section(buffer, layout, sections.DRAG),
    )
    for k in range(len(steady)):
        for i in range(n):
            total[i] += steady[k, i]
    for k in range(len(drag)):
        relative = v[int(drag[k, 0])] - drag[k, 1]
        for i in range(n):
            total[i] -= drag[k, 2 + i] * (relative * abs(relative))
    take_offs = _section(buffer, layout, sections.TAKE_OFFS)
    for k in range(len(take_offs)):
        row = take_offs[k]
        stroke, rate = _dot(q, row[6:]), _dot(v, row[6:])
        resisting = min(max(row[0] * stroke + row[1] * rate, -row[2]), row[2])
        if abs(stroke) > row[3]:
            side = math.copysign(1.0, stroke)
            resisting += side * max(row[4] * (abs(stroke) - row[3]) + row[5] * side * rate, 0.0)
        for i in range(n):
            total[i] -= resisting * row[6 + i]
    lines = _section(buffer, layout, sections.LINES)
    for k in range(len(lines)):
        fx, fy, fz, x, y, z = _line(lines[k], _section(buffer, layout, sections.LINE_TABLE), q)
        for i, part in enumerate((fx, fy, fz, y * fz - z * fy, z * fx - x * fz, x * fy - y * fx)):
            total[int(lines[k, i])] += part
        if math.isnan(fx):
            status = BEYOND_REACH
    callbacks = _section(buffer, layout, sections.CALLBACKS)
    for k in range(len(callbacks)):
        if (
            _call(int(callbacks[k, 0]), time, n, _pointer(q, 0), _pointer(v, 0), _pointer(total, 0))
            != 1
        ):
            status = FUNCTION_FAILED
    linear = _section(buffer, layout, sections.LINEAR)
    for i in range(len(linear)):
        total[i] += _dot(q, linear[i]) + _dot(v, linear[i, n:])
    return status


@_compiled
def evaluate_forces(
    buffer: Array, layout: Array, time: Array, q: Array, v: Array, out: Array
) -> None:
    for k in range(len(out)):
        _forces(buffer, layout, time[k], q[k], v[k], out[k])


@_compiled
def line_tensions(buffer: Array, layout: Array, q: Array, out: Array) -> None:
    lines, table = (
        _section(buffer, layout, sections.LINES),
        _section(buffer, layout, sections.LINE_TABLE),
    )
    for line in range(len(lines)):
        for k in range(len(q)):
            fx, fy, fz, _, _, _ = _line(lines[line], table, q[k])
            out[line, k] = math.sqrt(fx * fx + fy * fy + fz * fz)


@_inlined
def _runaway(v: Array) -> int:
    status = RAN
    for i in range(v.size):
        if not abs(v[i]) < RUNAWAY:
            status = TOO_FAST
    return status


@_compiled
def step(buffer: Array, layout: Array, held: Array) -> int:
    """One exact step of ẋ = Ax + Bf, with f linear over it and `held` (n,) added.

    The forces that depend on the motion are predicted as unchanged, and corrected once. STATE
    is the step count, the first step in FORCING, the substep's length and their count.
    """
    n = held.size
    clock, work = (
        _section(buffer, layout, sections.STATE)[0],
        _section(buffer, layout, sections.WORK),
    )
    maps, forcing = (
        _section(buffer, layout, sections.STEP),
        _section(buffer, layout, sections.FORCING),
    )
    known, x, own, trial = work[0], work[1], work[2], work[3]
    size = len(maps) - 2 * n
    q, v = x[:n], x[n : 2 * n]
    for i in range(n):
        if not math.isfinite(held[i]):
            return BAD_FORCE
    for _ in range(int(clock[3])):
        row, time = int(clock[0] - clock[1]), (clock[0] + 1) * clock[2]
        for i in range(size):
            known[i], x[i] = x[i], 0.0
        for i in range(n):
            known[size + i] = forcing[row, i] + own[i] + held[i]
            known[size + n + i] = forcing[row + 1, i] + own[i] + held[i]
        _add_product(maps, known, x)
        clock[0] += 1
        status = RAN
        if layout[sections.CORRECTION, 1]:
            status = _forces(buffer, layout, time, q, v, trial)
            if status == RAN:
                for i in range(n):
                    trial[i] -= own[i]
                _add_product(_section(buffer, layout, sections.CORRECTION), trial, x)
                status = _forces(buffer, layout, time, q, v, own)
        status = _runaway(v) or status
        if status != RAN:
            return status
    return RAN


@intrinsic
def _pointer_to(context: Any, address: Any, example: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(signature.return_type))

    return types.CPointer(types.unliteral(example))(types.int64, example), generate


@njit(cache=True)
def step_at(buffer: int, layout: int, held: int) -> int:
    """`step` on the arrays at these addresses. Unpacking three arrays would double its cost."""
    table = carray(_pointer_to(layout, 0), (sections.COUNT, 3))
    force = carray(_pointer_to(held, 0.0), (table[sections.FORCING, 2],))
    return step(carray(_pointer_to(buffer, 0.0), (1,)), table, force)


@_compiled
def run_steps(buffer: Array, layout: Array, every: int, out: Array) -> int:
    """Fill each row of `out` (position, velocity, memory force) after `every` more steps."""
    memory, n = _section(buffer, layout, sections.MEMORY), layout[sections.FORCING, 2]
    x, held = _section(buffer, layout, sections.WORK)[1], np.zeros(n)
    for k in range(out.shape[1]):
        for _ in range(every):
            status = step(_unowned(buffer), _unowned(layout), _unowned(held))
            if status != RAN:
                return status
        for i in range(n):
            out[0, k, i], out[1, k, i] = x[i], x[n + i]
        for i in range(n if len(out) > 2 else 0):
            out[2, k, i] = _dot(memory[i], x)
    return RAN


@_compiled
def advance_blocks(
    maps: Array, state: Array, force: Array, dofs: Array, steps: int, every: int, out: Array
) -> None:
    """Advance `state` over each interval of `force`, and write the columns `dofs` of the motion.

    Of each `every` blocks, the first gives `steps` rows of `out` (position, velocity).
    """
    states, m = state.size, dofs.size
    known, found = np.zeros(maps.shape[0]), np.empty(maps.shape[1])
    known[:states] = state
    row, n, position, velocity = 0, out.shape[2], out[0].ravel(), out[1].ravel()
    for block in range(len(force) - 3):
        for tap in range(4 if force.shape[1] else 0):
            for j in range(m):
                known[states + tap * m + j] = force[block + tap, dofs[j]]
        found[:] = 0.0
        _add_product(maps, known, found)
        for i in range(states):
            known[i] = found[i]
        if every == 1 or block % every == 0:
            # Unsigned indices spare a test for negative ones on every store.
            for j in range(m):
                source, target = np.uint64(states + j), np.uint64(row * n + dofs[j])
                for _ in range(steps):
                    position[target], velocity[target] = found[source], found[source + np.uint64(m)]
                    source, target = source + np.uint64(2 * m), target + np.uint64(n)
            row += steps
    state[:] = known[:states]


@_compiled
def run_convolution(
    buffer: Array,
    layout: Array,
    taps: Array,
    entries: Array,
    matrices: Array,
    history: Array,
    every: int,
    out: Array,
) -> int:
    """As `run_steps`, by Newmark's average acceleration.

    `taps` (entries, length) holds each entry's weighted kernel, oldest lag first, and `entries`
    (2, entries) its row and column. `matrices` are the inverse effective mass, the damping, the
    stiffness and the present velocity's tap. `history` (n, 2·length) holds a ring twice over.
    """
    clock, work = (
        _section(buffer, layout, sections.STATE)[0],
        _section(buffer, layout, sections.WORK),
    )
    forcing, taps, history = (
        _section(buffer, layout, sections.FORCING),
        _unowned(taps),
        _unowned(history),
    )
    per_mass, damping, stiffness, present = matrices[0], matrices[1], matrices[2], matrices[3]
    q, v, acceleration, own, memory, load = work[0], work[1], work[2], work[3], work[4], work[5]
    n, length, dt = q.size, taps.shape[1], clock[2]
    for k in range(out.shape[1]):
        for _ in range(every * int(clock[3])):
            oldest = int(clock[0]) % length
            clock[0] += 1
            for i in range(n):
                q[i] += dt * v[i] + dt * dt / 4 * acceleration[i]
                v[i] += dt / 2 * acceleration[i]
                memory[i] = 0.0
            for e in range(len(taps)):
                memory[entries[0, e]] += _dot(
                    taps[e], history[entries[1, e], oldest : oldest + length]
                )
            for i in range(n):
                load[i] = forcing[int(clock[0] - clock[1]), i] - memory[i]
                load[i] -= _dot(damping[i], v) + _dot(stiffness[i], q)
                acceleration[i] = 0.0
            status = RAN
            # With forces that depend on the motion, the second pass corrects the first.
            for _ in range(2 if layout[sections.CORRECTION, 1] else 1):
                for i in range(n):
                    change = _dot(per_mass[i], load) + _dot(per_mass[i], own) - acceleration[i]
                    acceleration[i] += change
                    v[i] += dt / 2 * change
                    q[i] += dt * dt / 4 * change
                if layout[sections.CORRECTION, 1]:
                    status = _forces(buffer, layout, clock[0] * dt, q, v, own)
                    if status != RAN:
                        break
            status = _runaway(v) or status
            if status != RAN:
                return status
            for i in range(n):
                history[i, oldest] = history[i, oldest + length] = v[i]
        for i in range(n):
            out[0, k, i], out[1, k, i] = q[i], v[i]
        if len(out) > 2:
            for i in range(n):
                out[2, k, i] = memory[i] + _dot(present[i], v)
    return RAN
