"""hOCR to readings."""

import re
from collections.abc import Iterator

from lxml import etree
from lxml.etree import _Element as Element

from rlplugin.ocr.reading import Box, Paragraph, Reading, TextLine, Word, baseline_on_page

_LINES = {"ocr_line", "ocrx_line", "ocr_header", "ocr_footer", "ocr_caption", "ocr_textfloat"}
_WORDS = {"ocrx_word", "ocr_word"}
# How the ids begin under which Tesseract lists what else a word's characters might be.
_CHOICES = ("lstm_choices", "timestep", "symbol_")
# Tesseract sets these around runs of the other direction. They stray once words are sorted into cells.
_DIRECTION_MARKS = re.compile("[\u200e\u200f]")
_NUMBER = re.compile(r"[-+]?(?:\d{1,9}(?:\.\d*)?|\.\d+)(?:e-\d+)?")


def parse(markup: str, engine_text: str = "") -> Reading | None:
    """An engine's output for one page. None if it holds no page, as after a time-out."""
    try:
        page = page_elements(markup)[0]
    except (IndexError, ValueError):
        return None
    dpi = next(map(round, numbers(page, "scan_res")), None)
    return Reading(tuple(_lines(page)), _box(page), dpi, _DIRECTION_MARKS.sub("", engine_text))


def page_elements(markup: str) -> list[Element]:
    """Each `ocr_page`, with only the first of any alternative readings. ValueError if some is unreadable."""
    # As HTML, which hOCR may be, and which has no entities of its own to resolve.
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True)
    root = etree.fromstring(markup.encode("utf-8", "replace") or b" ", parser)
    if root is None:
        return []
    if fatal := parser.error_log.filter_from_fatals():
        raise ValueError(fatal[0].message)
    # Files that were joined end to end have several roots.
    pages = [page for tree in (root, *root.itersiblings()) for page in _outermost(tree, {"ocr_page"})]
    for element in [each for page in pages for each in page.iterdescendants() if _is_unseen(each)]:
        element.clear(keep_tail=True)
    return pages


def classes(element: Element) -> set[str]:
    return set(element.get("class", "").split())


def numbers(element: Element, name: str) -> list[float]:
    """The values of one property in the title, such as `bbox 1 2 3 4`."""
    found = re.search(rf"(?:^|;)\s*{name}\s([^;]*)", element.get("title", ""))
    return [float(number) for number in _NUMBER.findall(found[1])] if found else []


def is_word(element: Element) -> bool:
    return not _WORDS.isdisjoint(classes(element))


def spelling(word: Element) -> str:
    """Without the line breaks and indents that stand between the elements of its characters."""
    between = "" if len(word) else " "
    return between.join(part.strip() for part in "".join(word.itertext()).splitlines()).strip()


def _is_unseen(element: Element) -> bool:
    if element.tag == "del":  # Elsewhere it marks text that is on the page, struck through.
        return "alt" in classes(element) or "alternatives" in classes(element.getparent())
    return element.tag in ("script", "style") or element.get("id", "").startswith(_CHOICES)


def _outermost(parent: Element, wanted: set[str]) -> list[Element]:
    return [
        each
        for child in parent
        for each in ([child] if wanted & classes(child) else _outermost(child, wanted))
    ]


def _lines(page: Element) -> Iterator[TextLine]:
    for number, block in enumerate(_outermost(page, {"ocr_par", *_LINES}) or [page]):
        paragraph = Paragraph(number, block.get("dir") == "rtl", block.get("lang", ""))
        for line in _innermost_lines(block):
            if words := _words(line):
                angle = next(iter(numbers(line, "textangle")), 0)
                yield TextLine(words, _box(line), paragraph, _baseline(line), angle)


def _innermost_lines(block: Element) -> list[Element]:
    """To Tesseract a header or a caption is a line. To the specification it holds lines."""
    return [line for each in _outermost(block, _LINES) for line in _innermost_lines(each)] or [block]


def _words(line: Element) -> tuple[Word, ...]:
    elements = _outermost(line, _WORDS)
    if not elements:
        return tuple(map(Word, "".join(line.itertext()).split()))
    words = (
        Word(_DIRECTION_MARKS.sub("", spelling(word)), _box(word), next(iter(numbers(word, "x_wconf")), None))
        for word in elements
    )
    return tuple(word for word in words if word.text)


def _box(element: Element) -> Box:
    return Box(*map(round, numbers(element, "bbox")[:4]))


def _baseline(line: Element) -> tuple[float, float] | None:
    values = numbers(line, "baseline")
    return baseline_on_page(values[0], values[1], _box(line)) if len(values) == 2 else None
