"""The choice between two readings whose words cannot be merged, for want of boxes or confidences."""

import regex

from rlplugin.ocr.engines.quirks import tidied
from rlplugin.ocr.reading import Reading

_WORD_LIKE = regex.compile(r"\p{P}?(?:\p{Lu}?[\p{Ll}\p{Lo}\p{M}]{3,}|\p{Lu}{3,}|\d[\d.,:/-]+)\p{P}?")


def prefers_raw(cleaned: Reading, raw: Reading) -> bool:
    """Whether the raw reading is the better one as a whole."""
    rated = all(word.confidence is not None for word in (*cleaned.words, *raw.words))
    return _worth(raw, rated) > max(0, _worth(cleaned, rated))


def _worth(reading: Reading, rated: bool) -> float:
    """Likely words less unlikely ones or, without confidences, letters in words that look like words."""
    if rated:
        return sum((word.confidence or 0) - 50 for word in tidied(reading).words if word.core)
    return sum(len(word.text) for word in reading.words if _WORD_LIKE.fullmatch(word.text))
