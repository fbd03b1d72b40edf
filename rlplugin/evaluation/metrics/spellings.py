"""One spelling for letters that Unicode can spell in several ways. No engine can see which was typed."""

import unicodedata
from functools import cache

import regex

# Direction controls, joiners, soft hyphens, variation selectors, and the Arabic tatweel.
_UNSEEN = regex.compile(r"[\p{Cf}\p{Default_Ignorable_Code_Point}\u0640]")
_HYPHEN_AT_BREAK = regex.compile(r"(?<!-)\u00ad(?=[ \t]*[\n\r\f])")
# Ligatures, Arabic presentation forms, and wide or narrow forms. Not superscripts, fractions or circled
# numerals, which say something else than their parts.
_SHAPE = regex.compile("<(?:compat|initial|medial|final|isolated|wide|narrow|vertical|small|font|noBreak)>")
# A long s is printed differently. The accents would become a space with a mark on it.
_KEPT = {"ſ": "ſ", "ﬅ": "ſt", **{accent: accent for accent in "¨¯´¸˘˙˚˛˜˝"}}

# What normalisation leaves apart, with the spelling that stands for both.
_EQUAL = {
    "\N{HYPHEN}": "-",
    "\N{MODIFIER LETTER APOSTROPHE}": "\N{RIGHT SINGLE QUOTATION MARK}",
    # Romanian, as older keyboards have it.
    **dict(zip("ŞşŢţ", "ȘșȚț", strict=True)),
    # Persian and Urdu keyboards: kaf, yeh, heh with hamza, and the digits.
    "\u06a9": "\u0643",
    "\u06cc\u0654": "\u0626",
    "\u06cc": "\u064a",
    "\u06c0": "\u0647\u0654",
    **{chr(0x6F0 + digit): chr(0x660 + digit) for digit in range(10)},
    # Devanagari vowels typed as the parts that they are drawn from; the eyelash ra; the double danda.
    **{
        base + sign: vowel
        for base, signs, vowels in (
            ("\u0905", "\u093e\u0945\u0949\u094a\u094b\u094c", "आॲऑऒओऔ"),
            ("\u0905\u093e", "\u0945\u0946\u0947\u0948", "ऑऒओऔ"),
            ("\u0906", "\u0945\u0946\u0947\u0948", "ऑऒओऔ"),
            ("\u090f", "\u0945\u0946\u0947", "ऍऎऐ"),
        )
        for sign, vowel in zip(signs, vowels, strict=True)
    },
    "\u093e\u0947": "\u094b",
    "\u093e\u0948": "\u094c",
    "\u0945\u0902": "\u0901",
    "\u0931\u094d": "\u0930\u094d",
    "\u0964\u0964": "\u0965",
    # Bengali's aa and khanda ta, and Malayalam's chillus, which were once spelled with a joiner.
    "\u0985\u09be": "\u0986",
    "\u09ce": "\u09a4\u09cd",
    **{chillu: consonant + "\u0d4d" for chillu, consonant in zip("ൺൻർൽൾൿ", "ണനരലളക", strict=True)},
}
_OTHER_SPELLING = regex.compile("|".join(sorted(_EQUAL, key=len, reverse=True)))


def respelled(text: str) -> str:
    """In NFC, and without characters that carry no reading."""
    plain = "".join(map(_without_shape, _HYPHEN_AT_BREAK.sub("-", text)))
    composed = unicodedata.normalize("NFC", _UNSEEN.sub("", plain))
    return unicodedata.normalize("NFC", _OTHER_SPELLING.sub(lambda found: _EQUAL[found[0]], composed))


@cache
def _without_shape(character: str) -> str:
    if character in _KEPT or not _SHAPE.match(unicodedata.decomposition(character)):
        return _KEPT.get(character, character)
    # An Arabic vowel sign's isolated form is spelled as a space that bears it.
    return unicodedata.normalize("NFKC", character).lstrip(" ") or " "
