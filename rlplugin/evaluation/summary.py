"""The comparison in words and one small table, for the log, the terminal and the HTML report."""

from collections.abc import Callable, Sequence

from rlplugin.evaluation.comparison import Comparison, Metrics

LABELS = {"character_accuracy": "character accuracy", "word_f1": "word F1", "confidence": "mean confidence"}


def _percent(fraction: float | None) -> str:
    return "-" if fraction is None else f"{100 * fraction:.1f}%"


def _accuracy(metrics: Metrics) -> str:
    cer = metrics.errors.cer
    return _percent(None if cer is None else max(0, 1 - cer))


_Rows = dict[str, Callable[[Metrics], str]]
_ACCURACY_ROWS: _Rows = {
    "character accuracy": _accuracy,
    "character errors (CER)": lambda metrics: _percent(metrics.errors.cer),
    "word errors (WER)": lambda metrics: _percent(metrics.errors.wer),
    "word F1, in any order": lambda metrics: _percent(metrics.errors.word_f1),
}
_CONFIDENCE_ROWS: _Rows = {
    "words found": lambda metrics: str(metrics.words),
    "mean confidence": lambda metrics: "-" if metrics.confidence is None else f"{metrics.confidence:.1f}",
}


def metric_rows(columns: Sequence[Metrics | None], scored: bool) -> list[list[str]]:
    """A label and a cell for each column. Accuracy needs ground truth; confidence stands in without."""
    rows = _ACCURACY_ROWS if scored else _CONFIDENCE_ROWS
    return [[label, *(show(each) if each else "-" for each in columns)] for label, show in rows.items()]


def headline(comparisons: Sequence[Comparison]) -> str:
    first = comparisons[0]
    pages = f"{_count(len(first.records), 'page')} read"
    return pages if len(comparisons) > 1 else f"{pages}, {_count(first.lines, 'line')} removed"


def table(comparisons: Sequence[Comparison], timed: bool = False) -> list[list[str]]:
    """A heading row, then a row for each metric."""
    first = comparisons[0]
    names = [each.method for each in comparisons] if len(comparisons) > 1 else ["with removal"]
    columns = [first.total.without_removal, *(each.total.with_removal for each in comparisons)]
    rows = [["", "without removal", *names], *metric_rows(columns, first.scored)]
    if len(comparisons) > 1:
        rows.append(["lines removed", "", *(str(each.lines) for each in comparisons)])
    if timed:
        rows.append(["cleaning, s per page", "", *(f"{each.cleaning_seconds:.2f}" for each in comparisons)])
        rows.append(["OCR, s per page", "", *(f"{each.ocr_seconds:.2f}" for each in comparisons)])
    return rows if first.compared else [[label, *cells] for label, _, *cells in rows]


def findings(comparison: Comparison) -> list[str]:
    """The gains with their intervals, and the pages that got worse."""
    sentences = []
    for measure, (points, interval) in comparison.gains.items():
        spread = f" (95% interval {interval[0]:+.1f} to {interval[1]:+.1f})" if interval else ""
        sentences.append(f"Gain in {LABELS[measure]}: {points:+.1f} points{spread}")
    if comparison.gains:
        verdict = "Worse with removal" if comparison.scored else "Less confident with removal"
        sentences.append(
            f"{verdict}: {_count(len(comparison.worse), 'page') if comparison.worse else 'none'}"
        )
    for page, losses in comparison.worse:
        amounts = ", ".join(f"{LABELS[measure]} {points:+.1f}" for measure, points in losses.items())
        sentences.append(f"  {page.name}: {amounts}")
    return sentences


def caveats(comparison: Comparison, truth_flag: str) -> list[str]:
    """What the metrics leave out."""
    pages = len(comparison.records)
    notes = [struck_note(comparison.struck_words)] if comparison.struck_words else []
    if comparison.unread:
        notes.append(f"Left out, as OCR gave no result in time: {_count(comparison.unread, 'page')}.")
    if any(record.chosen_whole for record in comparison.records):
        notes.append("This renderer or engine cannot merge words: each page got the better whole reading.")
    if comparison.scored and comparison.pages_with_truth < pages - comparison.unread:
        notes.append(
            f"Accuracy covers the {comparison.pages_with_truth} of {pages} pages that have ground truth."
        )
    if pages > comparison.unread and not comparison.scored:
        notes.append(f"Confidence is not accuracy. For accuracy, give ground truth with {truth_flag}.")
    return notes


def struck_note(words: int) -> str:
    return (
        f"Struck through, but in the text like any other: {_count(words, 'word')}. "
        "An HTML report or `rlplugin ocr --format json` shows which."
    )


def summarise(comparisons: Sequence[Comparison], *, prefix: str = "", detailed: bool = False) -> str:
    """Plain text. `detailed` adds times, intervals and the pages that got worse. `prefix` is the flags'."""
    lines = [headline(comparisons)]
    if comparisons[0].total.with_removal:
        lines += _aligned(table(comparisons, timed=detailed))
    for comparison in comparisons if detailed else ():
        several = len(comparisons) > 1
        lines += [f"{comparison.method}:"] * several + [
            "  " * several + line for line in findings(comparison)
        ]
    if detailed and comparisons[0].engine:
        lines.append(f"Engine: {comparisons[0].engine}")
    return "\n".join(lines + caveats(comparisons[0], f"--{prefix}truth"))


def _aligned(rows: list[list[str]]) -> list[str]:
    label_width, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return [
        "  " + "   ".join([label.ljust(label_width), *map(str.rjust, cells, widths)])
        for label, *cells in rows
    ]


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
