"""Formulas that matplotlib sets, as TeX would."""

from functools import cache

import cv2
import numpy as np

from rlplugin.synthesis.noise import Rng, pick, weighted
from scripts.training.page_map.lettering import Run, Type, trimmed

_TEX_SYMBOLS = (
    *"abcnrstwxyzAKPR123",
    r"\alpha",
    r"\omega",
    r"\mu",
    r"\infty",
    "x_i",
    "n^2",
    "e^{-t}",
    "p(x)",
    "(1-q)",
    "4ac",
    r"\ln z",
    "100",
    r"\partial y",
    r"\cdots",
)
_TEX_FORMULAS = 1500
_TEX_BODY = 22  # The x-height at which they are rendered.


def typeset_formula(rng: Rng, like: Type) -> Run:
    scale = like.body / _TEX_BODY
    pixels = cv2.resize(
        _tex_pixels(int(rng.integers(_TEX_FORMULAS))), None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA
    )
    return trimmed(cv2.convertScaleAbs(pixels, alpha=like.ink), 0)


@cache
def _tex_pixels(number: int) -> np.ndarray:
    from matplotlib.font_manager import FontProperties
    from matplotlib.mathtext import MathTextParser

    rng = np.random.default_rng(number)
    left, middle, right = (_tex(rng, depth) for depth in rng.integers([0, 1, 1], [3, 3, 4]))
    source = f"${left} = {middle} {pick(rng, '+-')} {right}$"
    font = FontProperties(
        size=11, math_fontfamily=pick(rng, ["cm", "stix", "stixsans", "dejavusans", "dejavuserif"])
    )
    return np.asarray(MathTextParser("agg").parse(source, 300, font).image)


def _tex(rng: Rng, depth: int) -> str:
    if depth == 0:
        return (
            " ".join(pick(rng, _TEX_SYMBOLS) + pick(rng, ["", "", "+", "-"]) for _ in range(rng.integers(4)))
            + " "
            + pick(rng, _TEX_SYMBOLS)
        )
    forms = {
        r"\dfrac{A}{B}": 4.0,
        r"\frac{A}{B}": 2.0,
        r"\sqrt{A}": 1.5,
        r"\overline{A}": 1.2,
        r"\left[\genfrac{}{}{0}{0}{A}{B}\right]": 1.0,
        r"\left[A\right]": 0.7,
        r"\left|A\right|": 0.6,
        r"\left(A\right)": 0.6,
        r"\sum_{i=1}^{N} A": 0.5,
        r"\int_0^T A": 0.4,
        "A - B": 1.0,
    }
    slots = {ord(slot): _tex(rng, int(rng.integers(depth))) for slot in "AB"}
    return weighted(rng, forms).translate(slots)
