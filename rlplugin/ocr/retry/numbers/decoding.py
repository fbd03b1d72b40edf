"""From the network's frames to text. A spelling has Western digits and signs, whatever is printed."""

import re
import unicodedata
from functools import reduce
from itertools import groupby

import numpy as np

from rlplugin.ocr.retry.numbers.alphabet import (
    ALPHABET,
    ARABIC,
    ARABIC_SIGNS,
    BLANK,
    DEVANAGARI,
    LETTERS,
    MARKS,
    PERSIAN,
    PERSIAN_FORMS,
    SIGNS,
    WESTERN,
)

SCRIPTS = (WESTERN, ARABIC, DEVANAGARI)  # Persian digits are read as Arabic ones, and told apart afterwards.
SPELLING = BLANK + WESTERN + SIGNS + MARKS + " " + LETTERS

_ALIKE = str.maketrans("−–—‐·‧٫٬،٪’×✔✘", "----..,,,%'✗✓✗")
_FOREIGN = 0.02  # What another script's digit counts for, as a sign that this is no number.
_RIVAL = 0.1  # Of the likelier sign's probability
_NUMBER = re.compile(rf"[^{LETTERS}{MARKS}]*\d[^{LETTERS}{MARKS}]*")


def spelling_of(text: str) -> str:
    """Of an engine's text. Each run of letters becomes one `LETTERS`."""
    plain = "".join(
        str(unicodedata.decimal(c, c)) for c in text.translate(_ALIKE) if unicodedata.category(c) != "Cf"
    )
    return re.sub(f"{LETTERS}+", LETTERS, "".join(c if c in SPELLING[1:] else LETTERS for c in plain))


def is_number(spelling: str) -> bool:
    return bool(_NUMBER.fullmatch(spelling))


def digits_of(spelling: str) -> str:
    return re.sub(r"\D", "", spelling)


def is_mark(spelling: str) -> bool:
    return len(set(spelling)) == 1 and spelling[0] in MARKS + "-"


def _folding(script: str) -> np.ndarray:
    """(classes, letters of a spelling): what each class counts for, where digits are of this script."""
    matrix = np.zeros((len(ALPHABET), len(SPELLING)), np.float32)
    for row, label in enumerate(ALPHABET):
        if label.isdigit() and label not in script + PERSIAN_FORMS * (script == ARABIC):
            matrix[row, SPELLING.index(LETTERS)] = _FOREIGN
        else:
            matrix[row, SPELLING.index(label if label == BLANK else spelling_of(label))] = 1
    return matrix


_FOLDINGS = np.stack([_folding(script) for script in SCRIPTS])
_DIGITS = _FOLDINGS[:, :, 1:11].sum(axis=2)


def script_shares(probabilities: np.ndarray) -> np.ndarray:
    """For each script, about how many of its digits the frames hold."""
    return _DIGITS @ probabilities.sum(axis=0)


def folded(probabilities: np.ndarray, script: str, letters: float = 1, gap: str = BLANK) -> np.ndarray:
    """Over `SPELLING`, for one word. letters: what they weigh against digits. gap: what a space is."""
    odds = probabilities @ _FOLDINGS[SCRIPTS.index(script)]
    odds[:, -1] *= letters
    odds[:, SPELLING.index(gap)] += odds[:, -2]
    odds[:, -2] = 0
    return odds / odds.sum(axis=1, keepdims=True)


def best_path(probabilities: np.ndarray, letters: str = SPELLING) -> str:
    best = probabilities.argmax(axis=1).tolist()
    kept = "".join(letters[number] for number, _ in groupby(best) if number)
    return re.sub(f"{LETTERS}+", LETTERS, kept)


def probability(spelling: str, probabilities: np.ndarray) -> float:
    """The sum over all of CTC's paths that spell it."""
    labels = np.zeros(2 * len(spelling) + 1, int)
    labels[1::2] = [SPELLING.index(letter) for letter in spelling]
    may_skip = labels[2:] != labels[:-2]
    # Most frames are sure blanks, and a run of them says no more than one.
    blank = probabilities[:, 0] > 1 - 1e-4
    frames = probabilities[~(blank & np.append(False, blank[:-1]))][:, labels]
    moves = (
        np.eye(len(labels)) + np.eye(len(labels), k=1) + np.diag(may_skip, 2)[: len(labels), : len(labels)]
    )
    return float(reduce(np.dot, moves * frames[:, None], np.eye(len(labels))[0])[-2:].sum())


def may_be_thousands(spelling: str, probabilities: np.ndarray) -> bool:
    """Whether the one sign before three digits may be an Arabic decimal point as well as a comma."""
    if not re.fullmatch(r"\D*[1-9]\d{0,2},\d{3}\D*", spelling):
        return False
    point, *others = probabilities[:, [ALPHABET.index(sign) for sign in "٫٬،,"]].sum(axis=0)
    return bool(min(point, sum(others)) > _RIVAL * max(point, sum(others)))


def as_printed(spelling: str, script: str, probabilities: np.ndarray) -> str:
    """With the script's digits, and among Arabic ones the signs that the frames show."""
    signs = {}
    if script in (ARABIC, PERSIAN):
        seen = dict(zip(ALPHABET, probabilities.sum(axis=0).tolist(), strict=True))
        signs["%"] = max("%٪", key=seen.__getitem__)
        commas = [each for each in best_path(probabilities, ALPHABET) if each in "," + ARABIC_SIGNS[:3]]
        if len(commas) == spelling.count(","):
            groups = spelling.split(",")
            spelling = "".join(a + b for a, b in zip(groups, [*_by_role(commas, spelling), ""], strict=True))
    return spelling.translate(str.maketrans(dict(zip(WESTERN, script, strict=True)) | signs))


def _by_role(commas: list[str], spelling: str) -> list[str]:
    """Fonts draw the signs for thousands and for decimals alike. An amount with several tells them apart."""
    amount = re.fullmatch(r"\D*\d{1,3}(,\d{3})+(,\d{1,2})?\D*", spelling)
    if not amount or len(commas) < 2:
        return commas
    thousands = next((each for each in commas if each != "٫"), "٬")
    # Three decimals are rare, and show only by a sign of their own.
    decimal = amount[2] or (commas[-1] == "٫" and "٫" not in commas[:-1] and thousands == "٬")
    return [thousands] * (len(commas) - 1) + ["٫" if decimal else thousands]
