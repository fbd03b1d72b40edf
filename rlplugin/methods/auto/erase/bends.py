"""Removes the round ends and corners of boxes, which the map can take for brackets."""

import cv2
import numpy as np

from rlplugin.geometry.runs import spans
from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.erase.progress import Progress
from rlplugin.methods.auto.prepare.normalised_page import PAPER

_BESIDE = np.ones((3, 3), np.uint8)
_WIDEST_BEND = 0.4  # Inches between two lines that a round end joins. The map has no doubt of a larger one.
_PAST_THE_END = 20  # Pixels from a line's end, within which such a bend begins.


def erase_bends(progress: Progress) -> None:
    """Erase ink that runs from one removed line's end to another's, and nowhere else."""
    ends, thicknesses = progress.ends()
    tone, remainder = progress.normalised.tone, progress.remainder
    for end, thickness in zip(ends, thicknesses, strict=True):
        reach = round(thickness) + _PAST_THE_END
        near = _around(end, reach)
        gone = remainder[near] < 128
        ink_level = (PAPER + int(tone[near][gone].min(initial=PAPER))) / 2
        if not gone.any() or not (tone[near][~gone] < ink_level).any():
            continue
        window = _around(end, round(_WIDEST_BEND * progress.normalised.dpi))
        ink, corner = tone[window] < ink_level, np.array([window[1].start, window[0].start])
        left = ink & (remainder[window] >= 128)
        cut = cv2.dilate((ink & ~left).view(np.uint8), _BESIDE).view(bool)
        pieces = cv2.connectedComponents(left.view(np.uint8))[1]
        near = _around(end - corner, reach)
        for label in np.unique(pieces[near][(cut & left)[near]]):
            piece = (pieces == label).view(np.uint8)
            if _is_bend(piece, cut, ends - corner, thickness):
                halo = cv2.dilate(piece, _BESIDE, iterations=2).view(bool) & ~ink
                remainder[window][halo | piece.view(bool)] = 0


def _around(point: np.ndarray, reach: int) -> tuple[slice, slice]:
    columns, rows = (slice(max(0, place - reach), max(0, place + reach + 1)) for place in point.tolist())
    return rows, columns


def _is_bend(piece: np.ndarray, cut: np.ndarray, ends: np.ndarray, thickness: float) -> bool:
    """A plain curve has two sides of about one length. A letter that touches it lengthens one of them."""
    outlines = cv2.findContours(piece, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0]
    if len(outlines) > 1 or piece[[0, -1]].any() or piece[:, [0, -1]].any():
        return False
    points = outlines[0][:, 0].astype(int)
    points = np.roll(points, -int(cut[points[:, 1], points[:, 0]].argmin()), axis=0)
    joints = spans(cut[points[:, 1], points[:, 0]], bridge=2)
    if len(joints) != 2:
        return False
    places = np.array([points[joint].mean(axis=0) for joint in joints])
    distances = np.abs(places[:, None] - ends).max(axis=2)
    first_line, second_line = distances.argmin(axis=1) // 2
    shorter, longer = sorted(
        (joints[1].start - joints[0].stop, len(points) - joints[1].stop + joints[0].start)
    )
    # It bulges no more than a half circle, whose two sides differ by pi times its thickness.
    return bool(
        first_line != second_line
        and distances.min(axis=1).max() <= thickness + _PAST_THE_END
        and longer <= np.pi / 2 * np.hypot(*(places[0] - places[1]))
        and longer - shorter <= np.pi * (thickness + 2)
        and np.count_nonzero(piece) <= thresholds.INK_UPON * (thickness + 1) * len(points) / 2
    )
