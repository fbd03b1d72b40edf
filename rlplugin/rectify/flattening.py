"""Undoes tilt, perspective, curl and folds, by making a page's rows horizontal and its columns vertical."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import cv2
import numpy as np

from rlplugin.rectify import ink, mesh
from rlplugin.rectify.morphology import closed, hull_of
from rlplugin.rectify.slopes import Slopes, fit, local_slopes
from rlplugin.rectify.warp import Warp, interpolated, lattice

_CELL = 8  # Pixels of the working copy between the nodes of a warp.
_MARGIN = 24  # Pixels around the paper, so that its own edges are seen.
_MOST_FORESHORTENING = 0.45  # How much nearer or farther than the middle a corner may be.


class _Pass(NamedTuple):
    """vertical: straightens columns. Next, the arguments of `local_slopes`, and those of `mesh.sag`."""

    vertical: bool
    steepest: float
    length: int
    height: int
    spacing: int
    stiffness: float
    tolerance: float


# Coarse to fine. Short windows follow a fold; long ones then join the words of a row across its gaps.
_PASSES = (
    _Pass(False, 0.6, 40, 24, 32, 0.1, 0.1),
    _Pass(True, 0.4, 96, 24, 48, 2, 0.06),
    _Pass(False, 0.55, 32, 8, 16, 0.04, 0.12),
    _Pass(False, 0.3, 40, 8, 16, 0.06, 0.06),
    _Pass(False, 0.1, 128, 8, 24, 0.2, 0.015),
    _Pass(True, 0.15, 112, 16, 32, 1, 0.03),
)


@dataclass(frozen=True, eq=False)
class _Bend:
    """How far down, or to the right, the page lies of each knot of a mesh."""

    sag: np.ndarray
    spacing: int
    vertical: bool

    def undone(self, points: np.ndarray) -> np.ndarray:
        along = points[..., ::-1] if self.vertical else points
        places = (along / self.spacing).clip(0, np.array(self.sag.shape[::-1]) - 1)
        return points + interpolated(self.sag[..., None], places) * ((1, 0) if self.vertical else (0, 1))


@dataclass(frozen=True, eq=False)
class Shape:
    """A page's shape so far. Its points go through the bends, last first, and then the homography."""

    homography: np.ndarray
    size: tuple[int, int]
    bends: tuple[_Bend, ...] = ()
    sideways: bool = False  # Whether the homography turns the page a quarter anticlockwise.

    def warp(self, zoom: float = 1, margin: int = 0, corner: np.ndarray | int = 0) -> Warp:
        """For the flat page at `zoom` times the working size. corner: where it is to begin."""
        cell = max(2, round(_CELL * zoom))
        columns, rows = (int(np.ceil((side + 2 * margin) * zoom / cell)) for side in self.size)
        points = lattice(columns + 2, rows + 2, cell / zoom) - margin + corner
        for bend in reversed(self.bends):
            points = bend.undone(points)
        return Warp((columns * cell, rows * cell), cv2.perspectiveTransform(points, self.homography))

    def view(self, plane: np.ndarray) -> np.ndarray:
        return self.warp().resample(plane, cv2.INTER_LINEAR, outside=0)


def page_shape(dark: np.ndarray, paper: np.ndarray, height: float) -> Shape:
    """dark: the ink of a working copy, whose letters are `height` pixels high. paper: its mask."""
    outline = hull_of(paper).astype(float) + 0.5
    # The root gives a faint rule nearly the say of black type.
    marks = np.sqrt(np.maximum(dark * np.float32(1 / 255) - np.float32(0.02), 0))
    shape = _framed(_rotation(_tilt(marks)), outline)
    if sideways := ink.lies_across(ink.strokes(shape.view(dark)), height) < 0:
        shape = _framed(shape.homography @ _rotation(np.pi / 2), outline)
    shape = _framed(shape.homography @ _perspective(shape.view(marks)), outline)
    for each in _PASSES:
        shape = replace(shape, bends=(*shape.bends, _bend(shape.view(marks), each)))
    return replace(shape, sideways=sideways)


def _rotation(angle: float) -> np.ndarray:
    return np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]])


def _framed(homography: np.ndarray, outline: np.ndarray) -> Shape:
    """Moved and sized so as to hold the outline."""
    flat = cv2.perspectiveTransform(outline, np.linalg.inv(homography))[:, 0]
    (left, top), (width, height) = flat.min(axis=0) - _MARGIN, np.ptp(flat, axis=0) + 2 * _MARGIN
    return Shape(homography @ np.array([[1, 0, left], [0, 1, top], [0, 0, 1]]), (int(width), int(height)))


def _tilt(marks: np.ndarray) -> float:
    """Radians, within an eighth of a turn: that of most rows, whichever way the page lies."""
    small = ink.shrunk(marks, 0.7)
    across, down = (local_slopes(view, 1.1, 32, 24) for view in (small, cv2.transpose(small)))
    # Four times the angle is the same for rows and columns.
    angles = 4 * np.concatenate([np.arctan(across.slope), -np.arctan(down.slope)])
    return float(np.angle(np.concatenate([across.weight, down.weight]) ** 2 @ np.exp(1j * angles)) / 4)


def _columns(marks: np.ndarray) -> np.ndarray:
    """Transposed, with words filled in, so that margins and rules count, but not the slant of italics."""
    return cv2.transpose(closed(marks, 7))


def _perspective(marks: np.ndarray) -> np.ndarray:
    """The homography whose two vanishing points are those of the rows and of the columns."""
    height, width = marks.shape
    small = ink.shrunk(marks, 0.7)
    rows, rows_meet = _pencil(local_slopes(small, 0.45, 48, 24), small.shape)
    columns, columns_meet = _pencil(local_slopes(_columns(small), 0.45, 64, 24), small.shape[::-1])
    depth = -0.7 * np.array([rows_meet, columns_meet])
    depth /= max(1, np.abs(depth) @ (width / 2, height / 2) / _MOST_FORESHORTENING)
    centring = np.array([[1, 0, width / 2], [0, 1, height / 2], [0, 0, 1]])
    return centring @ np.array([[1, columns, 0], [rows, 1, 0], [*depth, 1]]) @ np.linalg.inv(centring)


def _pencil(slopes: Slopes, shape: tuple[int, ...]) -> np.ndarray:
    """Of lines that meet in a point: the slope of the middle one, and its growth with each pixel down."""
    offset = slopes.y - shape[0] / 2 - slopes.slope * (slopes.x - shape[1] / 2)
    return fit(
        np.column_stack([np.ones_like(offset), offset]), slopes, np.array([0.3, 0.03 * shape[0] ** 2]), 0.03
    )


def _bend(marks: np.ndarray, how: _Pass) -> _Bend:
    view = _columns(marks) if how.vertical else marks
    seen, reach = local_slopes(view, how.steepest, how.length, how.height), how.spacing / 2
    ties = mesh.Ties(seen.x - reach, seen.x + reach, seen.y, seen.slope * how.spacing, seen.weight)
    sag = mesh.sag(ties, view.shape, how.spacing, how.stiffness, how.tolerance * how.spacing)
    return _Bend(sag, how.spacing, how.vertical)
