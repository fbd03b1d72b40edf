"""Each entry of a PDF that changes a scan's tone, size or place. Poppler and pdfium are the judges."""

import json
import zlib
from contextlib import closing

import cv2
import numpy as np
import pikepdf
import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pikepdf import Dictionary, Name
from PIL import Image, ImageOps

from pages import assert_cleaned
from pdfs import BITS, COLOUR, GROUP_4, PAGE, WHOLE, add_page, one, picture, rendered, saved, stencil
from rlplugin.documents import read_image
from rlplugin.documents.images import group4

pytestmark = pytest.mark.slow

GREY = np.asarray(PAGE)
TINTED = ImageOps.colorize(PAGE, (40, 60, 90), (200, 170, 130))
JPEG = saved(PAGE, "JPEG", quality=90)
D65 = [0.9505, 1, 1.089]


def image(pixels, *data, **entries):
    return one(
        lambda pdf: picture(
            pdf, Image.fromarray(pixels) if isinstance(pixels, np.ndarray) else pixels, *data, **entries
        )
    )


def packed(indices, bits, **entries):
    data = Image.fromarray(indices).convert("P").tobytes("raw", f"P;{bits}")
    return image(PAGE, zlib.compress(data), BitsPerComponent=bits, **entries)


def palette(base, *colours):
    return [Name.Indexed, base, len(colours) - 1, pikepdf.String(b"".join(map(bytes, colours)))]


def curve(start, end, power=1):
    return Dictionary(FunctionType=2, Domain=[0, 1], C0=start, C1=end, N=power)


def page(before="", after="", scan=lambda pdf: picture(pdf, TINTED), matrix=WHOLE, resources=None, **entries):
    def add(pdf):
        added = add_page(pdf, (scan(pdf), matrix), before=before, after=after, **entries)
        for key, value in (resources(pdf) if resources else {}).items():
            added.Resources[f"/{key}"] = value

    return add


def state(before="", **entries):
    return page(f"{before} /S gs", resources=lambda pdf: {"ExtGState": Dictionary(S=Dictionary(**entries))})


def form(pdf, **entries):
    resources = Dictionary(XObject=Dictionary(X=picture(pdf, TINTED)))
    entries = {"BBox": [0, 0, 216, 96]} | entries
    return pdf.make_stream(f"{WHOLE} cm /X Do".encode(), Subtype=Name.Form, Resources=resources, **entries)


def hidden(pdf):
    layer = pdf.make_indirect(Dictionary(Type=Name.OCG, Name="Hidden"))
    pdf.Root.OCProperties = Dictionary(OCGs=[layer], D=Dictionary(OFF=[layer]))
    return layer


def half_masked(pdf):
    mask = pdf.make_stream(b"1 g 0 0 108 96 re f", Subtype=Name.Form, BBox=[0, 0, 216, 96])
    mask.Group = Dictionary(S=Name.Transparency, CS=Name.DeviceGray)
    return {"ExtGState": Dictionary(S=Dictionary(SMask=Dictionary(S=Name.Luminosity, G=mask)))}


def inherited(pdf):
    page(CropBox=[10, 20, 200, 90], Rotate=270)(pdf)
    for key in ("/MediaBox", "/CropBox", "/Rotate"):
        pdf.Root.Pages[key] = pdf.pages[0][key]
        del pdf.pages[0][key]


def with_a_gap(pdf):
    top, bottom = (picture(pdf, TINTED.crop((0, row, 900, row + 185))) for row in (0, 215))
    add_page(pdf, (top, "216 0 0 44.4 0 51.6"), (bottom, "216 0 0 44.4 0 0"))


def with_alpha(**entries):
    faded = Image.merge("RGBA", [*TINTED.split(), Image.new("L", PAGE.size, 100)])
    return image(TINTED, saved(faded, "JPEG2000"), Name.JPXDecode, **entries)


# These show the ruled page, so cleaning them can be judged too.
TONES = {
    "one channel inverted": image(np.dstack([GREY, 255 - GREY, GREY]), Decode=[0, 1, 1, 0, 0, 1]),
    "two channels inverted": image(np.dstack([255 - GREY, 255 - GREY, GREY]), Decode=[1, 0, 1, 0, 0, 1]),
    "one ink inverted": image(
        Image.merge("CMYK", [Image.new("L", PAGE.size)] * 3 + [PAGE]), Decode=[0, 1] * 3 + [1, 0]
    ),
    "wider range": image(GREY // 2, Decode=[0, 2]),
    "much wider range": image(GREY // 7 + 109, Decode=[-3, 4]),
    "narrower range": image(PAGE, Decode=[0.2, 0.8]),
    "range of a jpeg": image(PAGE, JPEG, Name.DCTDecode, Decode=[0.2, 0.8]),
    "range of 16 bits": image(
        PAGE, zlib.compress(np.repeat(GREY, 2).tobytes()), BitsPerComponent=16, Decode=[0.2, 0.8]
    ),
    "range of 4 bits": packed(15 - GREY // 16, 4, Decode=[0.8, 0.2]),
    "range of 1 bit": image(BITS, Decode=[0.2, 0.8]),
    "2 bits inverted": packed(3 - GREY // 64, 2, Decode=[1, 0]),
    "range of indices": packed(
        GREY // 128 * 3, 2, Decode=[2, 1], ColorSpace=palette(Name.DeviceGray, [90], [250], [9])
    ),
    "two colours": image(BITS, ColorSpace=palette(Name.DeviceRGB, (0, 0, 128), (255, 240, 180))),
    "palette of inks": packed(
        GREY // 128, 2, ColorSpace=palette(Name.DeviceCMYK, (0, 0, 0, 255), (0, 0, 90, 0))
    ),
    "spot colour": image(
        255 - GREY, ColorSpace=[Name.Separation, Name.Blue, Name.DeviceRGB, curve([1, 1, 0.7], [0, 0, 0.5])]
    ),
    "gamma": image(GREY // 4 * 3, ColorSpace=[Name.CalGray, Dictionary(WhitePoint=D65, Gamma=1)]),
    "colour key": image(GREY // 4 * 3, Mask=[180, 200]),
    "tinted stencil": page("0.5 0 0 rg", scan=lambda pdf: stencil(pdf, BITS)),
    "stencil in a named space": page("/DeviceRGB cs 0.5 0 0 sc", scan=lambda pdf: stencil(pdf, BITS)),
    "stencil on a tint": page("1 1 0.7 rg 0 0 216 96 re f 0 g", scan=lambda pdf: stencil(pdf, BITS)),
    "fax without a depth": image(
        BITS, group4.encode(BITS), Name.CCITTFaxDecode, DecodeParms=GROUP_4, BitsPerComponent=None
    ),
    "jpeg 2000 of a false depth": image(PAGE, saved(PAGE, "JPEG2000"), Name.JPXDecode, BitsPerComponent=4),
    "jpeg 2000 without a space": image(COLOUR, saved(COLOUR, "JPEG2000"), Name.JPXDecode, ColorSpace=None),
    "jpeg without its end": image(PAGE, JPEG[:-2], Name.DCTDecode),
    "progressive jpeg without its end": image(
        PAGE, saved(PAGE, "JPEG", progressive=True)[:-2], Name.DCTDecode
    ),
    "taller jpeg": image(PAGE, JPEG, Name.DCTDecode, Height=370),
    "wider jpeg": image(PAGE, JPEG, Name.DCTDecode, Width=870),
    "smaller jpeg": image(PAGE, JPEG, Name.DCTDecode, Width=1800, Height=800),
    "taller jpeg 2000": image(PAGE, saved(ImageOps.expand(PAGE, (0, 0, 0, 30)), "JPEG2000"), Name.JPXDecode),
    "missing object": page("/Missing Do /Missing gs", scan=lambda pdf: picture(pdf, PAGE)),
}
OTHERS = {
    "white stencil on black": page("0 0 216 96 re f 1 g", scan=lambda pdf: stencil(pdf, BITS)),
    "soft mask": page(scan=lambda pdf: picture(pdf, TINTED, SMask=picture(pdf, Image.new("L", (9, 4), 150)))),
    "unused alpha": with_alpha(),
    "default space": page(
        scan=lambda pdf: picture(pdf, PAGE.point(lambda tone: tone // 2)),
        resources=lambda pdf: {
            "ColorSpace": Dictionary(DefaultGray=[Name.CalGray, Dictionary(WhitePoint=D65)])
        },
    ),
    "half opaque": state(ca=0.5),
    "blended": state("0.5 g 0 0 216 96 re f", BM=Name.Multiply),
    "transfer function": state(TR=curve([0], [1], 3)),
    "masked by the state": page("/S gs", resources=half_masked),
    "clipped": page("0 0 150 96 re W n"),
    "clipped to a triangle": page("0 0 m 216 0 l 216 96 l h W n"),
    "clipped to a bow": page("0 0 m 216 96 l 216 0 l 0 96 l h W n"),
    "clipped with a hole": page("0 0 216 96 re 50 20 90 50 re W* n"),
    "clipped by text": page("BT 7 Tr /F 90 Tf 0 9 Td (HE) Tj ET"),
    "clipped by its form": page(scan=lambda pdf: form(pdf, BBox=[0, 0, 150, 96]), matrix="1 0 0 1 0 0"),
    "hidden image": page(scan=lambda pdf: picture(pdf, TINTED, OC=hidden(pdf))),
    "hidden form": page(scan=lambda pdf: form(pdf, OC=hidden(pdf)), matrix="1 0 0 1 0 0"),
    "hidden content": page(
        "/OC /L BDC", "EMC", resources=lambda pdf: {"Properties": Dictionary(L=hidden(pdf))}
    ),
    "note without an appearance": page(
        Annots=[Dictionary(Subtype=Name.Square, Rect=[9, 9, 99, 60], IC=[1, 0, 0])]
    ),
    "strips with a gap": with_a_gap,
    "margins": page(matrix="216 0 0 96 12 3", size=(232, 104)),
    "margins, turned": page(matrix="216 0 0 96 12 -9", size=(232, 90), Rotate=90),
    "margins of a palette": lambda pdf: (
        TONES["2 bits inverted"](pdf),
        pdf.pages[0].__setitem__("/MediaBox", [-12, 0, 216, 96]),
    ),
    "a bar in the margin": page("0 96 216 1.8 re f", size=(216, 97.8)),
    "boxes from other corners": page(MediaBox=[216, 96, 0, 0], CropBox=[300, 10, 20, 200]),
    "rendered, with a crop that sticks out": page(after="0 0 1 1 re f", CropBox=[20, 10, 300, 200]),
    "rendered, turned by a real number": page(after="0 0 1 1 re f", Rotate=pikepdf.Object.parse(b"90.0")),
    "inherited boxes": inherited,
    "turned backwards": page(Rotate=-90),
    "skewed": page(matrix="215.8 9.3 -4.13 95.91 5 -3"),
}


def by_pdfium(path):
    with closing(pypdfium2.PdfDocument(path)) as document:
        return document[0].render(300 / 72).to_pil().copy()


def difference(image, other):
    """The greatest between squares of 24 pixels, which is blind to how each was resampled."""
    if image.size != pytest.approx(other.size, abs=1):
        return 255
    size = image.width // 24, image.height // 24
    pixels = (
        np.asarray(each.convert("RGB").resize(size, Image.Resampling.BILINEAR)) for each in (image, other)
    )
    return cv2.absdiff(*pixels).max()


def assert_as_viewed(path):
    """The two differ on a few entries, and in how they mix inks."""
    ours = read_image(path)
    assert min(difference(ours, view(path)) for view in (rendered, by_pdfium)) < (
        40 if ours.mode == "CMYK" else 14
    )


@pytest.mark.parametrize("kind", TONES | OTHERS)
def test_a_page_is_read_as_a_viewer_shows_it(write, caplog, kind):
    assert_as_viewed(write((TONES | OTHERS)[kind]))
    assert not caplog.messages


@pytest.mark.parametrize("kind", TONES)
def test_its_lines_go_and_its_paper_stays(cli, write, tmp_path, kind):
    source, output = write(TONES[kind]), tmp_path / "out.pdf"
    done = cli("clean", source, "-o", output)
    assert (done.code, done.err) == (0, "")
    before, after = (by_pdfium(path) for path in (source, output))
    assert after.getpixel((5, 5)) == pytest.approx(before.getpixel((5, 5)), abs=3)
    assert_cleaned(ImageOps.autocontrast(after.convert("L"), cutoff=1))


@pytest.mark.parametrize(
    "builder",
    [
        page("0 0 216 96 re W n"),
        page("-5 -5 m 300 -5 l 300 99 l -5 99 l -5 -5 l h W* n q 0 0 9 9 re W n Q"),
        page("1 g 0 0 216 96 re f /Figure BMC", "EMC"),
        page(scan=form, matrix="1 0 0 1 0 0"),
        page(Annots=[None, Dictionary(Subtype=Name.Link, Rect=[0, 0, 9, 9])]),
        page(size=(216.3, 96.4)),
        state(ca=1.0, CA=0.5, BM=Name.Normal, SMask=Name("/None"), TR2=Name.Default),
    ],
)
def test_what_changes_nothing_leaves_the_scan_its_own_pixels(write, monkeypatch, builder):
    monkeypatch.setenv("PATH", "")
    assert np.array_equal(read_image(write(builder)), TINTED)


def test_a_stencil_in_any_black_is_lifted(write):
    assert read_image(write(page("/DeviceRGB cs 0 0 0 sc", scan=lambda pdf: stencil(pdf, BITS)))).mode == "1"


def test_a_stamped_jpeg_of_a_false_width_is_not_garbled(write):
    stamped = page(
        after="0 0 0.1 0.1 re f", scan=lambda pdf: picture(pdf, PAGE, JPEG, Name.DCTDecode, Width=870)
    )
    assert difference(read_image(write(stamped)), PAGE) < 14


def test_a_mask_within_a_jpeg_2000_lets_the_page_through(write):
    """By the specification: Poppler garbles such a page."""
    expected = Image.blend(Image.new("RGB", PAGE.size, "white"), TINTED, 100 / 255)
    assert difference(read_image(write(with_alpha(SMaskInData=1))), expected) < 2


@pytest.mark.parametrize("unit", [0.5, 4])
@pytest.mark.parametrize("after", ["", "0 0 0.1 0.1 re f"], ids=["lifted", "rendered"])
def test_the_user_unit_gives_the_true_size(write, unit, after):
    width, height = 216 / unit, 96 / unit
    ours = read_image(
        write(page("", after, matrix=f"{width} 0 0 {height} 0 0", size=(width, height), UserUnit=unit))
    )
    assert (ours.size, ours.info["dpi"]) == (PAGE.size, (300, 300)) and difference(ours, TINTED) < 14


@pytest.mark.parametrize(
    ("boxes", "size"),
    [
        ({"MediaBox": [0, 0, 0, 0]}, (2550, 3300)),
        ({"MediaBox": [0, 0, 216, 0], "CropBox": [0, 0, 216, 96]}, (900, 400)),
        ({"CropBox": [0, 0, 0, 0]}, (900, 400)),
        ({"CropBox": [300, 300, 400, 400]}, (900, 400)),
    ],
)
def test_a_box_without_an_area_is_replaced_with_a_warning(cli, write, tmp_path, boxes, size):
    source = write(page(after="0 0 0.1 0.1 re f", **boxes))
    ours = read_image(source)
    assert ours.size == size and difference(ours.crop((0, size[1] - 400, 900, size[1])), TINTED) < 14
    done = cli("clean", source, "-o", tmp_path / "out.pdf", "--lines")
    assert (done.code, done.err.count("\n")) == (0, 1) and "CropBox has no area" in done.err
    (found,) = json.loads((tmp_path / "out.lines.json").read_text())["pages"]
    assert (found["width"], found["height"], len(found["lines"])) == (*size, 4)


@pytest.mark.parametrize(
    "builder",
    [
        image(PAGE, JPEG[: len(JPEG) * 2 // 3], Name.DCTDecode),
        image(PAGE, zlib.compress(GREY[:300].tobytes())),
        image(PAGE, saved(PAGE, "JPEG", progressive=True)[:9000], Name.DCTDecode),
        image(PAGE, b"no JPEG", Name.DCTDecode),
    ],
)
def test_a_damaged_scan_is_rendered_or_left_with_a_warning(cli, write, tmp_path, builder):
    source = write(builder)
    assert_as_viewed(source)
    for output in ("out.png", "out.pdf"):
        done = cli("clean", source, "-o", tmp_path / output)
        assert (
            (done.code, done.err.count("\n")) == (0, 1) and "in.pdf: " in done.err and "damaged" in done.err
        )
    assert (tmp_path / "out.pdf").read_bytes() == source.read_bytes()


@pytest.mark.parametrize(
    "change",
    [lambda pdf: pdf[: pdf.rindex(b"startxref")], lambda pdf: pdf + bytes(9000), lambda pdf: b"junk\n" + pdf],
)
def test_a_file_whose_objects_are_whole_is_read(write, change):
    source = write(page())
    source.write_bytes(change(source.read_bytes()))
    assert np.array_equal(read_image(source), TINTED)


def test_a_fault_of_the_machine_is_not_taken_for_damage(cli, write, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("tempfile.tempdir", str(tmp_path / "missing"))
        done = cli("clean", write(page()), "-o", tmp_path / "out.pdf")
    assert done.code == 3 and "in.pdf: cannot read: No such file" in done.err


ODD = st.sampled_from(
    [0, -1, 2.5, 10**9, True, "text", Name.Odd, [], [Name.Odd], [0, 0], [[0]] * 4, {"/N": 1}]
)
KEYS = "Width Height BitsPerComponent ColorSpace Decode DecodeParms Filter ImageMask Mask SMask SMaskInData"
PAGE_KEYS = "MediaBox CropBox Rotate Annots Resources"


@given(st.sampled_from(f"{KEYS} {PAGE_KEYS}".split()), ODD)
def test_an_entry_of_the_wrong_kind_costs_at_most_the_cleaning(cli, write, tmp_path, key, value):
    def build(pdf):
        added = add_page(pdf, (picture(pdf, PAGE.reduce(10)), WHOLE))
        (added.Resources.XObject.X0 if key in KEYS.split() else added.obj)[f"/{key}"] = value

    done = cli("clean", write(build), "-o", tmp_path / "out.pdf", "--lines")
    assert done.code == 0 or "--max-megapixels" in done.err, done.err
