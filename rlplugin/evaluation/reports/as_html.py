"""The report for people: one file that needs no network."""

import re
from bisect import bisect_left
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
        _page(record, pair, reasons)
        for comparison in comparisons
        for record, pair, reasons in zip(
            comparison.records, comparison.pages, comparison.reasons, strict=True
        )
    ]
    return environment.get_template("report.html").generate(
        version=VERSION,
        headline=summary.headline(comparisons),
        engine=comparisons[0].engine,
        table=summary.table(comparisons, timed=True),
        findings={each.method: summary.findings(each) for each in comparisons},
        caveats=summary.caveats(comparisons[0], "--truth, or --rl-truth in OCRmyPDF", shown=True),
        to_look_at=sorted((page for page in pages if page["reasons"]), key=lambda page: page["gain"] or 0),
        others=sorted((page for page in pages if not page["reasons"]), key=lambda page: -(page["gain"] or 0)),
    )


def _page(record: PageRecord, pair: Pair, reasons: list[str]) -> dict[str, Any]:
    scored = pair.truth is not None
    measure = "character_accuracy" if scored else "confidence"
    gain, digits, unit = pair.gain(measure), 1, f"points of {summary.LABELS[measure]}"
    if pair.change and not scored:
        gain, digits, unit = pair.change.won - pair.change.lost, 0, "confident words"
    before, after = (
        re.sub(r"\n\s+", "\n", side.text) if side else ""
        for side in (record.without_removal, record.with_removal)
    )
    before_marked, after_marked = differences(before if record.without_removal else after, after)
    return {
        "name": pair.name,
        "record": record,
        "reasons": reasons,
        "gain": gain,
        "digits": digits,
        "unit": unit,
        "rows": [
            *summary.change_rows([pair.change]),
            *summary.metric_rows([pair.without_removal, pair.with_removal], scored),
        ],
        "doubtful_cells": set(map(tuple, record.doubtful_cells)),
        "before": _with_doubt(before_marked, []),
        "after": _with_doubt(after_marked, record.doubtful),
        "truth": pair.truth,
        "direction": "rtl" if runs_right_to_left(after or before) else "ltr",
    }


def _with_doubt(runs: Marked, places: list[int]) -> list[tuple[list[tuple[str, bool]], bool]]:
    """Each run in parts, with whether a doubtful word begins in the part. `places` are a record's."""
    parted, start = [], 0
    for run, differs in runs:
        parts = []
        for token in re.findall(r"\S+|\s+", run):
            end = start + len(token.strip())
            parts.append((token, bisect_left(places, start) < bisect_left(places, end)))
            start = end
        parted.append((parts, differs))
    return parted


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
