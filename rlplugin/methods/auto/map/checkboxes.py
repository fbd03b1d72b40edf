"""The checkboxes that a map shows. Small ones are a few of its pixels, and get a second, enlarged look."""

import cv2
import numpy as np

from rlplugin.geometry.areas import Area, SeenCheckbox
from rlplugin.methods.auto.map.page_map import COARSE, SHRINK, PageMap, draw_enlarged_map
from rlplugin.methods.auto.prepare.normalised_page import PAPER

CORE = 0.7  # The share of a checkbox's width and height that the map marks, so that neighbours stay apart.
# Probabilities. A letter that passes for a checkbox is lost to the text, so one must be sure.
_POSSIBLE, _SURE, _BEYOND_DOUBT = 0.05, 0.9, 0.985
_PROOF = 0.95  # One on the page must reach this.
_SURE_STATE = 0.15  # With more doubt of its state, it is looked at again.
_EDGE = 0.4  # Of a checkbox's highest probability: where it ends.
_INK = 0.65  # Of the paper's tone.
_OUTLINE = 0.8  # Likewise, which the worn part of an outline reaches.
_ENCLOSED = 0.05  # The share of a checkbox that its mark leaves blank.
_SMALLEST = 6  # Coarse pixels
_MOST_LOOKS = 40  # On one page, for the likeliest.
_LONGEST = 1.8  # Its width over its height, or the reverse.
# In pixels.
_LOOK = 176  # The side of the square that a second look takes in.
_ROW = 96  # The height of a look along a row.
_GUTTER = 16  # Of paper between two looks, which are taken side by side.
_ABREAST = 800
_SMALL = 28  # The first look may have missed others of this size in the same row.
# In sides of a checkbox.
_APART = 0.2  # The paper beside it. Letters stand closer.
_OVERSHOT = 1.3  # Ink that is wider is a mark's, which may come close to the label, or else a word's.


def possible_checkboxes(page_map: PageMap, ruled: bool = False) -> list[SeenCheckbox]:
    """The likeliest first. On ruled paper all need a second look, since a letter and a rule make a box."""
    seen = sorted(_shown(page_map, _POSSIBLE), key=lambda each: -each.probability)
    return [each._replace(probability=min(each.probability, _SURE)) for each in seen] if ruled else seen


def sure_checkboxes(seen: list[SeenCheckbox], tone: np.ndarray) -> list[SeenCheckbox]:
    """Those that a second look bears out, and small ones in their rows. From top to bottom."""
    found = [each for each in seen if each.probability >= _BEYOND_DOUBT and not _is_small(each)]
    doubted = [each for each in seen if each not in found and not _is_among(each, found)][:_MOST_LOOKS]
    corners = [(x - _LOOK // 2, y - _LOOK // 2) for x, y in map(_middle, doubted)]
    rows: list[int] = []
    for first, seconds in zip(doubted, _enlarged(tone, corners, _LOOK, _LOOK), strict=True):
        for own in [each for each in seconds if _is_among(each, [first]) and not _is_among(each, found)][:1]:
            found.append(own)
            y = _middle(own)[1]
            rows += [y] if _is_small(own) and all(abs(y - row) > _SMALL for row in rows) else []
    along = _enlarged(tone, [(0, row - _ROW // 2) for row in rows], tone.shape[1] // 2 * 2, _ROW)
    for row, seconds in zip(rows, along, strict=True):
        found += [
            each for each in seconds if abs(_middle(each)[1] - row) < _SMALL and not _is_among(each, found)
        ]
    # Prose has a letter like a box on every few pages, and square bullets. A form has a box that is neither.
    if not any(each.probability >= _PROOF and _encloses_paper(each, tone) for each in found):
        return []
    return sorted(found, key=lambda each: each.area[1::-1])


def _enlarged(
    tone: np.ndarray, corners: list[tuple[int, int]], width: int, height: int
) -> list[list[SeenCheckbox]]:
    """The sure ones in each of these parts of the page."""
    if not corners:
        return []
    pitch, abreast = np.array([width, height]) + _GUTTER, max(1, _ABREAST // width)
    places = pitch * [divmod(number, abreast)[::-1] for number in range(len(corners))]
    montage = np.full((places.max(axis=0) + pitch)[::-1], PAPER, np.uint8)
    for (left, top), (x, y) in zip(corners, places, strict=True):
        part = tone[Area(left, top, left + width, top + height).window]
        montage[y + max(0, -top) :, x + max(0, -left) :][: len(part), : part.shape[1]] = part
    found: list[list[SeenCheckbox]] = [[] for _ in corners]
    for seen in _shown(draw_enlarged_map(montage), _SURE):
        column, row = np.floor_divide(_middle(seen), SHRINK * pitch)
        if seen.probability >= _SURE and (number := row * abreast + column) < len(corners):
            edges = (np.add(seen.area, 0.5) / SHRINK - 0.5) + np.tile(corners[number] - places[number], 2)
            own = seen._replace(area=Area(*np.rint(edges).astype(int).tolist()))
            found[number] += [] if _is_in_a_word(own, tone) else [own]
    return found


def _shown(page_map: PageMap, least: float) -> list[SeenCheckbox]:
    """All that reach this probability somewhere."""
    plane, found = page_map.checkbox, []
    if plane.max(initial=0) < 255 * least:
        return []
    mask = (plane > 255 * least / 2) & (plane >= _EDGE * cv2.dilate(plane, np.ones((5, 5), np.uint8)))
    for outline in cv2.findContours(mask.view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(outline)
        window = np.s_[top : top + height, left : left + width]
        weights = plane[window] / 255
        if weights.size < _SMALLEST or weights.max() < least:
            continue
        (x, wide), (y, tall) = (_extent(weights.max(axis=axis)) for axis in (0, 1))
        middle, half = COARSE * np.array([left + x, top + y]), COARSE * np.array([wide, tall]) / CORE / 2
        area = Area(*np.rint([*(middle - half), *(middle + half)]).astype(int).tolist())
        checked = np.average(page_map.checked[window], weights=weights) / 255
        probability = np.sort(weights, axis=None)[-_SMALLEST // 2 :].mean()
        if _SURE_STATE < checked < 1 - _SURE_STATE:
            probability = min(probability, _SURE)
        squarish = 1 / _LONGEST < wide / tall < _LONGEST
        found.append(
            SeenCheckbox(area, bool(checked > 0.5), float(probability if squarish else probability / 2))
        )
    return found


def _extent(probabilities: np.ndarray) -> tuple[float, float]:
    """The middle and the length, to less than a pixel."""
    shares = probabilities / probabilities.max()
    return float(np.average(np.arange(len(shares)) + 0.5, weights=shares)), float(shares.sum())


def _is_in_a_word(checkbox: SeenCheckbox, tone: np.ndarray) -> bool:
    """As a D, an O or a square character is, with the next letter close by."""
    area = checkbox.area
    side = area.bottom - area.top
    rows, columns = area.grown(side)._replace(top=area.top, bottom=area.bottom).window
    sizes = cv2.connectedComponentsWithStats((tone[rows, columns] < _INK * PAPER).view(np.uint8))[2][1:]
    sizes = sizes[sizes[:, cv2.CC_STAT_HEIGHT] > side / 2]
    starts = columns.start + sizes[:, cv2.CC_STAT_LEFT]
    stops = starts + sizes[:, cv2.CC_STAT_WIDTH]
    own = (starts < area.right - side / 8) & (stops > area.left + side / 8)
    if not own.any():
        return False
    if stops[own].max() - starts[own].min() > _OVERSHOT * (area.right - area.left):
        return not checkbox.checked
    gaps = np.maximum(starts - stops[own].max(), starts[own].min() - stops)[~own]
    return bool((gaps < _APART * side).any())


def _encloses_paper(checkbox: SeenCheckbox, tone: np.ndarray) -> bool:
    """As a C, two dashes or a solid bullet does not."""
    side = checkbox.area.bottom - checkbox.area.top
    ink = np.pad(tone[checkbox.area.grown(side / 4).window] < _OUTLINE * PAPER, 1)
    paper = cv2.connectedComponents((~ink).view(np.uint8), connectivity=4)[1]
    return bool(np.count_nonzero(paper > 1) > _ENCLOSED * side**2)


def _is_small(checkbox: SeenCheckbox) -> bool:
    return checkbox.area.bottom - checkbox.area.top < _SMALL


def _is_among(checkbox: SeenCheckbox, others: list[SeenCheckbox]) -> bool:
    x, y = _middle(checkbox)
    areas = (other.area.grown(COARSE) for other in others)
    return any(left <= x < right and top <= y < bottom for left, top, right, bottom in areas)


def _middle(checkbox: SeenCheckbox) -> tuple[int, int]:
    left, top, right, bottom = checkbox.area
    return (left + right) // 2, (top + bottom) // 2
