"""Tells a tall bracket or brace from an upright line. From its middle, no network sees its ends."""

import cv2
import numpy as np

from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.prepare.sheet import PAPER

A_BRACKET = "both its ends turn to one side, as a bracket's do"


def is_bracket(tone: np.ndarray, path: np.ndarray, dpi: float) -> bool:
    """path: (x, y) points along any part of it, in the view that `tone` is."""
    shortest, longest = (round(inches * dpi) for inches in thresholds.BRACKETS_FOOT)
    shape = _ink_joined_to(tone, path, longest, round(thresholds.LONG * dpi))
    if shape.shape[1] < max(3 * shortest, thresholds.EXPLAINED * np.ptp(path[:, 0])):
        return False  # Only a piece of a broken line, perhaps from one letter to another
    # For each side, how far its ink stays from the strip's edge.
    margins = np.array([shape.argmax(axis=0), shape[::-1].argmax(axis=0)])
    third, turned = shape.shape[1] // 3, []
    for from_end in (margins, margins[:, ::-1]):
        foot = from_end[:, : 3 * shortest].min(axis=1)
        turned.append((foot > 0) & (np.median(from_end[:, :third], axis=1) - foot > shortest))
    return bool(turned[0].sum() == 1 and (turned[0] == turned[1]).all())


def _ink_joined_to(tone: np.ndarray, path: np.ndarray, reach: int, beyond: int) -> np.ndarray:
    """From its first column to its last, in a strip that goes straight on past the path's ends."""
    columns = np.arange(max(0, int(path[0, 0]) - beyond), min(tone.shape[1], int(path[-1, 0]) + beyond))
    slope, offset = np.polyfit(path[:, 0], path[:, 1], 1)
    rows = (slope * columns + offset).round().astype(int) + np.arange(-reach, reach + 1)[:, None]
    strip = tone[rows.clip(0, len(tone) - 1), columns]
    on_path = reach, (path[:, 0].astype(int) - columns[0]).clip(0, len(columns) - 1)
    ink = strip < (PAPER + np.median(strip[on_path])) / 2
    count, pieces = cv2.connectedComponents(ink.view(np.uint8))
    own = ink & (pieces == np.bincount(pieces[on_path], ink[on_path], count).argmax())
    return own[:, own.any(axis=0)]
