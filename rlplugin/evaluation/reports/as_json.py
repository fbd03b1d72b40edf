"""The report for programs."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from rlplugin.evaluation.comparison import Comparison, Metrics, Pair
from rlplugin.evaluation.reports import VERSION


def render(comparisons: Sequence[Comparison]) -> Iterator[str]:
    report = {
        "version": VERSION,
        "engine": comparisons[0].engine,
        "summary": summary_entry(comparisons[0]),
        "methods": {each.method: summary_entry(each) for each in comparisons},
        "pages": [entry for each in comparisons for entry in page_entries(each)],
    }
    yield json.dumps(report, indent=2, ensure_ascii=False) + "\n"


def summary_entry(comparison: Comparison) -> dict[str, Any]:
    return {
        "engine": comparison.engine,
        "method": comparison.method,
        "pages": len(comparison.records),
        "lines": comparison.lines,
        "struck_words": comparison.struck_words,
        "cleaning_seconds": round(comparison.cleaning_seconds, 3),
        "ocr_seconds": round(comparison.ocr_seconds, 3),
        **_sides(comparison.total),
        "gain": {measure: gain._asdict() for measure, gain in comparison.gains.items()},
        "worse": [page.name for page, _ in comparison.worse],
        **_change(comparison.total),
        "doubtful_words": comparison.doubtful_words,
        "doubtful_cells": comparison.doubtful_cells,
        "needs_a_look": list(comparison.needing_a_look),
        "rectified": comparison.rectified,
    }


def page_entries(comparison: Comparison) -> Iterator[dict[str, Any]]:
    for record, page, reasons in zip(comparison.records, comparison.pages, comparison.reasons, strict=True):
        yield {
            "file": record.file,
            "page": record.page,
            "engine": record.engine,
            "method": record.method,
            "lines": record.lines,
            "struck_words": len(record.struck),
            "tables": len(record.tables),
            "cleaning_seconds": round(record.cleaning_seconds, 3),
            "ocr_seconds": round(record.ocr_seconds, 3),
            **_sides(page),
            **_change(page),
            "doubtful_words": len(record.doubtful),
            "doubtful_cells": len(record.doubtful_cells),
            "reasons_to_look": reasons,
            "rectified": record.rectified,
            "rotation": record.rotation,
        }


def _change(pair: Pair) -> dict[str, int | None]:
    won, lost = pair.change or (None, None)
    return {"words_won": won, "words_lost": lost}


def _sides(pair: Pair) -> dict[str, dict[str, float | None]]:
    return {"without_removal": _metrics(pair.without_removal), "with_removal": _metrics(pair.with_removal)}


def _metrics(metrics: Metrics | None) -> dict[str, float | None]:
    known = metrics or Metrics()
    return {
        "cer": known.errors.cer,
        "wer": known.errors.wer,
        "word_f1": known.errors.word_f1,
        "confidence": known.confidence,
        "words": known.words if metrics else None,
    }
