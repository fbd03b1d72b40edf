"""Made-up text in each script. Only its shapes matter."""

import unicodedata
from functools import cache
from pathlib import Path

from rlplugin.core.errors import MissingDependencyError
from rlplugin.synthesis.noise import Rng, pick
from scripts.training.drawing.fonts import PACKAGES

HANGING = ("devanagari", "bengali", "gurmukhi")  # Scripts whose letters hang from a headline.
SQUARE = ("chinese", "japanese", "korean")

_WORD_LISTS = {
    "latin": "dict/american-english",
    "arabic": "hunspell/ar.dic",
    "devanagari": "hunspell/hi_IN.dic",
    "bengali": "hunspell/bn_BD.dic",
    "hebrew": "hunspell/he_IL.dic",
    "cyrillic": "hunspell/ru_RU.dic",
}
# Unicode lays the Indic scripts out alike, so Hindi words can be spelled in the others.
_OFFSET_FROM_DEVANAGARI = {"gurmukhi": 0x100, "gujarati": 0x180, "tamil": 0x280}
# An encoding and its rows of common characters, and characters that are mostly long strokes.
_CHARACTERS = {
    "chinese": ("gb2312", range(0xB0, 0xD7), "一一二三十工土王丁干上下口日曰田目中山川回国里量重且直世"),
    "japanese": ("euc_jp", [0xA4, 0xA5] * 12 + [*range(0xB0, 0xCF)], "ーーーー一二三十エニコロ工口日田上"),
    "korean": ("euc_kr", range(0xB0, 0xC9), "으그느드르므브스즈흐이도로모보오요우은을"),
    "thai": ("tis_620", (), "กขคงจชดตทนบปพมยรลวสหอาเแ"),
}
_SHORT_WORDS = {
    "latin": "a I of to in it is be as at on the and for was that with The THE No. - = + & — II III 1 11",
    "arabic": "في من على إلى عن أن ما لا هو مع التي كان بين هذا و",
    "devanagari": "है में के की का से को ने और पर भी यह था हैं एक न थी",
}
_ZERO = {"latin": "0", "arabic": "٠", "devanagari": "०", "bengali": "০", "gurmukhi": "੦", "cyrillic": "0"}
_MARKS = {"latin": ".,.,.,:;!?)", "arabic": "،.،؟", "cyrillic": ".,—", **dict.fromkeys(HANGING, "।,।?")}
_JOINING_LETTERS = "بتثجحخسشصضطعغفقكلمنهي"


def random_text(rng: Rng, script: str) -> tuple[str, bool]:
    """A word, number or mark, and whether it is a word."""
    probability = rng.random()
    if script in _CHARACTERS:
        common, stroked = _characters(script), _CHARACTERS[script][2]
        return "".join(
            pick(rng, stroked if rng.random() < 0.3 else common) for _ in range(rng.integers(1, 6))
        ), True
    if probability < 0.09 and script in _ZERO:
        return random_number(rng, script), False
    if probability < 0.14 and script in _MARKS:
        return pick(rng, _MARKS[script]), False
    word = pick(
        rng, _SHORT_WORDS[script].split() if probability < 0.36 and script in _SHORT_WORDS else _words(script)
    )
    if script in ("latin", "cyrillic"):
        word = pick(rng, [word] * 5 + [word.upper(), word.title(), word + pick(rng, _MARKS[script])])
    if script == "arabic":
        word = pick(rng, ["", "", "ال", "ال", "و", "ب"]) + word
        joins = [i + 1 for i, letter in enumerate(word[:-1]) if letter in _JOINING_LETTERS]
        if joins and rng.random() < 0.2:
            at = pick(rng, joins)
            word = word[:at] + "ـ" * int(rng.integers(1, 9)) + word[at:]
    return word, True


def random_number(rng: Rng, script: str = "latin") -> str:
    """A number as tables and forms hold them. Ones are common, since they look like vertical lines."""
    digits = "".join(
        chr(ord(_ZERO[script]) + int(pick(rng, "011123456789"))) for _ in range(rng.integers(1, 6))
    )
    if script != "latin":
        return digits
    forms = ["{}"] * 5 + [
        "{}.50",
        "{}.17",
        "1,{}",
        "{},275.04",
        "${}.96",
        "({})",
        "-{}",
        "{}%",
        "12/{}",
        "{}-41",
    ]
    return pick(rng, forms).format(digits)


def random_capitals(rng: Rng) -> str:
    return pick(rng, _words("latin")).upper()


@cache
def _words(script: str) -> list[str]:
    if script in _OFFSET_FROM_DEVANAGARI:
        hindi = (
            word for word in _words("devanagari") if all("\u0900" <= letter < "\u0950" for letter in word)
        )
        spelled = (
            "".join(chr(ord(letter) + _OFFSET_FROM_DEVANAGARI[script]) for letter in word) for word in hindi
        )
        return [word for word in spelled if all(unicodedata.name(letter, "") for letter in word)]
    path = Path("/usr/share", _WORD_LISTS[script])
    if not path.exists():
        raise MissingDependencyError(f"{path} is missing: apt-get install {PACKAGES}")
    entries = (row.split("/")[0].strip() for row in path.read_text(encoding="utf-8").splitlines())
    return [word for word in entries if 1 < len(word) < 11 and not set(word) & set("'\"#:. \t0123456789")]


@cache
def _characters(script: str) -> str:
    encoding, rows, stroked = _CHARACTERS[script]
    codes = (bytes([row, cell]) for row in rows for cell in range(0xA1, 0xF4))
    return "".join(code.decode(encoding) for code in codes) or stroked
