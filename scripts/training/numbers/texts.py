"""Made-up numbers and words, as tables, forms and prose hold them."""

from functools import cache
from pathlib import Path
from random import Random

from rlplugin.ocr.retry.numbers.alphabet import SIGNS

_WORD_LISTS = {
    "latin": "dict/american-english",
    "arabic": "hunspell/ar.dic",
    "devanagari": "hunspell/hi_IN.dic",
}
# Short words, and those that look like numbers.
_HARD_WORDS = {
    "latin": (
        "I I a A O o l ll lll Il II III IV VI XI Ill ill ii iii i S s B Z z G g q b D OO lo to of in is "
        "it Is It If No No. no so SO OIL oil loo ISO IOS BOB SOS Oz lb lbs kg ml Ins. Rs. Rs n/a N/A n.a. "
        "e.g. U.S. (a) (b) (i) (l) (s) a) b. Total Nil NIL All all till Dr Cr USD EUR T J Y E C L U V N & "
        "@ ? ! § e c t f r k K M m "
    ),
    "arabic": (
        "في من على إلى عن أن ما لا هو مع أو و م ه هـ ا أ إ آ ب ج د ر ع ء ة لم له إلا ال لل ألا اه ره دا را "
        "د.إ ر.س ج.م ريال رقم كم ٪م ؟ ص ن ق ل ي"
    ),
    "devanagari": (
        "है में के की का से को ने और पर भी यह था हैं एक न थी व र ए उ इ ई ऊ ड ढ ट ठ द ह प य छ रु. रु क्र. सं. "
        "मि.मी. कि.ग्रा. (क) (ख) या दर । ॥ है। ड़ हे रे दो"
    ),
}
_OTHER_LETTERS = "абвгдежиклмнптфцчшщыюяДЖИЛПФЦЧШЯαβγδελμπστφωΔΣΩ"
_FORMS = [
    *["{}"] * 36,
    *["-{}", "{}%", "({})"] * 4,
    *["+{}", "${}", "€{}", "£{}", "₹{}", "{}.", "{},", "({}%)", "%{}"] * 2,
    *(
        "{}€",
        "¥{}",
        "{}-",
        "{}*",
        "{}**",
        "-{}%",
        "+{}%",
        "-${}",
        "(${})",
        "$({})",
        "{}/-",
        "{})",
        "({}",
        "[{}]",
    ),
    *("<{}", ">{}", "≤{}", "≥{}", "±{}", "{}°", "#{}", "={}", "{}:", "{};", "{}+", "{}).", "{}/", "{}....."),
]


def number(rng: Random) -> str:
    """In Western digits."""
    kind = rng.random()
    if kind < 0.14:
        return _digits(rng, 1, 1)
    if kind < 0.17:
        date = [
            rng.choice(["19", "20", "20"]) + _digits(rng, 2, 2),
            *(f"{rng.randint(1, 31):02}" for _ in "md"),
        ]
        return rng.choice("//-.").join(date[:: rng.choice([1, -1])])
    if kind < 0.24:
        return rng.choice("//--.:").join(
            _digits(rng, *rng.choice([(1, 2), (2, 2), (2, 2), (4, 4)])) for _ in range(rng.randint(2, 3))
        )
    if kind < 0.27:
        return _amount(rng) + rng.choice("--/±") + _amount(rng)
    if kind < 0.29:
        return "".join(rng.choices("0123456789" * 5 + SIGNS, k=rng.randint(2, 6)))
    return rng.choice(_FORMS).format(_amount(rng))


def price(rng: Random) -> str:
    return _digits(rng, 1, 3) + rng.choice("...,") + _digits(rng, 2, 2)


def _amount(rng: Random) -> str:
    kind = rng.random()
    if kind < 0.3:
        return _digits(rng, 1, rng.choice([2, 2, 4, 4, 9]))
    if kind < 0.35:
        return "." + _digits(rng, 1, 3)
    if kind < 0.65:
        return _digits(rng, 1, rng.choice([1, 2, 4])) + rng.choice("...,") + _digits(rng, 1, 3)
    group, point = rng.choice([",."] * 8 + [".,"] * 3 + ["'."])
    groups = [
        _digits(rng, 1, 3),
        *(_digits(rng, rng.choice([2, 3, 3]), 3) for _ in range(rng.choice([1, 1, 2]))),
    ]
    return group.join(groups) + (point + _digits(rng, 2, 2)) * (rng.random() < 0.5)


def _digits(rng: Random, fewest: int, most: int) -> str:
    return "".join(rng.choices("012345678901", k=rng.randint(fewest, most)))


def word(rng: Random, script: str) -> str:
    if script == "other":
        return "".join(rng.choices(_OTHER_LETTERS, k=rng.randint(1, 5)))
    if rng.random() < 0.4:
        return rng.choice(_HARD_WORDS[script].split())
    text = rng.choice(_words(script))[: rng.choice([2, 3, 5, 7, 9])]
    if script == "arabic":
        return rng.choice(["", "", "ال", "ال", "و", "لل"]) + text + rng.choice(["", "", "", "ة", "ا", "ات"])
    return rng.choice([text, text, text.upper(), text.title()])


@cache
def _words(script: str) -> list[str]:
    rows = Path("/usr/share", _WORD_LISTS[script]).read_text(encoding="utf-8").splitlines()
    entries = (row.split("/")[0].strip() for row in rows)
    return [entry for entry in entries if entry and not set(entry) & set("'\"#:. \t0123456789०१२३४५६७८९")]
