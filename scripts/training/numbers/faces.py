"""The typefaces that entries are set in, each with its glyphs drawn once."""

import re
import zlib
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import NamedTuple

import cv2
import numpy as np
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont

from rlplugin.ocr.retry.numbers.alphabet import ARABIC, DEVANAGARI, PERSIAN, WESTERN

EM = 44  # Pixels. A digit is about 30 high.

# The benchmarks' pages are set in these.
RESERVED = "NotoSerifDevanagari|Lohit|Sahadeva|NotoNaskh|Amiri|Caladea|Lato|KacstOffice|KacstNaskh|Samanata"
# Noto's other scripts would repeat the same Western digits. The rest are ornaments, or rare weights.
_LEFT_OUT = re.compile(
    RESERVED + r"|Noto(?!(Sans|Serif|Kufi|Nastaliq)(Display|Mono|Arabic|Devanagari|Urdu|Symbols2)?-)"
    r"|D050|StandardSym|Initials|_[IK]\.|Math|Kacst(Art|Qurn|TitleL)|ae_(Metal|Graph|Kayrawan)|OCRB[EFLX]"
    r"|Outline|Thin|Hairline|ExtraLight|ExtraBold|Black|-[1289]00-",
    re.IGNORECASE,
)
# Type with hairlines, as tables were set in before 1950.
_OLD_TYPE = re.compile(
    "OldStandard|old-standard|cmun(rm|bx|ob|ti|vt)|Century|C059|schola|besley|bodoni|SerifDisplay|[Dd]idot"
)
# What a face must have to set each kind of text.
NEEDS = {
    "western": WESTERN + ".,-",
    "old type": WESTERN + ".,-",
    "arabic": ARABIC,
    "persian": PERSIAN,
    "devanagari": DEVANAGARI,
    "latin words": "agQR",
    "arabic words": "ابجعهي",
    "devanagari words": "कखगािे",
    "other words": "жяλ",
    "marks": "✓✗☐",
}
# Digits take other shapes by language, or as old-style numerals.
_VARIANTS = {
    "western": [("en", "onum"), ("en", "lnum")],
    "old type": [("en", "onum"), ("en", "lnum")],
    "persian": [("ur", "locl")],
    "devanagari": [("mr", "locl"), ("ne", "locl")],
}
# These draw another script's shapes at the code points of these digits.
_MISDRAWN = {
    "arabic": ("zain", "homa", "nazli", "nazlib", "titr"),
    "persian": ("zain",),
    "devanagari": ("hind", "khand", "poppins", "rajdhani"),
}
_VALIDATED = (
    "adf-tribun almarai b612 cantarell gfs-didot hack karma nafees quattrocento sil-charis unikurdweb"
)
_FACES_OF_A_FAMILY = 14  # At most. Some have seventy weights and widths.


class Glyph(NamedTuple):
    """left, top: where its ink begins, from the pen's place on the baseline."""

    ink: np.ndarray
    left: int
    top: int
    advance: float


@dataclass(eq=False)
class Face:
    font: ImageFont.FreeTypeFont
    characters: frozenset[str]
    language: str | None = None
    feature: str | None = None
    _glyphs: dict[str, Glyph | None] = field(default_factory=dict)

    def glyph(self, character: str) -> Glyph | None:
        if character not in self._glyphs:
            self._glyphs[character] = self.drawn(character) if character in self.characters else None
        return self._glyphs[character]

    def drawn(self, text: str) -> Glyph | None:
        style = {"language": self.language, "features": [self.feature] if self.feature else None}
        advance = self.font.getlength(text, **style)
        image = Image.new("L", (round(advance) + 2 * EM, 3 * EM))
        ImageDraw.Draw(image).text((EM, 2 * EM), text, 255, self.font, "ls", **style)
        ink = np.asarray(image)
        left, top, wide, high = cv2.boundingRect(ink)
        if not wide:
            return None
        return Glyph(ink[top : top + high, left : left + wide].copy(), left - EM, top - 2 * EM, advance)

    def shapes(self, text: str) -> tuple[bytes, ...]:
        return tuple(glyph.ink.tobytes() if (glyph := self.glyph(each)) else b"" for each in text)


class Faces:
    """Faces by what they can set. Each family is about as likely as another."""

    def __init__(self) -> None:
        self.families: dict[str, dict[str, list[Face]]] = defaultdict(lambda: defaultdict(list))
        self._draws: dict[str, list[list[Face]]] = {}

    def pick(self, rng: Random, kind: str) -> Face:
        if kind not in self._draws:
            # Those with several weights are the ones that documents are set in.
            self._draws[kind] = [each for each in self.families[kind].values() for _ in each[:4]]
        return rng.choice(rng.choice(self._draws[kind]))


def load_faces(folder: Path) -> tuple[Faces, Faces]:
    """Those to train on, and those to validate on."""
    training, validation, seen = Faces(), Faces(), set()
    paths = sorted(path for path in folder.rglob("*") if path.suffix in (".ttf", ".otf", ".woff"))
    Random(0).shuffle(paths)
    for path in (path for path in paths if not _LEFT_OUT.search(path.name) and path.is_file()):
        family = _family(path, folder)
        characters = frozenset(map(chr, TTFont(path, lazy=True).getBestCmap() or ()))
        for kind in (kind for kind, needed in NEEDS.items() if characters.issuperset(needed)):
            if kind == "old type" and (not _OLD_TYPE.search(path.name) or "italic" in path.name.lower()):
                continue
            own = (validation if family in _VALIDATED.split() else training).families[kind]
            if len(own.get(family, ())) >= _FACES_OF_A_FAMILY or family in _MISDRAWN.get(kind, ()):
                continue
            font = ImageFont.truetype(path, EM)
            for variant in [(None, None), *_VARIANTS.get(kind, ())]:
                face = Face(font, characters, *variant)
                shapes = face.shapes(NEEDS[kind])
                if all(shapes) and len(set(shapes)) == len(shapes) and (kind, shapes) not in seen:
                    seen.add((kind, shapes))
                    own[family].append(face)
    if not training.families:
        raise SystemExit(f"{folder} has no fonts: run scripts/training/numbers/fetch-fonts {folder}")
    for kind in NEEDS.keys() - {kind for kind, families in validation.families.items() if families}:
        validation.families[kind] = training.families[kind]  # Too few fonts have it to spare one.
    return training, validation


def _family(path: Path, folder: Path) -> str:
    """A package is a family, except those that collect several."""
    package = path.relative_to(folder).parts[0]
    if package in (
        "noto-core",
        "noto-extra",
        "urw-base35",
        "texgyre",
        "liberation2",
        "deva-extra",
        "farsiweb",
    ):
        return path.stem.split("-")[0]
    if package in ("arabeyes", "kacst", "ukij-uyghur", "cmu", "paratype", "freefont-ttf"):
        return f"{package}-{zlib.crc32(path.stem.encode()) % 3}"
    return package
