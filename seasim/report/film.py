"""A stretch of a run as an animated GIF: the bodies, their lines and the sea's surface."""

import io
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PIL import Image, ImageDraw
from scipy.ndimage import map_coordinates

from seasim.arrays import Array
from seasim.hydro.frames import turn_about
from seasim.report.scene import Shape, lines_at, rams_at
from seasim.simulation import Vessel

_SKY, _LINE, _INK = (250, 252, 254), (27, 42, 56), (85, 101, 111)
_SEA, _CLEAR = np.array([96, 165, 215]), 150  # of 255, how much it hides
_PAINTS = dict.fromkeys(
    ("to the hub", "to the fairleads", "body", "to the joints"), np.array([205, 212, 218])
)
_RAM = 198, 40, 40
_PAINT = np.array([240, 160, 50])
_FINER, _COLOURS = 2, 48  # drawn so much larger, to smooth the edges
_FRAME_TIME = 80  # ms
_ASPECT, _ROOM = 0.6, 1.9
CELLS = 36  # of the surface, along each side
# Rows: to the right, up, and towards the viewer, who stands off the starboard bow.
_CAMERA = (turn_about(2, np.radians(-58)) @ turn_about(1, np.radians(-20))).T[[1, 2, 0]]
_LIGHT = np.array([0.35, -0.6, 0.72])


@dataclass(frozen=True, eq=False)
class Stage:
    """A square of sea that reaches `half` m from `centre` (3,), seen at `scale` widths a metre."""

    centre: Array
    half: float
    scale: float

    @classmethod
    def around(cls, shapes: list[Shape], positions: Array) -> "Stage":
        some = positions[:: max(len(positions) // 12, 1)]
        points = np.vstack([s.corners(x).reshape(-1, 3) for s in shapes for x in some])
        low, high = points.min(axis=0), points.max(axis=0)
        low[2], high[2] = min(low[2], 0), max(high[2], 0)
        half = max(_ROOM * (high - low)[:2].max(), 0.9 * (high - low)[2]) / 2
        tall = 1.25 * max((high - low)[2] + 0.5 * (high - low)[:2].max(), half)
        return cls((low + high) / 2, half, min(0.36 / half, _ASPECT / tall))

    @property
    def grid(self) -> Array:
        """(CELLS + 1, CELLS + 1, 2) m."""
        steps = np.linspace(-self.half, self.half, CELLS + 1)
        return self.centre[:2] + np.stack(np.meshgrid(steps, steps, indexing="ij"), axis=-1)

    def above(self, surface: Array, points: Array) -> Array:
        """The height of `points` (..., 3) over a `surface` on the `grid`."""
        cells = ((points[..., :2] - self.centre[:2]) / self.half + 1) * CELLS / 2
        level = map_coordinates(surface, np.moveaxis(cells, -1, 0), order=1, mode="nearest")
        return points[..., 2] - level

    def pixels(self, points: Array, width: int) -> Array:
        seen = (points - self.centre) @ _CAMERA[:2].T * self.scale
        return width * (seen * [1, -1] + [0.5, _ASPECT / 2])


def render_film(
    vessel: Vessel,
    shapes: list[Shape],
    stage: Stage,
    time: Array,
    positions: Array,
    surfaces: Array,
    width: int,
) -> bytes:
    """A frame of `width` pixels for each of `time` (nt,), with its position and its surface."""
    longest = stage.half / 5
    shapes = [replace(shape, mesh=shape.mesh.refined(longest, 3000)) for shape in shapes]
    frames = [
        _frame(vessel, shapes, stage, *moment, width)
        for moment in zip(time, positions, surfaces, strict=True)
    ]
    # One palette for all, or still parts would flicker.
    sample = Image.fromarray(np.vstack(frames[:: max(len(frames) // 6, 1)]))
    palette = sample.quantize(_COLOURS, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    buffer = io.BytesIO()
    first.save(buffer, "GIF", save_all=True, append_images=rest, duration=_FRAME_TIME, loop=0)
    return buffer.getvalue()


def _frame(
    vessel: Vessel,
    shapes: list[Shape],
    stage: Stage,
    time: float,
    position: Array,
    surface: Array,
    width: int,
) -> Any:
    """From the back: what is under water, the surface, and what is above it."""
    large = _FINER * width
    image = Image.new("RGB", (large, round(_ASPECT * large)), _SKY)
    pen = ImageDraw.Draw(image, "RGBA")
    faces = _faces(shapes, position)
    for _, line in lines_at(vessel, position, time):
        # Further out, a line that runs away from the viewer would seem to rise from the water.
        near = line[np.abs(line - stage.centre)[:, :2].max(axis=1) < stage.half]
        pen.line(stage.pixels(near, large).ravel().tolist(), _LINE, _FINER)
    heights = stage.above(surface, faces[0])
    for side in -1, 1:
        for corners, colour, own in zip(*faces, side * heights, strict=True):
            if own.max() > 0:
                part = corners if own.min() >= 0 else np.array([*_cut(corners, own)])
                pen.polygon(stage.pixels(part, large).ravel().tolist(), tuple(colour))
        if side < 0:
            layer = _sea(stage, surface, image.size)
            image.paste(layer, mask=layer)
    for ends in rams_at(vessel, position):
        pen.line(stage.pixels(ends, large).ravel().tolist(), _RAM, 3 * _FINER)
    image = image.reduce(_FINER)
    ImageDraw.Draw(image).text((10, 8), f"{time:.1f} s", _INK, font_size=max(width // 42, 9))
    return image


def _faces(shapes: list[Shape], position: Array) -> tuple[Array, list[list[int]]]:
    """The triangles that face the viewer, from the furthest, and their colours."""
    corners = np.vstack([shape.corners(position) for shape in shapes])
    paints = [_PAINTS.get(shape.kind, _PAINT) for shape in shapes]
    colours = np.repeat(paints, [len(shape.mesh.triangles) for shape in shapes], axis=0)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    order = np.argsort(corners.mean(axis=1) @ _CAMERA[2])
    order = order[normals[order] @ _CAMERA[2] > 0]
    shades = 0.7 + 0.3 * normals[order] @ _LIGHT
    return corners[order], (colours[order] * shades[:, None]).astype(int).tolist()


def _cut(corners: Array, heights: Array) -> Iterator[Array]:
    """The part of a triangle in which the `heights` are above zero."""
    for a, b in (0, 1), (1, 2), (2, 0):
        if heights[a] > 0:
            yield corners[a]
        if (heights[a] > 0) != (heights[b] > 0):
            yield corners[a] + (corners[b] - corners[a]) * heights[a] / (heights[a] - heights[b])


def _sea(stage: Stage, surface: Array, size: tuple[int, int]) -> Any:
    """Lighter on the crests and on the slopes that face the light."""
    layer = Image.new("RGBA", size)
    pen = ImageDraw.Draw(layer)
    pixels = stage.pixels(np.dstack([stage.grid, surface]), size[0])
    slope = np.tensordot(-_LIGHT[:2], np.gradient(surface, 2 * stage.half / CELLS), 1)
    shade = np.clip(2.5 * slope + 3 * surface / stage.half, -0.5, 0.5)
    colours = np.clip(_SEA + 130 * np.round(20 * shade)[..., None] / 20, 0, 255).astype(int)
    for j in reversed(range(CELLS)):
        for i in range(CELLS):
            cell = pixels[[i, i + 1, i + 1, i], [j, j, j + 1, j + 1]]
            pen.polygon(cell.ravel().tolist(), (*colours[i, j].tolist(), _CLEAR))
    return layer
