"""PDFs as scanners make them. Poppler's rendering is the judge of how each looks."""

import base64
import io
import json
import struct
import subprocess
import zlib
from itertools import pairwise

import cv2
import numpy as np
import pikepdf
import pytest
from pikepdf import Dictionary, Name
from PIL import Image, ImageOps

from pages import RULE_ROWS, assert_cleaned, written_page
from pdfs import (
    BITS,
    COLOUR,
    GROUP_4,
    NEGATIVE_BITS,
    PAGE,
    WHOLE,
    add_page,
    one,
    picture,
    rendered,
    saved,
    stencil,
)
from rlplugin.documents import read_image, read_pages
from rlplugin.documents.images import group4


def jbig2(image):
    """A page segment, then a generic region in the coding that JBIG2 shares with Group 4."""
    page = struct.pack(">IIIIBH", *image.size, 0, 0, 0, 0)
    region = struct.pack(">IIIIBB", *image.size, 0, 0, 0, 1) + group4.encode(image)
    segments = enumerate([(48, page), (38, region)])
    return b"".join(struct.pack(">IBBBI", n, kind, 0, 1, len(body)) + body for n, (kind, body) in segments)


def group3(pdf):
    with Image.open(io.BytesIO(content := saved(NEGATIVE_BITS, "TIFF", compression="group3"))) as file:
        strip = content[file.tag_v2[273][0] :][: file.tag_v2[279][0]]
    return picture(pdf, BITS, strip, Name.CCITTFaxDecode, DecodeParms={"/Columns": 900, "/EndOfLine": True})


def indexed(pdf):
    image = COLOUR.quantize(16)
    space = [Name.Indexed, Name.DeviceRGB, 15, pikepdf.String(bytes(image.getpalette()[:48]))]
    return picture(
        pdf, image, zlib.compress(image.tobytes("raw", "P;4")), ColorSpace=space, BitsPerComponent=4
    )


def strips(pdf):
    cuts = [0, 91, 200, 331, 400]  # Two of them go through a rule.
    pieces = [(PAGE.crop((0, top, 900, end)), end) for top, end in pairwise(cuts)]
    add_page(pdf, *((picture(pdf, p), f"216 0 0 {p.height * 0.24} 0 {96 - end * 0.24}") for p, end in pieces))


def in_form(pdf):
    form = pdf.make_stream(b"108 0 0 48 0 0 cm /X Do", Subtype=Name.Form, BBox=[0, 0, 108, 48])
    form.Matrix, form.Resources = [2, 0, 0, 2, 0, 0], Dictionary(XObject=Dictionary(X=picture(pdf, PAGE)))
    add_page(pdf, (form, "1 0 0 1 0 0"))


def inline(pdf):
    data = zlib.compress(PAGE.tobytes()).hex()
    add_page(pdf, after=f"{WHOLE} cm BI /W 900 /H 400 /BPC 8 /CS /G /F [/AHx /Fl] ID {data}> EI")


def layered(key, make_mask):
    """Mixed raster content: a coarse background, and a coarse ink colour shown through a fine mask."""

    def add(pdf):
        ink = picture(pdf, Image.new("RGB", (90, 40), "navy"), **{key: make_mask(pdf)})
        add_page(pdf, (picture(pdf, Image.new("RGB", (300, 133), "ivory")), WHOLE), (ink, WHOLE))

    return add


def rotated(degrees):
    def add(pdf):
        image = PAGE.rotate(degrees, expand=True)
        width, height = (side * 0.24 for side in image.size)
        add_page(
            pdf, (picture(pdf, image), f"{width} 0 0 {height} 0 0"), size=(width, height), Rotate=degrees
        )

    return add


def cropped(pdf):
    image = picture(pdf, ImageOps.expand(PAGE, (100, 50, 0, 150), 255))
    add_page(pdf, (image, "240 0 0 144 0 0"), size=(240, 144), CropBox=[24, 36, 240, 132])


LIFTED = {
    "grey": one(lambda pdf: picture(pdf, PAGE)),
    "colour": one(lambda pdf: picture(pdf, COLOUR)),
    "cmyk": one(lambda pdf: picture(pdf, PAGE.convert("CMYK"))),
    "16 bits": one(
        lambda pdf: picture(pdf, PAGE, zlib.compress(np.repeat(PAGE, 2).tobytes()), BitsPerComponent=16)
    ),
    "inverted": one(lambda pdf: picture(pdf, ImageOps.invert(PAGE), Decode=[1, 0])),
    "indexed": one(indexed),
    "jpeg": one(lambda pdf: picture(pdf, COLOUR, saved(COLOUR, "JPEG", quality=85), Name.DCTDecode)),
    "untransformed jpeg": one(
        lambda pdf: picture(
            pdf,
            COLOUR,
            saved(Image.merge("YCbCr", COLOUR.split()), "JPEG", subsampling=0).replace(b"JFIF", b"none"),
            Name.DCTDecode,
            DecodeParms={"/ColorTransform": 0},
        )
    ),
    "jpeg in ascii85": one(
        lambda pdf: picture(
            pdf, PAGE, base64.a85encode(saved(PAGE, "JPEG")) + b"~>", [Name.ASCII85Decode, Name.DCTDecode]
        )
    ),
    "cmyk jpeg": one(
        lambda pdf: picture(
            pdf, cmyk := PAGE.convert("CMYK"), saved(cmyk, "JPEG"), Name.DCTDecode, Decode=[1, 0] * 4
        )
    ),
    "jpeg 2000": one(
        lambda pdf: picture(
            pdf, PAGE, saved(PAGE, "JPEG2000", irreversible=True, quality_layers=[15]), Name.JPXDecode
        )
    ),
    "1 bit": one(lambda pdf: picture(pdf, BITS)),
    "group 3": one(group3),
    "group 4": one(
        lambda pdf: picture(pdf, BITS, group4.encode(BITS), Name.CCITTFaxDecode, DecodeParms=GROUP_4)
    ),
    "group 4, black is 1": one(
        lambda pdf: picture(
            pdf,
            BITS,
            group4.encode(NEGATIVE_BITS),
            Name.CCITTFaxDecode,
            DecodeParms=GROUP_4 | {"/BlackIs1": True},
        )
    ),
    "jbig2": one(lambda pdf: picture(pdf, BITS, jbig2(BITS), Name.JBIG2Decode)),
    "jbig2 stencil": one(lambda pdf: stencil(pdf, BITS, jbig2(BITS), Name.JBIG2Decode)),
    "inverted stencil": one(lambda pdf: stencil(pdf, NEGATIVE_BITS, Decode=[1, 0])),
    "strips": strips,
    "in a form": in_form,
    "inline": inline,
    "upside down": lambda pdf: add_page(pdf, (picture(pdf, ImageOps.flip(PAGE)), "216 0 0 -96 0 96")),
    **{f"rotated {degrees}": rotated(degrees) for degrees in (90, 180, 270)},
    "cropped": cropped,
}
RENDERED = {
    "layered by a mask": layered("Mask", lambda pdf: stencil(pdf, BITS)),
    "layered by a soft mask": layered("SMask", lambda pdf: picture(pdf, ImageOps.invert(PAGE))),
    "opaque soft mask": one(lambda pdf: picture(pdf, PAGE, SMask=picture(pdf, Image.new("L", (9, 4), 255)))),
    "two scans": lambda pdf: add_page(
        pdf,
        (picture(pdf, PAGE.crop((0, 0, 900, 200))), "216 0 0 48 0 48"),
        (picture(pdf, BITS.crop((0, 200, 900, 400))), "216 0 0 48 0 0"),
    ),
    "stamped": lambda pdf: add_page(pdf, (picture(pdf, PAGE), WHOLE), after="BT /F 5 Tf 2 90 Td (17) Tj ET"),
}


def looks_like(image, other):
    blurred = (cv2.blur(np.asarray(each.convert("L").resize(PAGE.size)), (5, 5)) for each in (image, other))
    return cv2.absdiff(*blurred).mean() < 6


@pytest.mark.slow
@pytest.mark.parametrize("kind", LIFTED | RENDERED)
def test_each_kind_of_scan_is_read_and_cleaned_without_ballooning(cli, write, tmp_path, kind):
    source, output = write((LIFTED | RENDERED)[kind]), tmp_path / "out.pdf"
    page = read_image(source)
    assert page.size == pytest.approx(PAGE.size, abs=0 if kind in LIFTED else 1)
    assert page.info["dpi"] == (300, 300)
    assert looks_like(page, PAGE) or looks_like(page, COLOUR)
    done = cli("clean", source, "-o", output, "--lines", "--mask")
    assert (done.code, done.err) == (0, "")
    assert_cleaned(shown := rendered(output))
    assert shown.getpixel((5, 5)) == pytest.approx(rendered(source).getpixel((5, 5)), abs=3)
    assert output.stat().st_size < 1.3 * source.stat().st_size
    (found,) = json.loads((tmp_path / "out.lines.json").read_text())["pages"]
    rows = sorted(line["points"][0][1] for line in found["lines"])
    assert rows == pytest.approx([row + 1 for row in RULE_ROWS], abs=1.5)
    mask = np.asarray(read_image(tmp_path / "out.mask.png"))
    assert mask.shape == (400, 900) and mask[RULE_ROWS[-1] + 1, 30:870].all() and not mask[:80].any()


@pytest.mark.parametrize("kind", ["grey", "inverted", "strips", "rotated 90", "cropped"])
def test_a_scan_is_lifted_without_resampling(write, kind):
    assert np.array_equal(read_image(write(LIFTED[kind])), PAGE)


def born_digital(pdf):
    logo = picture(pdf, PAGE), "20 0 0 9 190 85"
    add_page(pdf, logo, after="BT /F 12 Tf 20 50 Td (Typed words) Tj ET 10 48 m 200 48 l S")


def searchable(pdf):
    add_page(pdf, (picture(pdf, PAGE), WHOLE), after="BT 3 Tr /F 12 Tf 20 75 Td (Hidden words) Tj ET")


def unruled(pdf):
    add_page(pdf, (picture(pdf, PAGE, saved(written_page(), "JPEG"), Name.DCTDecode), WHOLE))


def described(pdf):
    pdf.docinfo.Title = "दफ़्तर"
    pdf.Root.Metadata = pdf.make_stream(b"<x:xmpmeta xmlns:x='adobe:ns:meta/'/>", Type=Name.Metadata)
    with pdf.open_outline() as outline:
        outline.root.append(pikepdf.OutlineItem("The scan", 1))


def test_all_but_the_ruled_scans_stays_as_it_was(cli, write, tmp_path):
    source, output = write(born_digital, searchable, unruled, described), tmp_path / "out.pdf"
    assert cli("clean", source, "-o", output, "--jobs", 1).code == 0
    assert_cleaned(rendered(output, 2))
    with pikepdf.open(source) as before, pikepdf.open(output) as after:
        assert not after.check_pdf_syntax()
        for number, (old, new) in enumerate(zip(before.pages, after.pages, strict=True), 1):
            assert old.Contents.read_raw_bytes() == new.Contents.read_raw_bytes()
            images = (page.Resources.XObject.X0.read_raw_bytes() for page in (old, new))
            assert (len(set(images)) == 1) == (number != 2)
        assert after.docinfo.Title == "दफ़्तर"
        assert after.Root.Metadata.read_bytes() == before.Root.Metadata.read_bytes()
        assert after.open_outline().root[0].destination[0].objgen == after.pages[1].objgen
    text = subprocess.check_output(["pdftotext", output, "-"], text=True)
    assert text.split() == ["Typed", "words", "Hidden", "words"]


@pytest.mark.parametrize(
    ("size", "text", "cleaned"),
    [((400, 400), "", False), ((400, 400), "3 Tr", True), ((216, 120), "", True)],
    ids=["a figure among text", "a small scan under its OCR", "a scan with a stamp"],
)
def test_a_figure_on_a_born_digital_page_is_left(cli, write, tmp_path, size, text, cleaned):
    after = f"BT {text} /F 12 Tf 20 100 Td (Typed words) Tj ET"
    source = write(lambda pdf: add_page(pdf, (picture(pdf, PAGE), WHOLE), after=after, size=size))
    assert cli("clean", source, "-o", tmp_path / "out.pdf", "--jobs", 1).code == 0
    assert ((tmp_path / "out.pdf").read_bytes() != source.read_bytes()) == cleaned


def test_a_pdf_without_lines_is_copied_byte_for_byte(cli, write, tmp_path):
    source = write(born_digital, unruled)
    assert cli("clean", source, "-o", tmp_path / "out", "--jobs", 1).code == 0
    assert (tmp_path / "out/in.pdf").read_bytes() == source.read_bytes()


def test_a_pdf_becomes_a_tiff_and_that_a_pdf(cli, write, tmp_path):
    source = write(LIFTED["group 4"], LIFTED["colour"], born_digital)
    assert cli("clean", source, "-o", tmp_path / "out.tif", "--jobs", 1).code == 0
    assert cli("clean", tmp_path / "out.tif", "-o", tmp_path / "back.pdf", "--jobs", 1).code == 0
    pages = [page.image for page in read_pages(tmp_path / "back.pdf")]
    assert [(page.mode, page.size) for page in pages] == [(mode, (900, 400)) for mode in ("1", "RGB", "RGB")]
    for number in (1, 2):
        assert_cleaned(rendered(tmp_path / "back.pdf", number))


def test_a_password_is_asked_for_only_where_one_is_needed(cli, write, tmp_path):
    locked = write(searchable, encryption=pikepdf.Encryption(user="secret", owner="secret"))
    done = cli("clean", locked, "-o", tmp_path / "out.pdf")
    assert done.code == 3 and "in.pdf: the PDF is password-protected" in done.err
    restricted = write(searchable, encryption=pikepdf.Encryption(user="", owner="secret"))
    assert cli("clean", restricted, "-o", tmp_path / "out.pdf").code == 0
    assert_cleaned(rendered(tmp_path / "out.pdf"))
    with pikepdf.open(tmp_path / "out.pdf") as pdf:
        assert pdf.is_encrypted


def signed(pdf):
    pdf.Root.AcroForm = Dictionary(SigFlags=3, Fields=[])


def signed_without_flags(pdf):
    field = Dictionary(FT=Name.Sig, V=Dictionary(ByteRange=[0, 1, 2, 3], Contents="0"))
    pdf.Root.AcroForm = Dictionary(Fields=[Dictionary(Kids=[pdf.make_indirect(field)])])


IN_LAB = one(lambda pdf: picture(pdf, COLOUR, ColorSpace=[Name.Lab, {"/WhitePoint": [1, 1, 1]}]))


@pytest.mark.parametrize(
    ("builder", "warning"),
    [(signed, "signature"), (signed_without_flags, "signature"), (IN_LAB, "page 2: an image in an")],
)
def test_what_cannot_be_kept_or_cleaned_is_warned_of(cli, write, tmp_path, builder, warning):
    done = cli("clean", write(searchable, builder), "-o", tmp_path / "out.pdf", "--jobs", 1)
    assert done.code == 0 and warning in done.err


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_a_truncated_pdf_is_refused(cli, write, tmp_path, share):
    content = (source := write(searchable, unruled)).read_bytes()
    source.write_bytes(content[: int(len(content) * share)])
    done = cli("clean", source, "-o", tmp_path / "out.pdf", "--jobs", 1)
    assert done.code == 3 and "in.pdf: damaged or truncated" in done.err and done.err.count("\n") == 1
    assert list(tmp_path.iterdir()) == [source]


def test_a_vast_image_is_refused_before_it_is_decoded(cli, write, tmp_path):
    source = write(searchable, one(lambda pdf: picture(pdf, PAGE, Width=45000, Height=20000)))
    for output in ("out.pdf", "out.tif"):
        done = cli("clean", source, "-o", tmp_path / output, "--jobs", 1)
        assert done.code == 3 and "in.pdf, page 2: 45000 x 20000" in done.err
    assert list(tmp_path.iterdir()) == [source]


def test_without_poppler_only_rendering_fails(cli, write, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert cli("clean", write(RENDERED["stamped"]), "-o", tmp_path / "out.pdf").code == 0
    done = cli("clean", tmp_path / "in.pdf", "-o", tmp_path / "out.png")
    assert done.code == 5 and "poppler-utils" in done.err
