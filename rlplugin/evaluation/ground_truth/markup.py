"""Tells hOCR, ALTO and PAGE XML from plain text and from each other."""

import re
from pathlib import Path

from lxml import etree

from rlplugin.core.errors import InputError, one_line
from rlplugin.evaluation.ground_truth import from_alto, from_hocr, from_page_xml

_OPENING = re.compile(
    r"\s*<(?:\?xml|!DOCTYPE|!--|[\w:.-]+\s[^<>]*\bxmlns\b|[^<>]*\bocrx?_"
    r"|(?:\w+:)?(?:alto|PcGts|html|head|body|meta|div|span|p|table)[\s>])",
    re.IGNORECASE,
)
_XML_FORMATS = {"alto": from_alto, "PcGts": from_page_xml}
_XML_ROOT = re.compile(r"<(?:[\w.-]+:)?(?:alto|PcGts)[\s/>]")


def is_markup(text: str) -> bool:
    """Plain text may begin with a tag of its own, such as `<unclear>`."""
    return bool(_OPENING.match(text))


def page_texts(markup: str, path: Path) -> list[str]:
    if "<!ENTITY" in markup:
        raise InputError(f"{path}: declares XML entities, which are never resolved; write their text out")
    try:
        pages = _xml_pages(markup) if _XML_ROOT.search(markup) else from_hocr.page_texts(markup)
    except (etree.LxmlError, ValueError, RecursionError) as error:
        raise InputError(f"{path}: damaged markup: {one_line(error)}; export it again") from None
    if not pages:
        kind = "a web page" if re.search("<(?:html|body|p|div)[ >]", markup, re.IGNORECASE) else "XML"
        raise InputError(f"{path}: {kind} with no page of hOCR, ALTO or PAGE XML; save it as plain text")
    return pages


def _xml_pages(markup: str) -> list[str]:
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    root = etree.fromstring(markup.lstrip().encode(), parser)
    if entity := [each.text for each in root.iter(etree.Entity)]:
        raise ValueError(f"{entity[0]} is not defined")
    for element in root.iter():
        element.tag = etree.QName(element).localname  # Each version has a namespace of its own.
    # An archive may wrap them in a document of its own, such as METS.
    return [text for each in root.iter(*_XML_FORMATS) for text in _XML_FORMATS[each.tag].page_texts(each)]
