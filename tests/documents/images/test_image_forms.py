"""Ordinary image files, through `rlplugin clean`."""

import io
import struct
import sys
import zlib

import cv2
import numpy as np
import pillow_heif
import pytest
import tifffile
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageCms, ImageOps, TiffImagePlugin
from PIL.ExifTags import Base as Tag

from pages import assert_cleaned, bilevel, fax_with_bad_rows, ruled_page, written_page
from rlplugin import RlpluginError, remove_lines
from rlplugin.core.limits import Limits
from rlplugin.documents import count_pages, read_image, read_page, read_pages, write_image
from rlplugin.documents.images import deep_colour, png
from rlplugin.documents.images.encoding import encode_like
from rlplugin.image.canvas import to_page

PAGE = ruled_page()
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
DEEP_GREY = Image.fromarray(np.asarray(PAGE).astype(np.uint16) * 257)
INK_IN_ALPHA = Image.merge("RGBA", [Image.new("L", PAGE.size)] * 3 + [ImageOps.invert(PAGE)])


def saved(image, **options):
    return lambda path: image.save(path, **{"dpi": (300, 300)} | options)


def turned(**options):
    exif = Image.Exif()
    exif[Tag.Orientation] = 6
    return saved(PAGE.transpose(Image.Transpose.ROTATE_90), exif=exif, **options)


def min_is_white(samples):
    options = {"photometric": "miniswhite", "compression": "zlib", "resolution": (300, 300)}
    return lambda path: tifffile.imwrite(path, ~samples, **options)


# File name: how to write it, and the mode in which it comes out as a PNG.
LOSSLESS = {
    "plain.png": (saved(PAGE), "L"),
    "UPPER CASE.PNG": (saved(PAGE), "L"),
    "صفحة पृष्ठ.tif": (saved(PAGE, compression="tiff_lzw"), "L"),
    "misnamed.jpg": (saved(PAGE, format="PNG"), "L"),
    "min-is-white.tif": (min_is_white(np.asarray(PAGE)), "L"),
    "deep min-is-white.tif": (min_is_white(np.asarray(DEEP_GREY)), "I;16"),
    "deep.png": (saved(DEEP_GREY), "I;16"),
    "deep.tif": (saved(DEEP_GREY), "I;16"),
    "deep.pgm": (saved(DEEP_GREY), "I;16"),
    "palette.png": (saved(PAGE.convert("P")), "P"),
    "opaque.png": (saved(PAGE.convert("RGBA")), "RGBA"),
    "ink in alpha.png": (saved(INK_IN_ALPHA), "RGBA"),
    "cmyk.tif": (saved(PAGE.convert("CMYK")), "RGB"),
    "negative.png": (saved(ImageOps.invert(PAGE)), "L"),
    "turned.png": (turned(), "L"),
    "turned raw.tif": (turned(), "L"),
    "turned lzw.tif": (turned(compression="tiff_lzw"), "L"),
    "page.jp2": (saved(PAGE), "L"),
    "page.bmp": (saved(PAGE), "L"),
    "page.webp": (saved(PAGE, lossless=True), "RGB"),
}
OTHERS = {
    "group 4.tif": (saved(bilevel(PAGE), compression="group4"), "1"),
    "fax.tif": (saved(bilevel(PAGE.resize((612, 131))), compression="group3", dpi=(204, 98)), "1"),
    "page.gif": (saved(PAGE.quantize(16)), "P"),
    "keyed.png": (saved(PAGE.convert("P"), transparency=255), "P"),
    "phone.JPG": (turned(quality=90, dpi=(72, 72)), "L"),
    "false 96.png": (saved(PAGE, dpi=(96, 96)), "L"),
    "no dpi.png": (saved(PAGE, dpi=None), "L"),
    "cmyk.jpg": (saved(PAGE.convert("CMYK"), quality=90), "RGB"),
    "lossy.webp": (saved(PAGE, quality=90), "RGB"),
    "phone.heic": (lambda path: pillow_heif.from_pillow(PAGE.convert("RGB")).save(path, quality=90), "RGB"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", LOSSLESS | OTHERS)
def test_each_form_is_cleaned_as_well_as_the_png(cli, tmp_path, name):
    write, mode = (LOSSLESS | OTHERS)[name]
    write(tmp_path / name)
    done = cli("clean", tmp_path / name, "-o", tmp_path / "out")
    assert (done.code, done.err) == (0, "")
    (output,) = (tmp_path / "out").glob("[!.]*")
    source, cleaned = read_image(tmp_path / name), read_image(output)
    assert (output.name, cleaned.mode, cleaned.size) == (name.rpartition(".")[0] + ".png", mode, source.size)
    assert cleaned.info.get("dpi") == pytest.approx(source.info.get("dpi"), abs=0.02)
    assert_cleaned(cleaned)
    if name in LOSSLESS and "dpi" in source.info:
        difference = cv2.absdiff(to_page(cleaned).grey, np.asarray(remove_lines(PAGE).image))
        assert difference.max() <= 1


def test_min_is_white_is_not_read_as_a_negative(tmp_path):
    LOSSLESS["deep min-is-white.tif"][0](tmp_path / "page.tif")
    assert np.array_equal(read_image(tmp_path / "page.tif"), DEEP_GREY)


def write_tiff(path, *pages):
    joined = io.BytesIO()
    with TiffImagePlugin.AppendingTiffWriter(joined) as file:
        for image, options in pages:
            image.save(file, "TIFF", **options)
            file.newFrame()
    del file  # Which seeks in `joined` once more.
    path.write_bytes(joined.getvalue())


def test_each_page_of_a_tiff_keeps_its_own_size_mode_and_resolution(cli, tmp_path):
    write_tiff(
        tmp_path / "in.tif",
        (PAGE.convert("RGB"), {"dpi": (300, 300), "icc_profile": SRGB}),
        (PAGE.resize((90, 40)), {"tiffinfo": {Tag.NewSubfileType: 1}}),
        (bilevel(PAGE.resize((1200, 533))), {"dpi": (400, 400), "compression": "group4"}),
        (PAGE.convert("RGB"), {}),
    )
    assert cli("clean", tmp_path / "in.tif", "-o", tmp_path / "out", "--jobs", 1).code == 0
    pages = [page.image for page in read_pages(tmp_path / "out/in.tif")]
    assert [(page.size, page.mode, page.info) for page in pages] == [
        ((900, 400), "RGB", {"dpi": (300, 300), "icc_profile": SRGB}),
        ((1200, 533), "1", {"dpi": (400, 400)}),
        ((900, 400), "RGB", {}),
    ]
    for page in pages:
        assert_cleaned(page)


def test_a_turned_page_can_be_read_twice(tmp_path):
    turned_page = PAGE.transpose(Image.Transpose.ROTATE_90), {"tiffinfo": {Tag.Orientation: 6}}
    write_tiff(tmp_path / "in.tif", turned_page, turned_page)
    for number in (1, 1, 2, 2, 1):
        assert np.array_equal(read_page(tmp_path / "in.tif", number).image, PAGE)


@pytest.mark.parametrize("suffix", ["png", "tif", "jpg", "webp", "pdf"])
def test_the_colour_profile_is_kept(cli, tmp_path, suffix):
    ImageOps.colorize(PAGE, "navy", "ivory").save(tmp_path / "in.png", icc_profile=SRGB, dpi=(300, 300))
    assert cli("clean", tmp_path / "in.png", "-o", tmp_path / f"out.{suffix}").code == 0
    assert read_image(tmp_path / f"out.{suffix}").info["icc_profile"] == SRGB


@pytest.mark.parametrize(("source", "output"), [("png", "tif"), ("tif", "png")])
@pytest.mark.parametrize("channels", [3, 4])
def test_colour_of_16_bits_stays_so(cli, tmp_path, source, output, channels):
    grey = np.asarray(PAGE).astype(np.uint16)
    samples = np.dstack([grey * 250 + 7, grey * 245 + 11, grey * 235 + 13, grey * 0 + 65535][:channels])
    encode = png.encode if source == "png" else deep_colour.encode_tiff
    (tmp_path / f"in.{source}").write_bytes(encode(samples, {"dpi": (300, 300), "icc_profile": SRGB}))
    assert cli("clean", tmp_path / f"in.{source}", "-o", tmp_path / f"out.{output}").code == 0
    cleaned = read_page(tmp_path / f"out.{output}", 1)
    assert np.array_equal(cleaned.deep[:70], samples[:70])
    assert cleaned.image.info == {"dpi": pytest.approx((300, 300), abs=0.01), "icc_profile": SRGB}
    assert_cleaned(cleaned.image)


def test_a_tiff_holds_several_pages_of_16_bits_without_a_false_resolution(cli, tmp_path):
    pages = np.random.default_rng(0).integers(60000, 2**16, (2, 20, 30, 3), np.uint16)
    tifffile.imwrite(tmp_path / "in.tif", pages, photometric="rgb")
    assert cli("clean", tmp_path / "in.tif", "-o", tmp_path / "out.tif", "--jobs", 1).code == 0
    cleaned = list(read_pages(tmp_path / "out.tif"))
    assert np.array_equal([page.deep for page in cleaned], pages) and not cleaned[1].image.info


def test_a_remark_on_a_tag_is_not_taken_for_damage(cli, tmp_path):
    PAGE.save(tmp_path / "in.tif", compression="tiff_lzw", dpi=(300, 300))
    with tifffile.TiffFile(tmp_path / "in.tif", mode="r+b") as file:
        file.pages[0].tags["ResolutionUnit"].overwrite(0)
    done = cli("clean", tmp_path / "in.tif", "-o", tmp_path / "out.png")
    assert (done.code, done.err) == (0, "")


def test_a_jpeg_written_as_a_jpeg_neither_grows_nor_decays(cli, tmp_path):
    written_page(230).convert("RGB").save(tmp_path / "in.jpg", quality=60)
    assert cli("clean", tmp_path / "in.jpg", "-o", tmp_path / "out.jpg").code == 0
    assert (tmp_path / "out.jpg").stat().st_size <= (tmp_path / "in.jpg").stat().st_size
    before, after = (np.asarray(read_image(tmp_path / name)) for name in ("in.jpg", "out.jpg"))
    assert cv2.PSNR(before, after) > 45


MODES = st.sampled_from(["1", "L", "LA", "P", "RGB", "RGBA", "CMYK", "I;16", "I", "F", "LAB"])
SIZES = st.tuples(st.integers(1, 50), st.integers(1, 50))


def noise(mode, size):
    grey = Image.fromarray(np.random.default_rng(size).integers(0, 256, size[::-1], np.uint8))
    return grey.convert(mode) if mode[0] in "IF" else grey.convert("RGB").convert(mode)


@given(MODES, SIZES, st.tuples(st.integers(50, 1200), st.integers(50, 1200)))
def test_a_tiff_keeps_size_mode_resolution_and_pixels(tmp_path, mode, size, dpi):
    image = noise(mode, size)
    image.info = {"dpi": dpi}
    write_image(image, tmp_path / "page.tif")
    back = read_image(tmp_path / "page.tif")
    assert (back.mode, back.size, back.info, back.tobytes()) == (mode, size, {"dpi": dpi}, image.tobytes())


@given(st.sampled_from(["1", "L", "LA", "RGB", "RGBA", "I;16"]), SIZES, st.integers(50, 1200))
def test_a_png_keeps_size_mode_resolution_and_pixels(tmp_path, mode, size, dpi):
    channels = [noise("L", size).rotate(turn * 180) for turn in (0, 0, 1, 0)]
    image = Image.merge(mode, channels[: len(mode)]) if "RGB" in mode else noise(mode, size)
    image.info = {"dpi": (dpi, dpi)}
    write_image(image, tmp_path / "page.png")
    with Image.open(tmp_path / "page.png") as back:
        assert (back.mode, back.size, back.tobytes()) == (mode, size, image.tobytes())
        assert back.info["dpi"] == pytest.approx((dpi, dpi), abs=0.02)


@pytest.mark.parametrize("suffix", ["png", "jpg", "jp2", "webp", "bmp", "gif", "pnm"])
@given(mode=MODES, size=SIZES)
def test_every_mode_can_be_written_in_every_format(tmp_path, suffix, mode, size):
    image = noise(mode, size)
    write_image(image, tmp_path / f"page.{suffix}")
    back = read_image(tmp_path / f"page.{suffix}")
    assert back.size == size
    assert cv2.absdiff(*(to_page(each).grey for each in (image, back))).mean() < 8


@pytest.mark.parametrize(
    "name", ["plain.png", "deep.tif", "group 4.tif", "phone.JPG", "page.jp2", "page.webp"]
)
def test_a_truncated_file_is_named_in_one_line(cli, tmp_path, name):
    (LOSSLESS | OTHERS)[name][0](tmp_path / name)
    content = (tmp_path / name).read_bytes()
    (tmp_path / name).write_bytes(content[: len(content) // 2])
    done = cli("clean", tmp_path / name, "-o", tmp_path / "out.png")
    assert done.code == 3 and name in done.err and done.err.count("\n") == 1
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_a_tiff_cut_anywhere_never_passes_for_a_shorter_one(tmp_path):
    page = bilevel(PAGE.resize((90, 40))), {"compression": "group4", "dpi": (300, 300)}
    write_tiff(tmp_path / "whole.tif", page, page, page)
    content = (tmp_path / "whole.tif").read_bytes()
    for length in range(1, len(content) - 32, 7):
        (tmp_path / "cut.tif").write_bytes(content[:length])
        with pytest.raises(RlpluginError):
            list(read_pages(tmp_path / "cut.tif"))


def test_a_fax_with_bad_rows_is_cleaned_with_one_warning(cli, tmp_path):
    (tmp_path / "fax.tif").write_bytes(fax_with_bad_rows())
    done = cli("clean", tmp_path / "fax.tif", "-o", tmp_path / "out.png")
    assert done.code == 0 and "fax.tif: may be damaged" in done.err and done.err.count("\n") == 1


def test_a_damaged_exif_block_does_not_cost_the_photo(tmp_path):
    PAGE.save(tmp_path / "photo.jpg", exif=b"Exif\0\0II*\0\x08\0\0\0\xff\xff")
    assert read_image(tmp_path / "photo.jpg").size == PAGE.size


@pytest.mark.parametrize("format", ["PNG", "TIFF", "JPEG", "GIF", "BMP", "PDF"])
@given(changes=st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 255)), min_size=1, max_size=6))
def test_any_damage_gives_a_page_or_a_clear_error(tmp_path, format, changes):
    file = io.BytesIO()
    PAGE.resize((30, 20)).save(file, format)
    content = bytearray(file.getvalue())
    for place, byte in changes:
        content[place % len(content)] = byte
    (tmp_path / "page").write_bytes(content)
    try:
        assert all(min(page.image.size) for page in read_pages(tmp_path / "page", Limits(megapixels=1)))
    except RlpluginError as error:
        assert str(error).startswith(str(tmp_path / "page")) and "\n" not in str(error)


def test_a_vast_page_is_refused_from_its_header(cli, tmp_path):
    header = b"IHDR" + struct.pack(">IIBBBBB", 20000, 15000, 8, 0, 0, 0, 0)
    chunks = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in (header, b"IDAT"))
    (tmp_path / "vast.png").write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(chunks))
    refusal = cli("clean", tmp_path / "vast.png", "-o", tmp_path / "out.png")
    assert refusal.code == 3 and "20000 x 15000" in refusal.err and "--max-megapixels" in refusal.err
    raised = cli("clean", tmp_path / "vast.png", "-o", tmp_path / "out.png", "--max-megapixels", 300)
    assert "truncated" in raised.err


def test_heic_without_its_decoder_says_what_to_install(tmp_path, monkeypatch):
    (tmp_path / "photo.heic").write_bytes(b"\0\0\0\x18ftypheic" + bytes(40))
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    with pytest.raises(RlpluginError, match="pip install pillow-heif"):
        count_pages(tmp_path / "photo.heic")


def test_a_jpeg_is_encoded_again_as_it_came(tmp_path):
    ruled_page().convert("RGB").save(tmp_path / "in.jpg", quality=40, subsampling=1, dpi=(200, 100))
    with Image.open(tmp_path / "in.jpg") as original:
        (tmp_path / "out").write_bytes(encode_like(Image.fromarray(np.asarray(original)), original))
    with Image.open(tmp_path / "out") as again:
        assert (again.quantization, again.layer) == (original.quantization, original.layer)
        assert again.info["dpi"] == (200, 100)
