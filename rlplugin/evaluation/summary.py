"""The comparison in words and one small table, for the log, the terminal and the HTML report."""

from collections.abc import Callable, Sequence

from rlplugin.evaluation.attention import counted
from rlplugin.evaluation.comparison import Change, Comparison, Metrics

LABELS = {"character_accuracy": "character accuracy", "word_f1": "word F1", "confidence": "mean confidence"}
_WHERE_SHOWN = "An HTML report or `rlplugin ocr --format json` shows which."
_MOST_LISTED = 20  # Pages that need a look. Reports list them all.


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


def change_rows(changes: Sequence[Change | None]) -> list[list[str]]:
    """As `metric_rows`, with an empty column for the reading without removal."""
    return [
        [f"confident words {name}", "", *(str(getattr(each, name)) if each else "-" for each in changes)]
        for name in Change._fields
        if any(changes)
    ]


def headline(comparisons: Sequence[Comparison]) -> str:
    first = comparisons[0]
    pages = f"{counted(len(first.records), 'page')} read"
    return pages if len(comparisons) > 1 else f"{pages}, {counted(first.lines, 'line')} removed"


def table(comparisons: Sequence[Comparison], timed: bool = False) -> list[list[str]]:
    """A heading row, then a row for each metric."""
    first = comparisons[0]
    names = [each.method for each in comparisons] if len(comparisons) > 1 else ["with removal"]
    columns = [first.total.without_removal, *(each.total.with_removal for each in comparisons)]
    rows = [["", "without removal", *names]]
    rows += [] if first.scored else change_rows([each.total.change for each in comparisons])
    rows += metric_rows(columns, first.scored)
    if len(comparisons) > 1:
        rows.append(["lines removed", "", *(str(each.lines) for each in comparisons)])
    if timed:
        rows.append(["cleaning, s per page", "", *(f"{each.cleaning_seconds:.2f}" for each in comparisons)])
        rows.append(["OCR, s per page", "", *(f"{each.ocr_seconds:.2f}" for each in comparisons)])
    return rows if first.compared else [[label, *cells] for label, _, *cells in rows]


def findings(comparison: Comparison) -> list[str]:
    """The gains with their intervals, and the pages that got worse."""
    sentences = []
    if change := None if comparison.scored else comparison.total.change:
        sentences.append(f"Gain in confident words: {change.won - change.lost:+d}")
    for measure, (points, interval) in () if change else comparison.gains.items():
        spread = f" (95% interval {interval[0]:+.1f} to {interval[1]:+.1f})" if interval else ""
        sentences.append(f"Gain in {LABELS[measure]}: {points:+.1f} points{spread}")
    if comparison.gains:
        verdict = "Worse with removal" if comparison.scored or change else "Less confident with removal"
        sentences.append(
            f"{verdict}: {counted(len(comparison.worse), 'page') if comparison.worse else 'none'}"
        )
    for page, losses in comparison.worse:
        amounts = ", ".join(_loss(*each) for each in losses.items())
        sentences.append(f"  {page.name}: {amounts}")
    return sentences


def _loss(measure: str, points: float) -> str:
    return (
        f"confident words {points:+.0f}"
        if measure == "confident_words"
        else f"{LABELS[measure]} {points:+.1f}"
    )


def pages_to_look_at(comparison: Comparison) -> list[str]:
    pages = [f"  {name}: {'; '.join(reasons)}" for name, reasons in comparison.needing_a_look.items()]
    if not pages:
        return []
    more = [f"  and {len(pages) - _MOST_LISTED} more, which a report lists"] * (len(pages) > _MOST_LISTED)
    return [f"Needing a look: {counted(len(pages), 'page')}", *pages[:_MOST_LISTED], *more]


def caveats(comparison: Comparison, truth_flag: str, shown: bool = False) -> list[str]:
    """What the metrics leave out. shown: the marks and doubts are on the same page as these notes."""
    pages = len(comparison.records)
    notes = [struck_note(comparison.struck_words, shown)] if comparison.struck_words else []
    if comparison.rectified:
        notes.insert(0, _rectified_note(comparison.rectified))
    if comparison.doubtful_words or comparison.doubtful_cells:
        notes.append(doubt_note(comparison.doubtful_words, comparison.doubtful_cells, shown))
    if comparison.total.change and comparison.uncounted:
        notes.append(f"Words won and lost were not recorded for {counted(comparison.uncounted, 'page')}.")
    if comparison.unread:
        notes.append(f"Left out, as OCR gave no result in time: {counted(comparison.unread, 'page')}.")
    if any(record.chosen_whole for record in comparison.records):
        notes.append("This renderer or engine cannot merge words: each page got the better whole reading.")
    if comparison.scored and comparison.pages_with_truth < pages - comparison.unread:
        notes.append(
            f"Accuracy covers the {comparison.pages_with_truth} of {pages} pages that have ground truth."
        )
    if pages > comparison.unread and not comparison.scored:
        notes.append(f"Confidence is not accuracy. For accuracy, give ground truth with {truth_flag}.")
    return notes


def _rectified_note(names: Sequence[str]) -> str:
    more = f"; and {len(names) - _MOST_LISTED} more" * (len(names) > _MOST_LISTED)
    return (
        f"Rectified, so the gain is not that of line removal alone: {'; '.join(names[:_MOST_LISTED])}{more}."
    )


def struck_note(words: int, shown: bool = False) -> str:
    note = f"Struck through, but in the text like any other: {counted(words, 'word')}."
    return note if shown else f"{note} {_WHERE_SHOWN}"


def doubt_note(words: int, cells: int, shown: bool = False) -> str:
    counts = " and ".join(counted(*each) for each in ((words, "word"), (cells, "cell")) if each[0])
    return f"In doubt, and marked in yellow: {counts}." if shown else f"In doubt: {counts}. {_WHERE_SHOWN}"


def summarise(comparisons: Sequence[Comparison], *, prefix: str = "", detailed: bool = False) -> str:
    """Plain text. `detailed` adds times, intervals and the pages that got worse. `prefix` is the flags'."""
    lines = [headline(comparisons)]
    if comparisons[0].total.with_removal:
        lines += _aligned(table(comparisons, timed=detailed))
    several = len(comparisons) > 1
    for comparison in comparisons:
        own = (findings(comparison) if detailed else []) + pages_to_look_at(comparison)
        lines += [f"{comparison.method}:"] * several + ["  " * several + line for line in own]
    if detailed and comparisons[0].engine:
        lines.append(f"Engine: {comparisons[0].engine}")
    return "\n".join(lines + caveats(comparisons[0], f"--{prefix}truth"))


def _aligned(rows: list[list[str]]) -> list[str]:
    label_width, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return [
        "  " + "   ".join([label.ljust(label_width), *map(str.rjust, cells, widths)])
        for label, *cells in rows
    ]
