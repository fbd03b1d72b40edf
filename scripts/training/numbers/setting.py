"""Sets one entry in clean type: a number, a mark, a word, or a few of them."""

import re
from collections import defaultdict
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from rlplugin.ocr.retry.numbers.alphabet import (
    ALPHABET,
    ARABIC,
    DEVANAGARI,
    LETTERS,
    PERSIAN,
    PERSIAN_FORMS,
    WESTERN,
)
from scripts.training.numbers import texts
from scripts.training.numbers.faces import EM, Face, Faces, Glyph

SCRIPTS = {
    "western": WESTERN,
    "old type": WESTERN,
    "photographed": WESTERN,
    "arabic": ARABIC,
    "persian": PERSIAN,
    "devanagari": DEVANAGARI,
}
_SHARES = (0.3, 0.13, 0.11, 0.2, 0.08, 0.18)
_WORDS_BESIDE = {
    "western": ["latin"] * 8 + ["arabic", "devanagari"] * 4 + ["other"],
    "old type": ["latin"],
    "photographed": ["latin"],
    "arabic": ["arabic"],
    "persian": ["arabic"],
    "devanagari": ["devanagari"],
}
# n: a number. w: a word. m: a mark. c: a letter or two, as in a code. f: a footnote's sign.
_PATTERNS = {
    **{"n": 46, "w": 13, "m": 5, "n n": 8, "n n n": 1, "w w": 4, "n w": 5, "w n": 5, "w n w": 2, "n w n": 1},
    **{
        "cn": 2,
        "nc": 2.5,
        "~n": 0.3,
        "~ n": 0.3,
        "ncn": 0.5,
        "c-n": 0.7,
        "n_n": 0.3,
        "n(w)n": 0.5,
        "nw": 1,
        "nf": 0.7,
        "w.": 2,
        "m w": 1,
        "w : n": 1,
        "m n": 1.5,
        "n m": 1,
        "n m n": 0.5,
    },
}
_MARKS = {
    "-": ["-", "-", "-", "–", "–", "—", "—", "−"],
    "✓": "✓✔🗸√",
    "✗": "✗✘✕✖×",
    "•": "•●",
    LETTERS: '☐☐☑☒□■○◯◦▪►→←★†‡©®✆✉❖➢~^{}\\"“”«»',
}
_RAISED_POINTS = {"western": 0.1, "old type": 0.6}  # Among Arabic digits a raised point is a zero.
_DRAWN_AS = {"-": "----––−—", "'": "'’"}
# Many fonts draw the signs for decimals and for thousands alike. The digits around them tell which it is.
_ARABIC_SIGNS = {",": ",,,٬٬،", ".": ".٫٫٫", "%": "%٪٪"}
_NO_DECIMAL_POINT = re.compile(r"\.\d+[.,]\d")  # A date's, or that of thousands
_WORDS_KEPT = 24  # For each face. Shaping a word costs as much as all the rest of an entry.
_FRESH_WORDS = 0.25

TOP, BASELINE, BOTTOM = 0, round(1.45 * EM), round(2.2 * EM)  # Rows of the canvas.


class Span(NamedTuple):
    """A class of the alphabet, and the columns that it lies in."""

    label: str
    left: float
    right: float


class EntrySetter:
    def __init__(self, faces: Faces) -> None:
        self._faces = faces
        self._words: dict[tuple[Face, str], list[Glyph]] = defaultdict(list)

    def entry(self, rng: Random) -> tuple[np.ndarray, list[Span], str]:
        """Its ink, what that says from left to right, and its script of digits."""
        (script,) = rng.choices(list(SCRIPTS), _SHARES)
        (pattern,) = rng.choices(list(_PATTERNS), list(_PATTERNS.values()))
        face = self._faces.pick(rng, script.replace("photographed", "western"))
        words = rng.choice(_WORDS_BESIDE[script])
        latin = face if "." in face.characters and rng.random() < 0.8 else self._faces.pick(rng, "western")
        row = _GlyphRow(rng)
        for part in pattern:
            if part == "n":
                self._number(rng, row, script, face, latin)
            elif part == "w":
                self._word(rng, row, words, face)
            elif part == "m":
                self._mark(rng, row, latin)
            elif part == "c":
                for letter in rng.choices(
                    "ABCDEFGHJKLMNPQRSTUVWXYZaabbccccddeeghkmnprssstxz", k=rng.choice([1, 1, 2, 2, 3])
                ):
                    row.add(latin.glyph(letter), LETTERS)
            elif part == "f":
                row.add(_raised(latin.glyph(rng.choice("12345abc"))), LETTERS)
            elif part == " ":
                row.space()
            else:
                sign = rng.choice(".,:;)") if part == "." else part
                row.add(latin.glyph(sign), LETTERS if sign in "_~" else sign)
        return (*row.drawn(), script) if row.spans else self.entry(rng)

    def _number(self, rng: Random, row: "_GlyphRow", script: str, face: Face, latin: Face) -> None:
        arabic = script in ("arabic", "persian")
        lift = rng.randint(7, 19) if rng.random() < _RAISED_POINTS.get(script, 0) else 0
        text = texts.price(rng) if script == "photographed" and rng.random() < 0.3 else texts.number(rng)
        zero_drop = rng.randint(-2, 4)
        drawn_as = {
            sign: rng.choice(each)
            for sign, each in (_DRAWN_AS | _ARABIC_SIGNS if arabic else _DRAWN_AS).items()
        }
        drawn_as |= {".": "."} if _NO_DECIMAL_POINT.search(text) else {}
        for place, character in enumerate(text):
            if character.isdigit():
                digit = SCRIPTS[script][int(character)]
                glyph = face.glyph(digit)
                if glyph and arabic and character == "0":
                    glyph = glyph._replace(top=glyph.top + zero_drop)
                row.add(glyph, _label(digit, face))
                continue
            drawn = drawn_as.get(character, character)
            if not (glyph := (face.glyph(drawn) if not drawn.isascii() else None) or latin.glyph(drawn)):
                continue
            if character == "." and arabic and drawn == "." and (one := face.glyph(SCRIPTS[script][1])):
                # Only its place on the digits' baseline tells it from a zero.
                glyph = glyph._replace(top=max(glyph.top, one.top + len(one.ink) - len(glyph.ink) + 1))
            if character == "." and lift and text[place + 1 : place + 2].isdigit():
                glyph = glyph._replace(top=glyph.top - lift)
            inner = character in ".," and place and text[place + 1 : place + 2].isdigit()
            if inner and script == "photographed":  # A phone takes a small point for noise.
                glyph = glyph._replace(ink=(glyph.ink * rng.triangular(0.12, 1, 0.35)).astype(np.uint8))
            row.add(glyph, drawn if drawn in ALPHABET else character, loose=character in ".,")

    def _word(self, rng: Random, row: "_GlyphRow", script: str, face: Face) -> None:
        if script in ("latin", "other"):
            face = (
                face
                if script == "latin" and "a" in face.characters
                else self._faces.pick(rng, f"{script} words")
            )
            for letter in texts.word(rng, script):
                row.add(face.glyph(letter), letter if letter in ".()/" else LETTERS)
            return
        face = self._faces.pick(rng, f"{script} words")
        kept = self._words[face, script]
        if (len(kept) < _WORDS_KEPT or rng.random() < _FRESH_WORDS) and (
            new := face.drawn(self._shapeable(rng, script, face))
        ):
            kept[:] = [new, *kept[: _WORDS_KEPT - 1]]
            row.add(new, LETTERS)
        elif kept:
            row.add(rng.choice(kept), LETTERS)

    @staticmethod
    def _shapeable(rng: Random, script: str, face: Face) -> str:
        return "".join(letter for letter in texts.word(rng, script) if letter in face.characters)

    def _mark(self, rng: Random, row: "_GlyphRow", latin: Face) -> None:
        label = rng.choice(["-"] * 6 + ["✓", "✗", "•", LETTERS] * 2 + [LETTERS, *"$€%*+=/:,()"])
        drawn = rng.choice(_MARKS.get(label, label))
        glyph = latin.glyph(drawn) or self._faces.pick(rng, "marks").glyph(drawn)
        for _ in range(rng.choice([1] * 9 + [2, 3, 4]) if label == "*" or drawn == "-" else 1):
            row.add(glyph, label)


def _label(digit: str, face: Face) -> str:
    """A Persian digit has a class of its own only where it has a shape of its own."""
    if digit not in PERSIAN:
        return digit
    arabic = ARABIC[int(digit)]
    if digit not in PERSIAN_FORMS or face.shapes(digit) == face.shapes(arabic):
        return arabic
    return arabic if digit == ("۶" if face.language == "ur" else "۷") else digit


def _raised(glyph: Glyph | None) -> Glyph | None:
    if glyph is None or min(glyph.ink.shape) < 3:
        return None
    small = cv2.resize(glyph.ink, None, fx=0.6, fy=0.6, interpolation=cv2.INTER_AREA)
    return Glyph(small, 2, round(0.6 * glyph.top - 0.38 * EM), small.shape[1] + 3)


class _GlyphRow:
    """Glyphs along a baseline, with one tracking and one unevenness."""

    def __init__(self, rng: Random) -> None:
        self._rng, self._pen = rng, float(EM)
        self._tracking = rng.choice([0, 0, rng.uniform(-2.5, 2), rng.uniform(-1, 7)])
        self._looseness = rng.choice([0, 0, rng.uniform(-3, 4)])  # Around a point or comma
        self._unevenness = rng.choice([0, 0, 0.5, 1])
        self._placed: list[tuple[np.ndarray, int, int]] = []
        self._spaced = False
        self.spans: list[Span] = []

    def space(self) -> None:
        self._pen += EM * self._rng.uniform(0.22, self._rng.choice([0.36, 0.7])) + 2 * max(0, self._tracking)
        self._spaced = bool(self.spans)

    def add(self, glyph: Glyph | None, label: str, loose: bool = False) -> None:
        if glyph is None:
            return
        room = loose * self._looseness
        left = max(0, round(self._pen + room + glyph.left + self._rng.gauss(0, self._unevenness)))
        top = BASELINE + glyph.top + round(self._rng.gauss(0, self._unevenness))
        if top < TOP or top + len(glyph.ink) > BOTTOM:
            return
        self._placed.append((glyph.ink, left, top))
        self._pen += glyph.advance + self._tracking + 2 * room
        right = left + glyph.ink.shape[1]
        if self._spaced:
            self.spans.append(Span(" ", *sorted((self.spans[-1].right, left))))
        self._spaced = False
        if label == LETTERS and self.spans and self.spans[-1].label == LETTERS:
            left = self.spans.pop().left
        self.spans.append(Span(label, left, right))

    def drawn(self) -> tuple[np.ndarray, list[Span]]:
        canvas = np.zeros((BOTTOM, max(left + ink.shape[1] for ink, left, _ in self._placed) + EM), np.uint8)
        for ink, left, top in self._placed:
            part = canvas[top : top + ink.shape[0], left : left + ink.shape[1]]
            np.maximum(part, ink, out=part)
        return canvas, self.spans
