"""A proxy for the user's OCR engine, which shows it the cleaned page beside the raw one."""

import shutil
from pathlib import Path
from typing import Any

from PIL import Image

from rlplugin.ocr.engines import hocr
from rlplugin.ocr.engines.passes import MONTAGES, Pass
from rlplugin.ocr.engines.tesseract import cut_short, written_reading
from rlplugin.ocr.formats import hocr_document
from rlplugin.ocr.reading import Reading
from rlplugin.ocrmypdf_plugin import internals, ocr_elements, text_layer
from rlplugin.ocrmypdf_plugin.baselines import on_straight_baselines
from rlplugin.ocrmypdf_plugin.deskewing import deskew_angle
from rlplugin.ocrmypdf_plugin.page_reading import deliver
from rlplugin.ocrmypdf_plugin.page_work import PageWork
from rlplugin.removal.pipeline import Result

_SKIPPED = "[skipped page]"


class CleaningEngine:
    def __init__(self, engine: Any, work: PageWork) -> None:
        self._engine = engine
        self._work = work
        work.engine_name = internals.engine_name(engine)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._engine, name)

    def __str__(self) -> str:
        return str(self._engine)

    def get_orientation(self, input_file: Path, options: Any) -> Any:
        removal = self._work.clean(input_file)
        answer = self._engine.get_orientation(self._without_lines(input_file, removal), options)
        if answer.angle % 360 == 0 or answer.confidence < options.rotate_pages_threshold:
            self._work.preview = removal
        return answer

    def get_deskew(self, input_file: Path, options: Any) -> float:
        work = self._work
        if work.rebuilt:
            return 0.0
        if input_file not in work.skews:  # Under --clean, OCRmyPDF asks twice.
            removal = work.preview or work.clean(input_file)
            skew = self._engine.get_deskew(self._without_lines(input_file, removal), options)
            # Tesseract answers 0 when it cannot tell, as on handwriting or a few short rows.
            work.skews[input_file] = skew or (deskew_angle(removal.lines) if removal else 0.0)
        return work.skews[input_file]

    def generate_hocr(self, input_file: Path, output_hocr: Path, output_text: Path, options: Any) -> None:
        delivered = deliver(self._work, input_file, self._ask_for_hocr)
        if isinstance(delivered, Reading):
            output_hocr.write_text(hocr_document.of_reading(_placed(delivered)), "utf-8")
            output_text.write_text(delivered.text, "utf-8")
        else:
            self._adopt(delivered, hocr=output_hocr, txt=output_text)

    def generate_pdf(self, input_file: Path, output_pdf: Path, output_text: Path, options: Any) -> None:
        layers = []
        tesseract = internals.is_tesseract(self._engine)

        def ask(name: Pass, image: Path, options: Any) -> Reading | None:
            if name in MONTAGES:
                return self._ask_for_hocr(name, image, options)
            if tesseract:  # hOCR on the side costs nothing, and has the words' boxes and confidences.
                configs = [*internals.tesseract_option(options, "config"), "hocr"]
                options = internals.with_tesseract_option(options, "config", configs)
            pdf, markup, text = self._outputs(name, "pdf", "hocr", "txt")
            self._engine.generate_pdf(input_file=image, output_pdf=pdf, output_text=text, options=options)
            if self._is_tesseracts(text):
                if not pdf.exists() or not pdf.read_bytes().rstrip().endswith(b"%%EOF"):
                    raise cut_short()
                layers.append(pdf)
                return written_reading(markup, text)
            if not pdf.exists() or not pdf.stat().st_size:
                return None
            layers.append(pdf)
            return _or_plain(
                hocr.parse(_text_of(markup), _text_of(text)) or Reading(engine_text=_text_of(text))
            )

        delivered = deliver(self._work, input_file, ask, by_word=tesseract)
        if isinstance(delivered, Reading):
            text_layer.write(on_straight_baselines(delivered), layers[0], output_pdf)
            output_text.write_text(delivered.text, "utf-8")
        else:
            self._adopt(delivered, pdf=output_pdf, txt=output_text)

    def generate_ocr(self, input_file: Path, options: Any, page_number: int = 0) -> tuple[Any, str]:
        answers = {}

        def ask(name: Pass, image: Path, options: Any) -> Reading | None:
            tree, text = answers[name] = self._engine.generate_ocr(
                input_file=image, options=options, page_number=page_number
            )
            return None if tree is None else _or_plain(ocr_elements.to_reading(tree, text))

        delivered = deliver(self._work, input_file, ask)
        if isinstance(delivered, Reading):
            tree = ocr_elements.from_reading(_placed(delivered), self._work.scratch("merged.hocr"))
            return tree, delivered.text
        return answers[delivered]

    def _ask_for_hocr(self, name: Pass, image: Path, options: Any) -> Reading | None:
        markup, text = self._outputs(name, "hocr", "txt")
        self._engine.generate_hocr(input_file=image, output_hocr=markup, output_text=text, options=options)
        if self._is_tesseracts(text):
            return _or_plain(written_reading(markup, text))
        reading = hocr.parse(_text_of(markup), _text_of(text))
        return reading and _or_plain(reading)

    def _is_tesseracts(self, text: Path) -> bool:
        """Whether Tesseract wrote this pass's files. OCRmyPDF writes empty ones after a time-out."""
        return internals.is_tesseract(self._engine) and _text_of(text) != _SKIPPED

    def _without_lines(self, path: Path, removal: Result[Image.Image] | None) -> Path:
        return self._work.saved(removal.image, "judged") if removal and removal.mask.any() else path

    def _outputs(self, name: Pass, *kinds: str) -> list[Path]:
        return [self._work.scratch(f"{name}.{kind}") for kind in kinds]

    def _adopt(self, name: Pass, **wanted: Path) -> None:
        for own, path in zip(self._outputs(name, *wanted), wanted.values(), strict=True):
            if own.exists():
                shutil.copyfile(own, path)


def _placed(reading: Reading) -> Reading:
    return internals.for_its_renderer(on_straight_baselines(reading))


def _or_plain(reading: Reading) -> Reading:
    """Some engines give text, but no words."""
    return (
        reading
        if reading.lines or not reading.engine_text.strip()
        else Reading.from_text(reading.engine_text)
    )


def _text_of(path: Path) -> str:
    return path.read_text("utf-8", "replace") if path.exists() else ""
