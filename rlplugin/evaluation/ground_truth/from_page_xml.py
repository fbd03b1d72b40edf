"""The text of ground truth in PAGE XML, in the order that the file states."""

import math
import re
from collections import deque
from collections.abc import Iterator

from lxml.etree import _Element as Element

from rlplugin.ocr.reading import Word, spell

# Where Transkribus and eScriptorium keep an element's place.
_CUSTOM_INDEX = re.compile(r"readingOrder\s*\{[^{}]*?index:\s*(\d+)")
_POINT = re.compile(r"(-?[\d.]+),(-?[\d.]+)")
# For each direction but the usual ones: its axis, and the sign of a step along it.
_STEPS = {"right-to-left": (0, -1), "bottom-to-top": (1, -1)}


def page_texts(root: Element) -> list[str]:
    return [_page_text(page) for page in root.iter("Page")]


def _page_text(page: Element) -> str:
    order = [name for group in page.iterfind("ReadingOrder") for name in _references(group)]
    rank = {name: place for place, name in enumerate(dict.fromkeys(order))}
    listed = [region for region in _regions(page) if region.get("id") in rank]
    top = min((point[1] for region in listed for point in _points(region)), default=-math.inf)

    def passages(region: Element, place: int) -> list[tuple[int, str]]:
        place = rank.get(region.get("id"), place)
        nested = [passage for child in _regions(region) for passage in passages(child, place)]
        # A region's own TextEquiv repeats the regions in it. Its own lines do not.
        own = "\n".join(_line_texts(region)) if nested else _region_text(region)
        return [*nested, (place, own)] if own.strip() else nested

    def place_if_unlisted(region: Element) -> int:
        """Running heads and page numbers are often left out of the order."""
        bottom = max((y for _, y in _points(region)), default=math.inf)
        return -1 if listed and (region.get("type") == "header" or bottom <= top) else len(rank)

    found = [passage for region in _regions(page) for passage in passages(region, place_if_unlisted(region))]
    return "\n".join(text for _, text in sorted(found, key=lambda passage: passage[0]))


def _references(group: Element) -> Iterator[str]:
    if "regionRef" in group.attrib:
        yield group.get("regionRef")
    for member in _indexed(list(group)):
        yield from _references(member)


def _regions(parent: Element) -> list[Element]:
    """A table's cells come row by row."""
    regions = [child for child in parent if child.tag.endswith(("Region", "TableCell"))]
    places = [_cell_place(region) for region in regions]
    return _indexed(regions) if None in places else sorted(regions, key=lambda cell: _cell_place(cell) or ())


def _cell_place(region: Element) -> tuple[int, int] | None:
    role = region.find("Roles/TableCellRole")
    row, column = (
        map(region.get, ("row", "col")) if role is None else map(role.get, ("rowIndex", "columnIndex"))
    )
    return (int(row), int(column)) if row and column else None


def _region_text(region: Element) -> str:
    """Editors correct the lines. The region's own text stands in where they lack some of it."""
    lines, own = _line_texts(region), _text_equiv(region)
    filled = [line for line in lines if line.strip()]
    partial = len(filled) < min(len(lines), len(own.strip().splitlines()))
    if partial or not filled:
        return own
    indexed = any(_index(line) < math.inf for line in region.iterfind("TextLine"))
    return "\n".join(filled if indexed else _in_order_of(own, filled))


def _in_order_of(own: str, lines: list[str]) -> list[str]:
    """Lines that the region's text repeats change places to follow it. One that was corrected since stays."""
    places: dict[str, deque[int]] = {}
    for place, row in enumerate(own.splitlines()):
        places.setdefault(" ".join(row.split()), deque()).append(place)
    ranks = {
        n: left.popleft() for n, line in enumerate(lines) if (left := places.get(" ".join(line.split())))
    }
    ranked = iter(sorted(ranks, key=ranks.__getitem__))
    return [lines[next(ranked)] if n in ranks else line for n, line in enumerate(lines)]


def _line_texts(region: Element) -> list[str]:
    return [
        _text_equiv(line) or spell(map(_word, _parts(line, "Word", "readingDirection")))
        for line in _parts(region, "TextLine", "textLineOrder")
    ]


def _word(word: Element) -> Word:
    return Word(_text_equiv(word) or "".join(map(_text_equiv, _parts(word, "Glyph", "readingDirection"))))


def _parts(parent: Element, tag: str, attribute: str) -> list[Element]:
    """By their indices, or else as stored, which some writers do against the direction that they state."""
    parts = parent.findall(tag)
    if len(parts) < 2 or _index(parts[0]) < math.inf:
        return _indexed(parts)
    stated = (each.get(attribute) for each in (parent, *parent.iterancestors()))
    axis, sign = _STEPS.get(next(filter(None, stated), ""), (0, 0))
    first, last = _points(parts[0]), _points(parts[-1])
    return parts[::-1] if first and last and sign * (last[0][axis] - first[0][axis]) < 0 else parts


def _text_equiv(element: Element) -> str:
    """Of several, the one with the lowest index, or else the surest."""
    main = min(
        element.iterfind("TextEquiv"),
        key=lambda each: (_index(each), -float(each.get("conf") or 0)),
        default=None,
    )
    return "" if main is None else (main.findtext("Unicode") or main.findtext("PlainText") or "").strip()


def _indexed(elements: list[Element]) -> list[Element]:
    return sorted(elements, key=_index)


def _index(element: Element) -> float:
    custom = _CUSTOM_INDEX.search(element.get("custom", ""))
    return float(element.get("index") or (custom[1] if custom else math.inf))


def _points(element: Element) -> list[tuple[float, float]]:
    coords = element.find("Coords")
    return (
        [] if coords is None else [(float(x), float(y)) for x, y in _POINT.findall(coords.get("points", ""))]
    )
