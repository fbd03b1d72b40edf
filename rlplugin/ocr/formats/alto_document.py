"""ALTO 4.4. Marks are a word's STYLE, and a table is a ComposedBlock."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, count

from rlplugin import __version__
from rlplugin.ocr.formats import ReadPage
from rlplugin.ocr.formats.blocks import Block, blocks, box_of
from rlplugin.ocr.formats.escaping import for_xml
from rlplugin.ocr.reading import Box, TextLine, Word

_NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
_HEAD = f"""\
<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="{_NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" SCHEMAVERSION="4.4"
 xsi:schemaLocation="{_NAMESPACE} http://www.loc.gov/standards/alto/v4/alto-4-4.xsd">
<Description>
<MeasurementUnit>pixel</MeasurementUnit>
{{source}}<Processing ID="processing"><processingSoftware>
<softwareName>rlplugin</softwareName><softwareVersion>{__version__}</softwareVersion>
</processingSoftware></Processing>
</Description>
<Layout>
"""
_SOURCE = "<sourceImageInformation><fileName>{}</fileName></sourceImageInformation>\n"
_LANGUAGE = re.compile(r"[a-z]{2,3}(?=_|$)")  # Of Tesseract's names, what is an ISO code.


def render(pages: Iterable[ReadPage]) -> Iterator[str]:
    """ALTO has no document without a page, and a place for the name of only one source: the first."""
    remaining = iter(pages)
    if first := next(remaining, None):
        yield _HEAD.format(source=_SOURCE.format(for_xml(first.file)) if first.file else "")
        writer = _AltoWriter()
        yield from (writer.page(page, number) for number, page in enumerate(chain([first], remaining), 1))
        yield "</Layout>\n</alto>\n"


class _AltoWriter:
    """Numbers the elements of one document."""

    def __init__(self) -> None:
        self._numbers = count(1)

    def page(self, page: ReadPage, number: int) -> str:
        box = page.reading.box
        space = self._element("PrintSpace", box, "".join(map(self._block, blocks(page.reading))))
        size = f'WIDTH="{box.width}" HEIGHT="{box.height}"'
        return f'<Page ID="Page_{number}" PHYSICAL_IMG_NR="{number}" {size}>\n{space}</Page>\n'

    def _block(self, block: Block) -> str:
        text = "".join(map(self._paragraph, block.paragraphs))
        return self._element("ComposedBlock", block.box, text, TYPE="table") if block.is_table else text

    def _paragraph(self, lines: list[TextLine]) -> str:
        paragraph = lines[0].paragraph
        language = _LANGUAGE.match(paragraph.language)
        return self._element(
            "TextBlock",
            box_of(lines),
            "".join(map(self._line, lines)),
            LANG=language[0] if language else "",
            BASEDIRECTION="rtl" if paragraph.right_to_left else "",
            ROTATION=f"{lines[0].angle:g}" if lines[0].angle else "",
        )

    def _line(self, line: TextLine) -> str:
        baseline = ""
        if line.baseline and not line.angle:
            slope, offset = line.baseline
            baseline = " ".join(f"{x},{round(slope * x + offset)}" for x in (line.box.left, line.box.right))
        return self._element(
            "TextLine", line.box, "<SP/>".join(map(self._word, line.words)), BASELINE=baseline
        )

    def _word(self, word: Word) -> str:
        style = " ".join(["strikethrough"] * word.struck + ["underline"] * word.underlined)
        rating = "" if word.confidence is None else f"{word.confidence / 100:.3g}"
        return self._element("String", word.box, CONTENT=word.text, STYLE=style, WC=rating)

    def _element(self, tag: str, box: Box, content: str = "", **more: str) -> str:
        """Attributes that are empty are left out."""
        place = f'HPOS="{box.left}" VPOS="{box.top}" WIDTH="{box.width}" HEIGHT="{box.height}"'
        attributes = "".join(f' {name}="{for_xml(value)}"' for name, value in more.items() if value)
        start = f'<{tag} ID="{tag}_{next(self._numbers)}" {place}{attributes}'
        return f"{start}>\n{content}</{tag}>\n" if content else f"{start}/>\n"
