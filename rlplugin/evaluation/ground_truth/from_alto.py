"""The text of ground truth in ALTO, in the order that the file states."""

from collections.abc import Iterator
from itertools import groupby

from lxml.etree import _Element as Element

from rlplugin.ocr.reading import Word, spell

# The schema has every margin before the print space. A reader meets them in this order.
_SPACES = (
    "TopMargin",
    "LeftMargin",
    "InnerMargin",
    "PrintSpace",
    "RightMargin",
    "OuterMargin",
    "BottomMargin",
)
_BLOCKS = ("TextBlock", "ComposedBlock", "Illustration", "GraphicalElement")
# Hyphens as they are printed. Whatever else a HYP holds is a code for one, such as ¬ or 173.
_HYPHENS = ("-", "=", "\N{DOUBLE OBLIQUE HYPHEN}")


def page_texts(root: Element) -> list[str]:
    named = {element.get("ID"): element for layout in root.iter("Layout") for element in layout.iter()}
    references = [name for order in root.iter("ReadingOrder") for name in _references(order)]
    targets = (named[name] for name in dict.fromkeys(references) if name in named)
    stated = dict.fromkeys(string for target in targets for string in target.iter("String"))
    rank = {string: place for place, string in enumerate(stated)}
    pages = sorted(root.iter("Page"), key=lambda page: float(page.get("PHYSICAL_IMG_NR") or 0))
    return [_page_text(page, rank) for page in pages]


def _references(group: Element) -> Iterator[str]:
    """A group's members come before the element that it stands for, which then adds what they left out."""
    for member in group:
        yield from _references(member)
    yield from group.get("REF", "").split()


def _page_text(page: Element, rank: dict[Element, int]) -> str:
    """What the ReadingOrder leaves out follows it, but for the top margin."""
    spaces = sorted(
        page, key=lambda space: _SPACES.index(space.tag if space.tag in _SPACES else "PrintSpace")
    )
    strings = _strings(spaces, list(page.iter(*_BLOCKS)))
    top = set(page.iterfind("TopMargin//String"))
    if rank:
        strings.sort(key=lambda string: rank.get(string, -1 if string in top else len(rank)))
    return "\n".join(_line_text(list(run)) for _, run in groupby(strings, key=Element.getparent))


def _strings(spaces: list[Element], blocks: list[Element]) -> list[Element]:
    """As they are stored, but each block is followed by the one that its IDNEXT names."""
    named = {block.get("ID"): block for block in blocks}
    following = {block: named[name] for block in blocks if (name := block.get("IDNEXT")) and name in named}
    later, seen = set(following.values()), set()

    def walk(element: Element | None) -> Iterator[Element]:
        while element is not None and element not in seen:
            seen.add(element)
            if element.tag == "String":
                yield element
            for child in element:
                if child not in later:
                    yield from walk(child)
            element = following.get(element)

    # Blocks that name each other in a ring are not reached from any space.
    return [string for start in (*spaces, *following) for string in walk(start)]


def _line_text(strings: list[Element]) -> str:
    """A line that marks its spaces has none elsewhere. Many writers mark none."""
    marks_spaces = any(
        string.getnext() is not None and string.getnext().tag == "SP" for string in strings[:-1]
    )
    text, before = "", None
    for string in strings:
        if before is not None and not (marks_spaces and before.getnext() is string):
            text += " "
        text += string.get("CONTENT") or "".join(glyph.get("CONTENT", "") for glyph in string.iter("Glyph"))
        before = string
    hyphen = next(strings[-1].itersiblings("String", "HYP"), None)
    if hyphen is not None and hyphen.tag == "HYP" and not text.endswith(_HYPHENS):
        text += hyphen.get("CONTENT") if hyphen.get("CONTENT") in _HYPHENS else "-"
    return spell(map(Word, text.split()))
