"""Cuts a two-page exam spread into its pages, after Karadeniz.

The paper fixes the anchors' size and the page's width. Here both are found on the scan, a skew of 0.25 to 10
degrees is straightened, and a page without rules is kept from its anchors to the fold.
"""

import cv2
import numpy as np
from PIL import Image

from rlplugin.core.errors import InputError
from rlplugin.image.canvas import for_reading, to_page
from rlplugin.image.page import Page
from rlplugin.methods.published.exam_sheets.finding import followed_rules
from rlplugin.spreads.anchors import find_anchors

# The scale comes from the anchors, since such scans often misstate their resolution.
_INCHES_BETWEEN_ANCHORS = 8.5
_WORD_GAP_INCHES = 0.15
_SLIGHTEST_TURN = np.radians(0.25)  # Less is not worth resampling the scan for.

Box = tuple[int, int, int, int]


def split_spread(image: Image.Image) -> tuple[Image.Image, Image.Image]:
    """The ruled areas of the left and the right page, upright, in the image's own mode."""
    seen = for_reading(image)
    if seen.size != image.size:
        image = seen
    spread = to_page(seen)
    anchors, side = find_anchors(spread.grey)
    fold = anchors.mean(axis=0).mean(axis=0)
    halves = [_Half(pair, side, fold) for pair in anchors]
    greys = [np.asarray(half.cut(Image.fromarray(spread.grey), smooth=not spread.bilevel)) for half in halves]
    boxes = [_ruled_area(Page(grey, half.dpi), side) for grey, half in zip(greys, halves, strict=True)]
    if not any(boxes):
        raise InputError("no ruled lines between the anchors: split needs the spread upright")
    left, right = (half.cut(image, not spread.bilevel, box) for half, box in zip(halves, boxes, strict=True))
    return left, right


class _Half:
    """One page's part of the scan: beside its anchors, as far as the fold. Boxes are relative to it."""

    def __init__(self, anchors: np.ndarray, side: float, fold: np.ndarray) -> None:
        upper, lower = anchors
        span = float(np.hypot(*(lower - upper)))
        self.dpi = span / _INCHES_BETWEEN_ANCHORS
        self.turned = abs(np.arctan2(*(lower - upper))) >= _SLIGHTEST_TURN
        self.down = (lower - upper) / span if self.turned else np.array([0.0, 1.0])
        self.across = np.array([self.down[1], -self.down[0]])
        to_fold = float((fold - upper) @ self.across)
        first, last = sorted((to_fold, np.copysign(side, to_fold)))
        self.origin = np.rint(upper + first * self.across - (side - 1) / 2 * self.down)
        self.size = round(last - first), round(span + side)

    def cut(self, image: Image.Image, smooth: bool, box: Box | None = None) -> Image.Image:
        left, top, right, bottom = box or (0, 0, *self.size)
        x, y = self.origin + left * self.across + top * self.down
        smooth = smooth and self.turned and image.mode in ("L", "LA", "RGB", "RGBA", "CMYK")
        return image.transform(
            (right - left, bottom - top),
            Image.Transform.AFFINE,
            (self.across[0], self.down[0], x, self.across[1], self.down[1], y),
            Image.Resampling.BICUBIC if smooth else Image.Resampling.NEAREST,
        )


def _ruled_area(page: Page, side: float) -> Box | None:
    """From the top of one anchor to the top of the other, as wide as the rules, with writing left whole."""
    rules = followed_rules(page)
    if not rules:
        return None
    longest = max(len(rule.x) for rule in rules)
    ends = [(rule.x[0], rule.x[-1] + 1) for rule in rules if len(rule.x) > longest / 2]
    left, right = np.median(ends, axis=0).astype(int)
    bottom = round(page.ink.shape[0] - side)

    # Writers overrun a line's end by whole words. Line numbers stand before its start, so no gap is
    # bridged there.
    ink = page.ink.astype(np.uint8)
    gap = np.ones((3, round(_WORD_GAP_INCHES * page.dpi) | 1), np.uint8)
    middle = (left + right) // 2
    ink[:, middle:] = cv2.morphologyEx(ink[:, middle:], cv2.MORPH_CLOSE, gap, borderValue=0)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink)
    first_row = max(0, int(min(rule.y.min() for rule in rules) - _WORD_GAP_INCHES * page.dpi))
    on_rules = labels[first_row : int(max(rule.y.max() for rule in rules)) + 1, left:right]
    x, y, width, height, _ = stats[np.unique(on_rules[on_rules > 0])].T
    return int(x.min()), 0, int((x + width).max()), int((y + height).max(initial=bottom))
