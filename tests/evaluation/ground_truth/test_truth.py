import unicodedata
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile, ZipInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rlplugin.core.errors import RlpluginError
from rlplugin.core.limits import Limits
from rlplugin.evaluation.ground_truth.files import Document, Truth, find_ground_truth
from rlplugin.evaluation.metrics.text import normalise
from truths import read_ground_truth

TEXTS = {
    "eng": "A café’s “naïve” menu\nat 5 €",
    "ara": "كتب الطالب\nفي الدفتر",
    "hin": "किताब मेज़ पर है\nदूसरी पंक्ति",
}
HOCR = """<!DOCTYPE html><html><head><title/><meta charset=utf-8></head><body>
<div class='ocr_page'><p class='ocr_par'><span class='ocr_line'><span class='ocrx_word'><b>R&amp;D</b></span>
<span class='ocrx_word'>dep-</span></span><br><span class='ocr_line'>art&nbsp;ment</span></div>
<div class='ocr_page'><span class='ocr_header'>two</span></div></body></html>"""
ALTO = """<?xml version="1.0"?><alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Layout>
<Page><PrintSpace><TextBlock>
<TextLine><String CONTENT="R&amp;D"/><SP/><String CONTENT="dep"/><HYP CONTENT="-"/>
</TextLine><TextLine><String CONTENT="art ment"/></TextLine></TextBlock></PrintSpace></Page>
<Page><TextLine><String CONTENT="two"/></TextLine></Page></Layout></alto>"""
PAGE = """<pc:PcGts xmlns:pc="urn:page"><pc:Page><pc:ReadingOrder><pc:OrderedGroup>
<pc:RegionRefIndexed index="1" regionRef="b"/><pc:RegionRefIndexed index="0" regionRef="a"/></pc:OrderedGroup>
</pc:ReadingOrder><pc:TableRegion id="b"><pc:TextRegion><pc:TextEquiv><pc:Unicode>art ment</pc:Unicode>
</pc:TextEquiv></pc:TextRegion></pc:TableRegion><pc:TextRegion id="a"><pc:TextLine>
<pc:Word><pc:TextEquiv><pc:Unicode>stale</pc:Unicode></pc:TextEquiv></pc:Word>
<pc:TextEquiv index="2"><pc:Unicode>other</pc:Unicode></pc:TextEquiv>
<pc:TextEquiv index="1"><pc:Unicode>R&amp;D dep-</pc:Unicode></pc:TextEquiv></pc:TextLine>
<pc:TextEquiv><pc:Unicode>stale</pc:Unicode></pc:TextEquiv></pc:TextRegion></pc:Page></pc:PcGts>"""
RTF = r"{\rtf1\ansi{\fonttbl\f0 Helvetica;}\f0 hello\par}"


def zipped(*names, content="hello"):
    file = BytesIO()
    with ZipFile(file, "w") as archive:
        for name in names:
            archive.writestr(ZipInfo(name), content)
    return file.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(content, name="truth.txt"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


def pages_of(path, *arguments, **options):
    return [normalise(page) for page in read_ground_truth(path, *arguments, **options)]


@pytest.mark.parametrize("language", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings_with_crlf_and_any_normal_form(saved, language, encoding):
    text = unicodedata.normalize("NFD", TEXTS[language]).replace("\n", "\r\n")
    assert pages_of(saved(text.encode(encoding))) == [normalise(TEXTS[language])]


@pytest.mark.parametrize(
    ("text", "language", "code_page"),
    [
        (TEXTS["eng"], "eng", "cp1252"),
        (TEXTS["ara"], "ara+eng", "cp1256"),
        ("Привет, world", "rus", "cp1251"),
        ("Zażółć gęślą jaźń", "pol", "cp1250"),
    ],
)
def test_the_language_implies_a_code_page_and_says_so(saved, caplog, text, language, code_page):
    assert pages_of(saved(text.encode(code_page)), language) == [normalise(text)]
    assert code_page in caplog.text


@pytest.mark.parametrize(
    ("content", "language"),
    [
        (TEXTS["ara"].encode("cp1256"), "eng"),
        (TEXTS["eng"].encode("cp1252"), "hin"),
        (TEXTS["eng"].encode() + b" caf\xe9", "eng"),
    ],
)
def test_an_ambiguous_encoding_is_refused(saved, content, language):
    with pytest.raises(RlpluginError, match=r"truth\.txt: line \d .* ambiguous.*--truth-encoding"):
        read_ground_truth(saved(content), language)


def test_a_named_or_declared_encoding_settles_it(saved):
    assert pages_of(saved("كتب".encode("cp1256")), encoding="cp1256") == ["كتب"]
    declared = ALTO.replace('"1.0"', '"1.0" encoding="windows-1256"').replace("two", "كتب")
    assert pages_of(saved(declared.encode("cp1256")))[1] == "كتب"
    with pytest.raises(RlpluginError, match="unknown encoding 'klingon'"):
        read_ground_truth(saved("text"), encoding="klingon")


@pytest.mark.parametrize(("markup", "later_pages"), [(HOCR, ["two"]), (ALTO, ["two"]), (PAGE, [])])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_markup(saved, markup, later_pages, encoding):
    assert pages_of(saved(markup.encode(encoding))) == ["R&D dep- art ment", *later_pages]


@pytest.mark.parametrize(
    "text", ["<unclear> words", "{sic} words", "PK 12", "BMW sold", "From: Anna To: Ben", "% of all"]
)
def test_plain_text_may_begin_like_something_else(saved, text):
    assert pages_of(saved(text)) == [text]


@pytest.mark.parametrize("markup", [HOCR, ALTO, PAGE])
def test_entities_are_never_resolved(saved, markup):
    other = saved("private", "other.txt")
    declaration = f'<!DOCTYPE x [<!ENTITY e SYSTEM "{other.as_uri()}">]>'
    with pytest.raises(RlpluginError, match="entities"):
        read_ground_truth(saved(declaration + markup.replace("&amp;", "&e;")))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (ALTO[:-30], "damaged markup"),
        ('<?xml version="1.0"?>' + HOCR[:-60], "damaged markup"),
        ("<div class='ocr_page'>" + "<b>" * 3000, "damaged markup"),
        ("<html><p>hello</p></html>", "a web page with no page"),
        ("<p>hello</p>", "a web page with no page"),
        ('<TEI xmlns="urn:tei"><text>hello</text></TEI>', "XML with no page"),
        (RTF, "is RTF"),
        (f"\n{RTF}".encode("utf-16"), "is RTF"),
        (RTF.replace("hello", "café").encode("cp1252"), "is RTF"),
        (zipped("[Content_Types].xml", "word/document.xml"), "is DOCX"),
        (zipped("mimetype", content="application/vnd.oasis.opendocument.text"), "is ODT"),
        (zipped("Index/Document.iwa"), "is ZIP"),
        (zipped("a.txt"), "is ZIP"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504) + b"\xec\xa5\xc1\0", "is DOC"),
        (
            '<?xml version="1.0"?><?mso-application progid="Word.Document"?><wordDocument/>',
            "XML with no page",
        ),
        ('<?xml version="1.0"?>\n<office:document/>', "XML with no page|damaged markup"),
        ("MIME-Version: 1.0\nContent-Type: multipart/related\n\nhello", "a web archive"),
        ("% notes\n\\documentclass{article}", "LaTeX"),
        ("%PDF-1.7\n1 0 obj", "is PDF"),
        ('{"version": 1, "pages": []}', "JSON"),
        (TEXTS["ara"].replace(" ", "\0", 1), r"line 1 has the control character U\+0000"),
        ("one\ntwo \x1b[31mred", r"line 2 has the control character U\+001B"),
    ],
)
def test_other_files_are_refused(saved, content, cause):
    with pytest.raises(RlpluginError, match=cause):
        read_ground_truth(saved(content))


def test_a_word_processors_file_in_a_folder_is_not_passed_over(saved, tmp_path):
    saved(RTF, "scan.rtf")
    with pytest.raises(RlpluginError, match=r"scan\.rtf: is RTF.*plain text"):
        matched(tmp_path, 1)
    saved("hello", "scan.txt")
    assert matched(tmp_path, 1) == {(1,): "hello"}


def test_an_outsized_file_is_refused_with_the_flag(saved):
    with pytest.raises(RlpluginError, match="--rl-max-megabytes"):
        read_ground_truth(saved("word " * 300), limits=Limits(megabytes=0.001, prefix="rl-"))


def matched(path, count, chosen=None):
    keys = chosen and {("scan.pdf", number) for number in chosen}
    passages = Truth(path).passages([Document("scan.pdf", Path("scan.pdf"), count)], keys)
    return {tuple(number for _, number in passage.pages): passage.text.strip() for passage in passages}


@pytest.mark.parametrize(
    ("text", "count", "chosen", "expected"),
    [
        ("a\fb", 2, None, {(1,): "a", (2,): "b"}),
        ("a\n\fb\n\f\n", 2, None, {(1,): "a", (2,): "b"}),
        ("a\f\fc", 3, None, {(1,): "a", (2,): "", (3,): "c"}),
        ("a b", 2, None, {(1, 2): "a b"}),
        ("a\fb\fc", 3, [3], {(1,): "a", (2,): "b", (3,): "c"}),
        ("b\fd", 4, [2, 4], {(2,): "b", (4,): "d"}),
        ("c\f", 3, [3], {(3,): "c"}),
        ("[OCR skipped on page(s) 1-2]\fc", 3, [3], {(3,): "c"}),
    ],
)
def test_pages_are_matched(saved, text, count, chosen, expected):
    assert matched(saved(text), count, chosen) == expected


@pytest.mark.parametrize(
    ("text", "count", "chosen", "cause"),
    [
        ("a\fb", 3, None, "page count is 2, but the input's is 3"),
        ("a\fb\f", 3, None, "page count is 2, but the input's is 3"),
        ("a\fb", 1, None, "page count is 2, but the input's is 1"),
        ("a b", 3, [2], "no form feeds"),
    ],
)
def test_a_mismatch_names_its_cause(saved, text, count, chosen, cause):
    with pytest.raises(RlpluginError, match=cause):
        matched(saved(text), count, chosen)


def test_a_folder_is_searched_by_stem(saved, tmp_path):
    saved("", "a.v2.txt")
    wanted = {
        "a.v2.png": saved("", "a.v2.gt.txt"),
        "sub/a.v2.png": saved("", "sub/a.v2.txt"),
        "sub/b.JPG": saved("", "b.TXT"),
        "café.tif": saved("", unicodedata.normalize("NFD", "café.xml")),
    }
    for name, path in wanted.items():
        assert find_ground_truth(tmp_path, Path(name)).samefile(path)
    assert find_ground_truth(tmp_path, Path("missing.png")) is None


def test_ground_truth_is_not_shared_between_subfolders(saved, tmp_path):
    saved("text", "1.txt")
    with pytest.raises(RlpluginError, match="could belong to"):
        Truth(tmp_path).passages([Document(name, Path(name), 1) for name in ("a/1.png", "b/1.png")])


@st.composite
def damaged(draw):
    """Any bytes, alone or spliced into a good file so that they reach the parsers."""
    text = draw(st.sampled_from(["", HOCR, ALTO, PAGE, TEXTS["hin"]]))
    content = text.encode(draw(st.sampled_from(["utf-8", "utf-16"])))
    start = draw(st.integers(0, len(content)))
    pieces = st.sampled_from(
        [b"\f", b"<![", b"&#", b"\xff", b'"', b"<", b' title="bbox 1"', b' encoding="hex"']
    )
    splice = b"".join(draw(st.lists(st.binary(max_size=20) | pieces, max_size=4)))
    return content[:start] + splice + content[start + draw(st.integers(0, 12)) :]


@settings(max_examples=300)
@given(damaged(), st.sampled_from(["eng", "ara", "jpn"]))
def test_any_bytes_give_pages_or_one_clear_line(saved, content, language):
    path = saved(content)
    try:
        pages = read_ground_truth(path, language)
    except RlpluginError as error:
        assert str(error).startswith(f"{path}: ")
        assert "\n" not in str(error)
    else:
        assert pages
        assert all(isinstance(page, str) for page in pages)


@pytest.mark.parametrize("text", ["Yes", "1.2% 14% $2,285.28\n$931.33 7.2%", "9900"])
@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be"])
def test_short_texts_and_numbers_in_utf16(saved, text, encoding):
    assert pages_of(saved(text.encode(encoding))) == [normalise(text)]


@given(st.text(st.characters(categories=["L", "N", "P", "S", "Zs"])))
def test_valid_utf8_is_never_taken_for_another_encoding(saved, text):
    assert read_ground_truth(saved(f"a{text}")) == [f"a{text}"]
