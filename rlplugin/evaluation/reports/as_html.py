"""The report for people: one file that needs no network."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from rapidfuzz.distance import Indel

from rlplugin.evaluation import summary
from rlplugin.evaluation.comparison import Comparison, Pair
from rlplugin.evaluation.metrics.text import normalise
from rlplugin.evaluation.records import PageRecord
from rlplugin.evaluation.reports import VERSION
from rlplugin.ocr.boxes.direction import runs_right_to_left

# Runs of text, each with whether the other reading lacks it.
Marked = list[tuple[str, bool]]


def render(comparisons: Sequence[Comparison]) -> Iterator[str]:
    environment = Environment(
        loader=PackageLoader(__package__, ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages = [
        _page(record, pair, comparison.measures[0])
        for comparison in comparisons
        for record, pair in zip(comparison.records, comparison.pages, strict=True)
    ]
    return environment.get_template("report.html").generate(
        version=VERSION,
        headline=summary.headline(comparisons),
        engine=comparisons[0].engine,
        table=summary.table(comparisons, timed=True),
        findings={each.method: summary.findings(each) for each in comparisons},
        caveats=summary.caveats(comparisons[0], "--truth, or --rl-truth in OCRmyPDF"),
        pages=sorted(pages, key=lambda page: -(page["gain"] or 0)),
    )


def _page(record: PageRecord, pair: Pair, measure: str) -> dict[str, Any]:
    scored = pair.truth is not None
    measure = measure if scored else "confidence"
    before, after = (
        re.sub(r"\n\s+", "\n", side.text) if side else ""
        for side in (record.without_removal, record.with_removal)
    )
    before_marked, after_marked = differences(before if record.without_removal else after, after)
    return {
        "name": pair.name,
        "record": record,
        "gain": pair.gain(measure),
        "measure": summary.LABELS[measure],
        "rows": summary.metric_rows([pair.without_removal, pair.with_removal], scored),
        "before": before_marked,
        "after": after_marked,
        "truth": pair.truth,
        "direction": "rtl" if runs_right_to_left(after or before) else "ltr",
    }


def differences(first: str, second: str) -> tuple[Marked, Marked]:
    """Both texts, with the words that only one has marked."""
    tokens = [re.findall(r"\S+\s*", text) for text in (first, second)]
    marked: tuple[Marked, Marked] = [], []
    for change in Indel.opcodes(*([normalise(token) for token in each] for each in tokens)):
        spans = (change.src_start, change.src_end), (change.dest_start, change.dest_end)
        for runs, words, (start, end) in zip(marked, tokens, spans, strict=True):
            if start < end:
                runs.append(("".join(words[start:end]), change.tag != "equal"))
    return marked
