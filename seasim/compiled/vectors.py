"""Vectors in space as three values, and symmetric matrices as six. Values are floats or lanes."""

from typing import Any

from seasim.compiled.jit import inlined

Vector = tuple[Any, Any, Any]
Symmetric = tuple[Any, Any, Any, Any, Any, Any]  # xx, yy, zz, xy, xz, yz


@inlined
def plus(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@inlined
def minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inlined
def scaled(size: Any, a: Vector) -> Vector:
    return size * a[0], size * a[1], size * a[2]


@inlined
def moved(a: Vector, size: Any, b: Vector) -> Vector:
    """a + size·b."""
    return a[0] + size * b[0], a[1] + size * b[1], a[2] + size * b[2]


@inlined
def inner(a: Vector, b: Vector) -> Any:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inlined
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inlined
def times(matrix: Symmetric, a: Vector) -> Vector:
    xx, yy, zz, xy, xz, yz = matrix
    return inner((xx, xy, xz), a), inner((xy, yy, yz), a), inner((xz, yz, zz), a)


@inlined
def with_outer(matrix: Symmetric, a: Vector, b: Vector) -> Symmetric:
    """matrix + a·bᵀ, for an `a` and `b` whose products, over all such calls, are symmetric."""
    xx, yy, zz, xy, xz, yz = matrix
    x, y, z = a
    return xx + x * b[0], yy + y * b[1], zz + z * b[2], xy + x * b[1], xz + x * b[2], yz + y * b[2]


@inlined
def inverted(matrix: Symmetric) -> Symmetric:
    xx, yy, zz, xy, xz, yz = matrix
    x, y, z = yy * zz - yz * yz, xz * yz - xy * zz, xy * yz - xz * yy
    size = 1.0 / (xx * x + xy * y + xz * z)
    rest = scaled(size, (xx * zz - xz * xz, xx * yy - xy * xy, xy * xz - xx * yz))
    return size * x, rest[0], rest[1], size * y, size * z, rest[2]
