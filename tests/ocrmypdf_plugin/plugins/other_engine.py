"""Another plugin's engine. Its own PDF comes with neither boxes nor confidences."""

from ocrmypdf import OcrEngine, hookimpl
from ocrmypdf.builtin_plugins.tesseract_ocr import TesseractOcrEngine as Tesseract


class Engine(OcrEngine):
    version = staticmethod(Tesseract.version)
    creator_tag = staticmethod(Tesseract.creator_tag)
    languages = staticmethod(Tesseract.languages)
    get_orientation = staticmethod(Tesseract.get_orientation)
    generate_hocr = staticmethod(Tesseract.generate_hocr)
    generate_pdf = staticmethod(Tesseract.generate_pdf)

    def __str__(self):
        return "an engine for tests"

    @staticmethod
    def supports_generate_ocr():
        return True

    @staticmethod
    def generate_ocr(input_file, options, page_number=0):
        from ocrmypdf.hocrtransform import HocrParser

        hocr, text = (
            input_file.with_name(f"{input_file.stem}_{name}") for name in ("tree.hocr", "words.txt")
        )
        Tesseract.generate_hocr(input_file, hocr, text, options)
        return HocrParser(hocr).parse(), text.read_text("utf-8")


@hookimpl
def get_ocr_engine():
    return Engine()
