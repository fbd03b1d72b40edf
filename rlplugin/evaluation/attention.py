"""Which pages a person should look at, and why."""

from rlplugin.evaluation.records import PageRecord

_LOST_WORDS = 3  # One or two are mostly misreadings that the engine was sure of.
_UNREAD_INK = 0.65  # Pages that were read well are under 0.4.
_DOUBTFUL_WORDS, _DOUBTFUL_SHARE = 5, 0.2


def reasons_to_look(record: PageRecord) -> list[str]:
    reasons = list(record.warnings)
    if not record.with_removal:
        return [*reasons, "OCR gave no result"]
    won, lost, doubtful = record.won or [], record.lost or [], len(record.doubtful)
    if len(lost) >= _LOST_WORDS or len(lost) > len(won):
        reasons.append(f"{counted(len(lost), 'confident word')} lost")
    if record.unread_ink >= _UNREAD_INK:
        reasons.append("little text for so much ink")
    if doubtful >= max(_DOUBTFUL_WORDS, _DOUBTFUL_SHARE * record.with_removal.words):
        reasons.append(f"{doubtful} of {record.with_removal.words} words are doubtful")
    return reasons


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
