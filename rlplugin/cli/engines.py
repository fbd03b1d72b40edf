"""`rlplugin engines`: list the OCR engines, or fetch one of RapidOCR's models."""

import argparse

from rlplugin.core.errors import RlpluginError

SUMMARY = "list the OCR engines, and whether each is ready"
EXAMPLE = """\
rlplugin engines -l hin
rlplugin engines --download hin"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-l", "--language", default="eng", metavar="LANG", help="what they should read (default: eng)")
    add("--download", metavar="LANG", help="fetch RapidOCR's model for this language from the internet")


def run(arguments: argparse.Namespace) -> int:
    from rlplugin.ocr.engines import catalogue
    from rlplugin.ocr.engines.recognition import Recognition

    if arguments.download:
        from rlplugin.ocr.engines.rapidocr.models import download

        print(download(arguments.download))
        return 0
    engines = catalogue.all_engines().values()
    width = max(len(engine.name) for engine in engines)
    for engine in engines:
        recognition = Recognition.of(engine.name, arguments.language)
        print(f"{engine.name:{width}}  {engine.summary}")
        try:
            recognition.check()
        except RlpluginError as error:
            print(f"    not ready: {error}")
    return 0
