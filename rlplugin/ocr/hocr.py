"""hOCR to readings and back."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from html import escape
from html.parser import HTMLParser
from itertools import groupby

from rlplugin.ocr.reading import Box, Paragraph, Reading, TextLine, Word, baseline_on_page

LINE_CLASSES = ("ocr_line", "ocrx_line", "ocr_header", "ocr_footer", "ocr_caption", "ocr_textfloat")
_NEVER_CLOSED = {"br", "hr", "img", "link", "meta"}
_ALTERNATIVES = ("lstm_choices", "timestep", "symbol_")
_NUMBER = re.compile(r"[-+]?(?:\d{1,9}(?:\.\d*)?|\.\d+)(?:e-\d+)?")


@dataclass
class _Element:
    tag: str = ""
    attributes: dict[str, str | None] = field(default_factory=dict)
    children: list["_Element | str"] = field(default_factory=list)

    def find(self, *classes: str) -> list["_Element"]:
        """The outermost descendants with one of these classes."""
        found = []
        for child in self.children:
            if isinstance(child, _Element):
                matches = set(classes) & set((child.attributes.get("class") or "").split())
                found += [child] if matches else child.find(*classes)
        return found

    @property
    def text(self) -> str:
        # Tesseract can list a word's alternatives inside the word.
        parts = (child if isinstance(child, str) else child.text for child in self.children)
        return "" if (self.attributes.get("id") or "").startswith(_ALTERNATIVES) else "".join(parts)

    def numbers(self, name: str) -> list[float]:
        """The values of one property in the title, such as `bbox 1 2 3 4`."""
        found = re.search(rf"(?:^|;)\s*{name}\s([^;]*)", self.attributes.get("title") or "")
        return [float(number) for number in _NUMBER.findall(found[1])] if found else []

    @property
    def box(self) -> Box:
        return Box(*map(round, self.numbers("bbox")[:4]))


class _TreeBuilder(HTMLParser):
    """Takes HTML as well as XHTML, and never resolves a declared entity."""

    def __init__(self) -> None:
        super().__init__()
        self.open = [_Element()]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        element = _Element(tag, dict(attrs))
        self.open[-1].children.append("\n" if tag == "br" else element)
        if tag not in _NEVER_CLOSED:
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        for depth in range(len(self.open) - 1, 0, -1):
            if self.open[depth].tag == tag:
                del self.open[depth:]
                return

    def handle_data(self, data: str) -> None:
        self.open[-1].children.append(data)


def parse_pages(markup: str) -> list[Reading]:
    """A reading for each `ocr_page`."""
    builder = _TreeBuilder()
    builder.feed(markup)
    builder.close()
    return [
        Reading(tuple(_lines(page)), page.box, next(map(round, page.numbers("scan_res")), None))
        for page in builder.open[0].find("ocr_page")
    ]


def parse(markup: str, engine_text: str = "") -> Reading | None:
    """An engine's output for one page. None if it holds no page, as after a time-out."""
    pages = parse_pages(markup)
    return replace(pages[0], engine_text=engine_text) if pages else None


def _lines(page: _Element) -> Iterator[TextLine]:
    for number, block in enumerate(page.find("ocr_par", *LINE_CLASSES) or [page]):
        attributes = block.attributes
        paragraph = Paragraph(number, attributes.get("dir") == "rtl", attributes.get("lang") or "")
        for line in block.find(*LINE_CLASSES) or [block]:
            if words := _words(line):
                angle = next(iter(line.numbers("textangle")), 0)
                yield TextLine(words, line.box, paragraph, _baseline(line), angle)


def _words(line: _Element) -> tuple[Word, ...]:
    elements = line.find("ocrx_word", "ocr_word")
    if not elements:
        return tuple(map(Word, line.text.split()))
    words = (Word(_spelling(word), word.box, next(iter(word.numbers("x_wconf")), None)) for word in elements)
    return tuple(word for word in words if word.text)


def _spelling(word: _Element) -> str:
    return "".join(part.strip() for part in word.text.splitlines())


def _baseline(line: _Element) -> tuple[float, float] | None:
    values = line.numbers("baseline")
    return baseline_on_page(values[0], values[1], line.box) if len(values) == 2 else None


def render(reading: Reading) -> str:
    """The reading as an XHTML document of one page."""
    resolution = f"; scan_res {reading.dpi} {reading.dpi}" if reading.dpi else ""
    paragraphs = groupby(reading.lines, key=lambda line: line.paragraph)
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<html xmlns="http://www.w3.org/1999/xhtml">\n'
        '<head><title></title><meta name="ocr-system" content="rlplugin"/></head>\n<body>\n'
        f'<div class="ocr_page" title="{_bbox(reading.box)}; ppageno 0{resolution}">\n'
        + "".join(_render_paragraph(paragraph, list(lines)) for paragraph, lines in paragraphs)
        + "</div>\n</body>\n</html>\n"
    )


def _render_paragraph(paragraph: Paragraph, lines: list[TextLine]) -> str:
    attributes = f' lang="{escape(paragraph.language)}"' if paragraph.language else ""
    attributes += ' dir="rtl"' if paragraph.right_to_left else ""
    box = _bbox(Box.around(line.box for line in lines))
    return f'<p class="ocr_par"{attributes} title="{box}">\n{"".join(map(_render_line, lines))}</p>\n'


def _render_line(line: TextLine) -> str:
    title = _bbox(line.box)
    if line.baseline:
        slope, offset = line.baseline
        title += f"; baseline {slope:.4f} {round(offset + slope * line.box.left - line.box.bottom)}"
    if line.angle:
        title += f"; textangle {line.angle:g}"
    words = (
        f'<span class="ocrx_word" title="{_bbox(word.box)}; x_wconf {round(word.confidence or 0)}">'
        f"{escape(word.text)}</span>\n"
        for word in line.words
    )
    return f'<span class="ocr_line" title="{title}">\n{"".join(words)}</span>\n'


def _bbox(box: Box) -> str:
    return "bbox " + " ".join(map(str, box))
