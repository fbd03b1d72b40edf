"""hOCR 1.2, as XHTML. A struck word is in `<del>`, an underlined one in `<u>`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from urllib.parse import quote

from rlplugin import __version__
from rlplugin.ocr.formats import ReadPage
from rlplugin.ocr.formats.blocks import blocks, box_of
from rlplugin.ocr.formats.escaping import for_xml
from rlplugin.ocr.reading import Box, Reading, TextLine, Word

_CAPABILITIES = "ocr_page ocr_carea ocr_table ocr_par ocr_line ocrx_word ocrp_wconf ocrp_lang ocrp_dir"
_HEAD = f"""\
<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<title></title>
<meta http-equiv="Content-Type" content="text/html;charset=utf-8"/>
<meta name="ocr-system" content="rlplugin {__version__}"/>
<meta name="ocr-capabilities" content="{_CAPABILITIES}"/>
</head>
<body>
"""


def render(pages: Iterable[ReadPage]) -> Iterator[str]:
    yield _HEAD
    yield from map(_HocrWriter().page, pages)
    yield "</body>\n</html>\n"


def of_reading(reading: Reading) -> str:
    """A document of one page, as an engine writes for OCRmyPDF."""
    return "".join(render([ReadPage(reading)]))


class _HocrWriter:
    """Numbers the elements of one document."""

    def __init__(self) -> None:
        self._numbers, self._pages = count(1), count()

    def page(self, page: ReadPage) -> str:
        reading, properties = page.reading, [f"ppageno {next(self._pages)}"]
        if reading.dpi:
            properties.append(f"scan_res {reading.dpi} {reading.dpi}")
        if page.file:  # hOCR has no escape for what would end the name or the property.
            properties.append('image "{}"'.format(re.sub('[";]', lambda found: quote(found[0]), page.file)))
        areas = (
            self._element(
                "div",
                "ocr_table" if block.is_table else "ocr_carea",
                block.box,
                "\n" + "".join(map(self._paragraph, block.paragraphs)),
            )
            for block in blocks(reading)
        )
        return self._element("div", "ocr_page", reading.box, "\n" + "".join(areas), properties)

    def _paragraph(self, lines: list[TextLine]) -> str:
        paragraph = lines[0].paragraph
        attributes = f' lang="{for_xml(paragraph.language)}"' if paragraph.language else ""
        attributes += ' dir="rtl"' if paragraph.right_to_left else ""
        content = "\n" + "".join(map(self._line, lines))
        return self._element("p", "ocr_par", box_of(lines), content, attributes=attributes)

    def _line(self, line: TextLine) -> str:
        properties = []
        if line.baseline:
            slope, offset = line.baseline
            properties.append(
                f"baseline {slope:.4f} {round(offset + slope * line.box.left - line.box.bottom)}"
            )
        if line.angle:
            properties.append(f"textangle {line.angle:g}")
        content = "\n" + "".join(map(self._word, line.words))
        return self._element("span", "ocr_line", line.box, content, properties)

    def _word(self, word: Word) -> str:
        text = for_xml(word.text)
        text = f"<u>{text}</u>" if word.underlined else text
        text = f"<del>{text}</del>" if word.struck else text
        rating = [] if word.confidence is None else [f"x_wconf {round(word.confidence)}"]
        return self._element("span", "ocrx_word", word.box, text, rating)

    def _element(
        self,
        tag: str,
        kind: str,
        box: Box,
        content: str,
        properties: Sequence[str] = (),
        attributes: str = "",
    ) -> str:
        title = for_xml("; ".join(["bbox {} {} {} {}".format(*box), *properties]))
        name = f"{kind.partition('_')[2]}_{next(self._numbers)}"
        return f'<{tag} class="{kind}" id="{name}"{attributes} title="{title}">{content}</{tag}>\n'
