"""Each file says "a b c d", in one of the ways that its specification allows."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from truths import read_ground_truth


@pytest.fixture
def pages(tmp_path):
    def read(markup):
        (tmp_path / "truth.xml").write_text(markup, "utf-8")
        return [" ".join(page.split()) for page in read_ground_truth(tmp_path / "truth.xml")]

    return read


def alto(body, order=""):
    order = order and f"<ReadingOrder><OrderedGroup>{order}</OrderedGroup></ReadingOrder>"
    return f'<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">{order}<Layout><Page>{body}</Page></Layout></alto>'


def row(words):
    strings = "<SP/>".join(f'<String ID="s{word}" CONTENT="{word}"/>' for word in words)
    return f'<TextLine ID="l{words}">{strings}</TextLine>'


def block(*rows, then=None):
    link = f' IDNEXT="{then}"' if then else ""
    return f'<TextBlock ID="{"".join(rows)}"{link}>{"".join(map(row, rows))}</TextBlock>'


def within(tag, *parts, attributes=""):
    return f"<{tag} {attributes}>{''.join(parts)}</{tag}>"


def space(*blocks):
    return within("PrintSpace", *blocks)


def refs(*names):
    return "".join(f'<ElementRef REF="{name}"/>' for name in names)


ALTO = {
    "margins": alto(
        within("TopMargin", block("a"))
        + within("RightMargin", block("c"))
        + within("BottomMargin", block("d"))
        + space(block("b"))
    ),
    "order of blocks": alto(space(block("cd"), block("ab")), refs("ab", "cd")),
    "order of lines": alto(space(block("a", "c"), block("b", "d")), refs("la", "lb", "lc", "ld")),
    "order of words": alto(space(block("dcba")), refs("sa", "sb", "sc", "sd")),
    "several in one reference": alto(space(block("cd"), block("ab")), refs("ab cd")),
    "a group for a block": alto(
        space(block("d"), block("c", "b", "a")),
        within("OrderedGroup", refs("la", "lb"), attributes='REF="cba"')
        + within("UnorderedGroup", refs("d")),
    ),
    "an order that omits and repeats": alto(
        within("TopMargin", block("a")) + space(block("d"), block("c"), block("b")), refs("b", "x", "c", "b")
    ),
    "a chain": alto(space(block("d"), block("b", then="c"), block("a", then="b"), block("c", then="d"))),
    "a ring": alto(space(block("ab", then="cd"), block("cd", then="ab"))),
    "a chain from a composed block": alto(
        space(block("cd"), within("ComposedBlock", block("a"), block("b"), attributes='IDNEXT="cd"'))
    ),
    "no spaces marked": alto(space(block("abcd"))).replace("<SP/>", ""),
    "glyphs and alternatives": alto(space(block("abcd"))).replace(
        'CONTENT="b"/>', 'CONTENT=""><ALTERNATIVE>x</ALTERNATIVE><Glyph CONTENT="b"/></String>'
    ),
    "in a wrapper": f'<mets xmlns="urn:mets">{alto(space(block("abcd")))}</mets>',
}


def page_xml(*parts):
    return f'<PcGts xmlns="urn:page"><Page>{"".join(parts)}</Page></PcGts>'


def says(text, attributes=""):
    return within("TextEquiv", f"<Unicode>{text}</Unicode>", attributes=attributes)


def at(x, y):
    return f'<Coords points="{x},{y} {x + 9},{y + 9}"/>'


def line(text, attributes="", place=""):
    return within("TextLine", place, says(text), attributes=attributes)


def region(*parts, name="r", attributes=""):
    return within("TextRegion", *parts, attributes=f'id="{name}" {attributes}')


def order(*names):
    members = [f'<RegionRefIndexed index="{9 + at}" regionRef="{name}"/>' for at, name in enumerate(names)]
    return within("ReadingOrder", within("OrderedGroup", *members[::-1]))


def cell(text, down, across):
    return region(f'<Roles><TableCellRole rowIndex="{down}" columnIndex="{across}"/></Roles>', line(text))


PAGE = {
    "the region's order": page_xml(region(line("c"), line("a  b"), line("d"), says("a b\nc\nd"))),
    "the region's order, with a line corrected": page_xml(
        region(line("d"), line("b c"), line("a"), says("a\nx\nd"))
    ),
    "an index against the region": page_xml(
        region(line("c d", 'index="2"'), line("a b", 'index="1"'), says("c d\na b"))
    ),
    "indexed lines": page_xml(region(line("c d", 'index="10"'), line("a b", 'index="9"'))),
    "lines as Transkribus orders them": page_xml(
        region(
            line("c d", 'custom="readingOrder {index:1;}"'), line("a b", 'custom="readingOrder {index:0;}"')
        )
    ),
    "a region beside lines": page_xml(region(region(line("a")), line("b c"), line("d"), says("a b c d"))),
    "a parent that sums up": page_xml(region(region(says("a b")), region(says("c d")), says("a b c d"))),
    "a parent with all the text": page_xml(region(region(), says("a b c d"))),
    "ordered children": page_xml(
        order("p", "one", "two", "last"),
        region(line("d"), name="last"),
        region(region(line("c"), name="two"), region(line("a b"), name="one"), name="p"),
    ),
    "unlisted regions": page_xml(
        order("body"),
        region(at(0, 900), line("d")),
        region(at(0, 100), line("b c"), name="body"),
        region(at(0, 10), line("a")),
    ),
    "cells": page_xml(
        within("TableRegion", cell("a", 0, 0), cell("c", 1, 0), cell("b", 0, 1), cell("d", 1, 1))
    ),
    "Transkribus's cells": page_xml(
        within(
            "TableRegion",
            within("TableCell", line("c d"), attributes='row="1" col="0"'),
            within("TableCell", line("a b"), attributes='row="0" col="0"'),
        )
    ),
    "only some lines have text": page_xml(region(line("a b"), line(""), says("a b\nc d"))),
    "the surest text": page_xml(region(says("x", 'conf="0.2"'), says("a b c d", 'conf="0.9"'))),
    "an index before none": page_xml(region(says("x"), says("a b c d", 'index="1"'))),
    "glyphs": page_xml(
        region(within("TextLine", *(within("Word", within("Glyph", says(c))) for c in "abcd")))
    ),
    "lines from the bottom": page_xml(
        region(
            line("c d", place=at(0, 0)),
            line("a b", place=at(0, 50)),
            attributes='textLineOrder="bottom-to-top"',
        )
    ),
    **{
        f"words from the right, stored as {stored}": page_xml(
            region(
                within("TextLine", *(within("Word", at(900 - ord(c), 0), says(c)) for c in stored)),
                attributes='readingDirection="right-to-left"',
            )
        )
        for stored in ("abcd", "dcba")
    },
}


def of(kind, *parts, title=""):
    return within("span", *parts, attributes=f'class="{kind}" title="{title}"')


def hocr(*parts):
    return (
        f'<html><head><title>x</title></head><body><div class="ocr_page">{"".join(parts)}</div></body></html>'
    )


def words(text):
    return "".join(of("ocrx_word", word) for word in text)


def either(first, second):
    return of("alternatives", f'<ins class="alt">{first}</ins><del class="alt">{second}</del>')


HOCR = {
    "alternatives": hocr(of("ocr_line", of("ocrx_word", either("a", "x")), either(words("bcd"), words("y")))),
    "alternatives within alternatives": hocr(either("a b c d", either("x", "y").replace(' class="alt"', ""))),
    "struck words": hocr(of("ocr_line", words("ab"), f"<del>{words('c')}</del>", words("d"))),
    "order": hocr(
        of("ocr_carea", of("ocr_line", "c d"), title="order 2"),
        of("ocr_carea", "a b", title="bbox 1 2 3 4; order 1"),
    ),
    "text outside lines": hocr(of("ocr_title", "a"), of("ocr_line", "b"), "<table><td>c<td>d</table>"),
    "text outside words": hocr(of("ocr_line", "a ", words("bc"), " d")),
    "lines in a header": hocr(
        of("ocr_header", of("ocr_line", "a"), of("ocr_line", "b")), of("ocr_line", "c<br>d")
    ),
    "characters": hocr(of("ocr_line", *(of("ocrx_cinfo", character) for character in "a b c d"))),
    "comments and scripts": hocr(of("ocr_line", "a b <!-- x -->c d<script>x</script>")),
}


@pytest.mark.parametrize(
    "markup",
    [
        pytest.param(markup, id=f"{kind}: {name}")
        for kind, files in {"ALTO": ALTO, "PAGE": PAGE, "hOCR": HOCR}.items()
        for name, markup in files.items()
    ],
)
def test_all_of_the_text_is_read_once_and_in_order(pages, markup):
    assert pages(markup) == ["a b c d"]


@given(st.permutations("abcdef"))
def test_the_stored_order_never_overrules_the_stated_one(pages, stored):
    regions = (region(line(name), name=name) for name in stored)
    areas = (of("ocr_par", name, title=f"order {ord(name)}") for name in stored)
    for markup in (
        alto(space(*map(block, stored)), refs(*"abcdef")),
        page_xml(order(*"abcdef"), *regions),
        hocr(*areas),
    ):
        assert pages(markup) == ["a b c d e f"]


@pytest.mark.parametrize(
    ("strings", "text"),
    [
        ('<String CONTENT="a"/><String CONTENT=","/><SP/><String CONTENT="b"/>', "a, b"),
        ('<String CONTENT="har" SUBS_CONTENT="harbour"/><HYP CONTENT="\u00ad"/>', "har-"),
        ('<String CONTENT="har-"/><HYP CONTENT="-"/>', "har-"),
    ],
)
def test_an_alto_line_is_spelled_as_it_was_printed(pages, strings, text):
    assert pages(alto(space(within("TextLine", strings)))) == [text]


def test_the_words_of_a_script_without_spaces_get_none(pages):
    in_page = page_xml(region(within("TextLine", *(within("Word", says(word)) for word in "会議室"))))
    for markup in alto(space(block("会議室"))), in_page, hocr(of("ocr_line", words("会議室"))):
        assert pages(markup) == ["会議室"]


def test_pages_follow_their_numbers(pages):
    numbered = (
        within("Page", block(text), attributes=f'PHYSICAL_IMG_NR="{n}"') for text, n in (("b", 10), ("a", 9))
    )
    assert pages(within("alto", *numbered)) == ["a", "b"]
    assert pages(of("ocr_page", "b", title="ppageno 1") + of("ocr_page", "a", title="ppageno 0")) == [
        "a",
        "b",
    ]


def test_hocr_files_joined_end_to_end_are_pages(pages):
    assert pages(hocr("a") + hocr("b")) == ["a", "b"]
