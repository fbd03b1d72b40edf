"""The default method. Geometry finds and verifies the lines; a network tells writing from rule in them.

docs/auto.md follows a page through these modules.
"""

import cv2
import numpy as np

from rlplugin.lines import Line
from rlplugin.methods import Detection, Method, Values
from rlplugin.methods.auto.candidates import Candidate, find_candidates
from rlplugin.methods.auto.erasing import erase
from rlplugin.methods.auto.judging import printed
from rlplugin.methods.auto.sheet import Sheet
from rlplugin.methods.auto.ticks import TALLEST, find_ticks
from rlplugin.methods.auto.view import View
from rlplugin.page import Page


def detect(page: Page, values: Values) -> Detection:
    sheet = Sheet(page)
    found = _clean(sheet)
    if not found and sheet.angle:  # Slanted writing or hatching can outvote a few level lines.
        found = _clean(Sheet(page, level=False))
    return found or Detection((), np.zeros(page.grey.shape, bool))


def _clean(sheet: Sheet) -> Detection | None:
    across = find_candidates(View(sheet, 0))
    horizontal = printed(across)
    remainder, upright = _uprights_after(horizontal, sheet)
    accepted = printed(across + upright) if upright else horizontal
    # Vertical lines can vouch for a horizontal one, or show that it is in another ink than the ruling.
    if set(horizontal) != set(accepted).intersection(across):
        horizontal = [line for line in accepted if line in across]
        remainder, upright = _uprights_after(horizontal, sheet)
        accepted = printed(across + upright)
    vertical = [line for line in accepted if line in upright]
    if not horizontal and not vertical:
        return None
    # A comb is known by its whole row of teeth, so they are looked for before any short upright goes.
    remainder = _erased([line for line in vertical if line.length > TALLEST], sheet, remainder)
    ticks = find_ticks(horizontal, remainder)
    vertical = [line for line in vertical if not any(tick.is_on(line) for tick in ticks)]
    _erased([line for line in vertical if line.length <= TALLEST], sheet, remainder)
    lines = [_on_page(sheet, line.course, line.thickness) for line in horizontal + vertical]
    lines += [_on_page(sheet, tick.points, tick.width) for tick in ticks]
    remainder = sheet.remainder_on_page(remainder)
    return Detection(sorted(lines, key=lambda line: line.points[0][::-1]), remainder < 255, remainder)


def _uprights_after(horizontal: list[Candidate], sheet: Sheet) -> tuple[np.ndarray | None, list[Candidate]]:
    """The network keeps lines that cross its strip, so crossings go only if one direction is erased first."""
    remainder = _erased(horizontal, sheet) if horizontal else None
    return remainder, find_candidates(View(sheet, 1, remainder))


def _erased(lines: list[Candidate], sheet: Sheet, remainder: np.ndarray | None = None) -> np.ndarray:
    remainder = np.full(sheet.tone.shape, 255, np.uint8) if remainder is None else remainder
    for line in lines:
        erase(line, remainder)
    return remainder


def _on_page(sheet: Sheet, points: np.ndarray, thickness: float) -> Line:
    corners = cv2.approxPolyDP(sheet.points_on_page(points).astype(np.float32), 0.4, closed=False)[:, 0]
    return Line(
        tuple((round(x, 2), round(y, 2)) for x, y in corners.tolist()), round(thickness / sheet.zoom, 2)
    )


METHOD = Method("auto", "Traces the lines, and a small network keeps the writing on them", detect)
