"""One page of a run: clean it, have it read, and keep a record for the summary."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

from PIL import Image

from rlplugin.core.errors import OutputError, as_rlplugin_error, one_line
from rlplugin.core.vocabulary import without_latin
from rlplugin.evaluation.records import PageRecord, timed
from rlplugin.evaluation.reports.pictures import result_pictures
from rlplugin.ocr.engines import MergePolicy, tesseract
from rlplugin.ocr.engines.passes import MONTAGES, Pass, Reader
from rlplugin.ocr.engines.recognition import judge_of_turns
from rlplugin.ocr.pipeline import PageResult, read_page
from rlplugin.ocr.reading import Reading
from rlplugin.ocrmypdf_plugin import flags, internals, run
from rlplugin.ocrmypdf_plugin.page_work import PageWork
from rlplugin.removal.pipeline import Result

# Has the engine read a file with these options. The pass names its output.
Ask = Callable[[Pass, Path, Any], Reading | None]

_UNCLEANED = "is read with its lines"


class _Passes:
    """The engine's answers for one page."""

    def __init__(self, work: PageWork, raw: Path, ask: Ask) -> None:
        self._work, self._raw, self._ask = work, raw, ask
        self.answers: dict[Pass, Reading | None] = {}
        self.seconds = 0.0

    def raw(self) -> Reading | None:
        """As without the plugin, failures included."""
        if "raw" not in self.answers:
            self._take("raw", self._raw, self._work.options)
        return self.answers["raw"]

    def recognise(self, name: Pass, image: Image.Image) -> Reading | None:
        if name == "raw":
            return self.raw()
        options = self._work.options
        judge = (
            name == "rows"
            and self._work.engine_name != tesseract.NAME
            and judge_of_turns(flags.language(options))
        )
        if judge:
            return judge.recognise(name, image)
        if name == "unmixed":
            options = internals.with_option(
                options, "languages", without_latin(flags.language(options)).split("+")
            )
        try:
            options = self._for_a_montage(options) if name in MONTAGES else options
            self._take(name, self._work.saved(image, name), options)
        except Exception as error:
            if isinstance(failure := as_rlplugin_error(error), OutputError):
                raise failure from None
            self._work.warn(f"goes without its {name} reading: {one_line(repr(error))}")
        return self.answers.get(name)

    def _for_a_montage(self, options: Any) -> Any:
        config = self._work.scratch("montage.config")
        config.write_text("{} {}\n".format(*tesseract.MONTAGE_VARIABLE))
        configs = [str(config), *internals.tesseract_option(options, "config")]
        options = internals.with_tesseract_option(options, "config", configs)
        return internals.with_tesseract_option(options, "pagesegmode", tesseract.MONTAGE_MODE)

    def _take(self, name: Pass, image: Path, options: Any) -> None:
        self.answers[name], seconds = timed(self._ask, name, image, options)
        self.seconds += seconds

    def source_of(self, delivered: Reading | None) -> Pass | None:
        """The pass that has just these words in these places. Marks and tables do not reach a PDF."""
        if delivered and delivered.rectified:
            return None
        whole_page = (name for name in self.answers if name in ("raw", "cleaned"))
        return next((name for name in whole_page if _placed(self.answers[name]) == _placed(delivered)), None)


def _placed(reading: Reading | None) -> object:
    return reading and (reading.text, [[word.box for word in line.words] for line in reading.lines])


def deliver(work: PageWork, raw: Path, ask: Ask, *, by_word: bool = True) -> Pass | Reading:
    """The pass whose output goes on as it is, or else a reading to write."""
    fast = bool(flags.get(work.options, "fast"))
    rectify = not flags.get(work.options, "no_rectify")
    passes = _Passes(work, raw, ask)
    policy: MergePolicy = "votes" if work.engine_name == tesseract.NAME else "confidence"
    reader = Reader(passes.recognise, flags.language(work.options), policy, fast, by_word, rectify)

    def clean(page: Image.Image) -> Result[Image.Image] | None:
        if fast or not work.spare_core:
            return work.clean(page, _UNCLEANED)
        with ThreadPoolExecutor(1) as helper:
            cleaning = helper.submit(work.clean, page, _UNCLEANED)
            passes.raw()
            return cleaning.result()

    with Image.open(raw) as image:
        result = read_page(image, clean, reader)
    _report(work, result, passes.seconds)
    if source := passes.source_of(result.delivered):
        return source
    assert result.delivered is not None
    return result.delivered


def _report(work: PageWork, result: PageResult, ocr_seconds: float) -> None:
    options, removal = work.options, result.removal
    for warning in result.warnings:
        internals.log.warning("rlplugin: page %d: %s", work.number, warning)
    if work.spared and removal and removal.lines:
        work.warn("keeps its visible lines, since it is a drawing; --force-ocr turns it into pixels")
    seconds = work.cleaning_seconds, ocr_seconds
    method = flags.cleaning(options).method
    record = PageRecord.of(run.document_name(options), work.number, method, result, seconds)
    record = replace(record, engine=work.engine_name)
    if removal and run.wants_pictures(options):
        record = replace(record, pictures=result_pictures(result))
    run.keep_record(work.page, record)
