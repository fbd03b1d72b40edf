"""Writes a PDF whose new images wait on disk, so that memory does not grow with its length."""

import json
import logging
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import pikepdf
from pikepdf import Dictionary, Name
from PIL import Image

from rlplugin.core.errors import OutputError, one_line
from rlplugin.documents.images.encoding import fitted
from rlplugin.documents.pdf import codecs
from rlplugin.documents.pdf.checked_saving import save_pdf
from rlplugin.documents.pdf.codecs import Encoded
from rlplugin.documents.pdf.file import open_pdf
from rlplugin.documents.pdf.placement import read_content
from rlplugin.documents.pdf.samples import Samples

# New data for some of a page's streams, by their place in its content.
Replacements = dict[int, Encoded]

_SPACES = {"1": "/DeviceGray", "L": "/DeviceGray", "RGB": "/DeviceRGB", "CMYK": "/DeviceCMYK"}
_UNSTATED_DPI = (300, 300)
_OF_THE_OLD_GEOMETRY = {"/CropBox", "/BleedBox", "/TrimBox", "/ArtBox", "/Rotate", "/UserUnit", "/Thumb"}
_MARK = "/RlpluginSpooled"

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class NewPage:
    """A page that is one image."""

    encoded: Encoded
    mode: str
    size: tuple[int, int]
    dpi: tuple[float, float]
    profile: bytes | None

    @classmethod
    def of(cls, image: Image.Image) -> "NewPage":
        image = fitted(image, _SPACES)
        encoded = codecs.encode(image, Samples(image.mode, 1 if image.mode == "1" else 8))
        dpi = image.info.get("dpi", _UNSTATED_DPI)
        return cls(encoded, image.mode, image.size, dpi, image.info.get("icc_profile"))


def write_new(file: BinaryIO, pages: Iterable[NewPage], scratch: Path) -> None:
    spool = _Spool(scratch)
    with pikepdf.new() as pdf:
        profiles: dict[bytes, pikepdf.Object] = {}
        for page in pages:
            _show(page, pdf.add_blank_page(), pdf, spool, profiles)
        spool.save(pdf, file)


def _show(
    new: NewPage, page: pikepdf.Page, pdf: pikepdf.Pdf, spool: "_Spool", profiles: dict[bytes, pikepdf.Object]
) -> None:
    """Make the image all that the page holds."""
    image = pdf.make_stream(b"", Type=Name.XObject, Subtype=Name.Image)
    image.Width, image.Height = new.size
    image.ColorSpace = Name(_SPACES[new.mode])
    if new.profile:
        if new.profile not in profiles:
            profiles[new.profile] = pdf.make_stream(new.profile, N=len(new.mode))
        image.ColorSpace = [Name.ICCBased, profiles[new.profile]]
    spool.put(image, new.encoded)
    for key in _OF_THE_OLD_GEOMETRY & set(page.obj.keys()):
        del page.obj[key]
    width, height = (round(72 * side / dpi, 4) for side, dpi in zip(new.size, new.dpi, strict=True))
    page.MediaBox = [0, 0, width, height]
    page.Resources = Dictionary(XObject=Dictionary(Scan=image))
    page.Contents = pdf.make_stream(f"{width} 0 0 {height} 0 0 cm /Scan Do".encode())


def write_changed(
    file: BinaryIO, source: Path, pages: Iterable[Replacements | NewPage], scratch: Path
) -> None:
    """The PDF `source` with these images or pages replaced, and all else as it was."""
    spool = _Spool(scratch)
    with open_pdf(source) as pdf:
        for page, replacements in zip(pdf.pages, pages, strict=True):
            if isinstance(replacements, NewPage):
                _show(replacements, page, pdf, spool, {})
                continue
            streams = read_content(page).streams if replacements else []
            for index, encoded in replacements.items():
                spool.put(streams[index], encoded)
        if not spool.entries:
            with source.open("rb") as original:
                shutil.copyfileobj(original, file)
            return
        if _is_signed(pdf):
            log.warning("%s: its digital signature does not hold for the cleaned copy", source)
        spool.save(pdf, file)


def _is_signed(pdf: pikepdf.Pdf) -> bool:
    """SigFlags is optional. Every signature has a ByteRange, and is a field's value or a permission."""
    form, permissions = pdf.Root.get("/AcroForm"), pdf.Root.get("/Perms")
    if isinstance(form, Dictionary) and form.get("/SigFlags") in (1, 3):
        return True
    dictionaries = [each for each in pdf.objects if isinstance(each, Dictionary)]
    if isinstance(form, Dictionary) and isinstance(fields := form.get("/Fields"), pikepdf.Array):
        dictionaries += [each for each in fields if isinstance(each, Dictionary)]
    values = [each.get("/V") for each in dictionaries]
    if isinstance(permissions, Dictionary):
        values += permissions.values()
    return any(isinstance(each, Dictionary) and "/ByteRange" in each for each in (*dictionaries, *values))


class _Spool:
    """pikepdf keeps new data in memory, but qpdf's JSON can name a file for it, read only while saving."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder.absolute()
        self.entries: list[dict[str, Any]] = []

    def put(self, stream: pikepdf.Object, encoded: Encoded) -> None:
        stream.write(b"")
        stream[_MARK] = len(self.entries)
        (self._folder / str(len(self.entries))).write_bytes(encoded.data)
        self.entries.append(encoded.entries)

    def save(self, pdf: pikepdf.Pdf, file: BinaryIO) -> None:
        frame, update = self._folder / "frame.pdf", self._folder / "update.json"
        # qpdf keeps a file's encryption only under its default treatment of streams.
        as_it_is = {"compress_streams": False, "stream_decode_level": pikepdf.StreamDecodeLevel.none}
        options: dict = {"encryption": True} if pdf.is_encrypted else {"deterministic_id": True, **as_it_is}
        options["fix_metadata_version"] = False
        with frame.open("wb") as saved:
            save_pdf(pdf, saved, **options)
        update.write_text(json.dumps({"qpdf": [{"jsonversion": 2}, self._filled_streams(frame)]}))
        job = pikepdf.Job(["qpdf", str(frame), f"--update-from-json={update}", "--no-warn", "-"])
        try:
            with job.create_pdf() as whole:
                save_pdf(whole, file, **options)
        except (RuntimeError, pikepdf.PdfError) as error:
            raise OutputError(f"cannot write the PDF: {one_line(error)}") from error

    def _filled_streams(self, frame: Path) -> dict[str, Any]:
        filled = {}
        with pikepdf.open(frame) as pdf:
            for stream in pdf.objects:
                if isinstance(stream, pikepdf.Stream) and _MARK in stream:
                    entries = json.loads(stream.stream_dict.to_json())
                    number = entries.pop(_MARK)
                    for key in ("/Filter", "/DecodeParms", "/Length"):
                        entries.pop(key, None)
                    content = {
                        "dict": entries | self.entries[number],
                        "datafile": str(self._folder / str(number)),
                    }
                    filled["obj:{} {} R".format(*stream.objgen)] = {"stream": content}
        return filled
