"""The text of ground truth in hOCR: all that a browser would show, in the order that the file states."""

from collections.abc import Iterator

from lxml.etree import _Element as Element

from rlplugin.ocr.engines import hocr
from rlplugin.ocr.reading import Word, spell

# What stands within a line. Any other class of hOCR begins a new one, as do these tags.
_INLINE = {"ocr_cinfo", "ocrx_cinfo", "ocr_glyph", "ocr_glyphs", "ocr_dropcap", "ocr_math", "ocr_chem"}
_BLOCK_TAGS = {
    "br",
    "div",
    "p",
    "li",
    "td",
    "th",
    "caption",
    "blockquote",
    "pre",
    *(f"h{n}" for n in "123456"),
}


def page_texts(markup: str) -> list[str]:
    pages = hocr.page_elements(markup)
    # An HTML parser takes a file that breaks off without a word.
    if pages and markup.lstrip().startswith("<?xml") and "</html" not in markup:
        raise ValueError("it ends before </html>")
    return [_tidy("".join(_pieces(page))) for page in _ordered(pages, "ppageno")]


def _pieces(parent: Element) -> Iterator[str]:
    yield parent.text or ""
    after_word = False
    for child in _ordered(list(parent), "order"):
        if hocr.is_word(child):
            yield " " * after_word + hocr.spelling(child)
        else:
            edge = "\n" if _is_block(child) else " " * _holds_words(child)
            yield from (edge, *_pieces(child), edge)
        yield child.tail or ""
        after_word = hocr.is_word(child) and not child.tail


def _is_block(element: Element) -> bool:
    return element.tag in _BLOCK_TAGS or any(
        name.startswith("ocr") for name in hocr.classes(element) - _INLINE
    )


def _holds_words(element: Element) -> bool:
    return any(map(hocr.is_word, element.iterdescendants()))


def _ordered(elements: list[Element], name: str) -> list[Element]:
    """Those that have this property change places by it, unless it repeats. The others stay."""
    ranks = {element: values[0] for element in elements if (values := hocr.numbers(element, name))}
    if len(set(ranks.values())) < len(ranks):
        return elements
    ranked = iter(sorted(ranks, key=ranks.__getitem__))
    return [next(ranked) if element in ranks else element for element in elements]


def _tidy(text: str) -> str:
    return "\n".join(spell(map(Word, words)) for line in text.splitlines() if (words := line.split()))
