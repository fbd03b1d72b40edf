"""Pages at 300 dpi whose writing and rules are known pixel by pixel. Layers are bool arrays."""

from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import rlplugin
from rlplugin.synthesis.rules import RuleStyle, draw_rule

ROOT = Path(__file__).parent.parent
SHAPE = (620, 1500)
ROWS = range(112, 600, 84)  # Just under the baselines of the sample pages.


def blank(shape=SHAPE):
    return np.zeros(shape, bool)


def twin(name="english"):
    return ~np.asarray(Image.open(ROOT / "samples" / "twins" / f"{name}.twin.png"))


def words(name):
    return ~np.asarray(Image.open(ROOT / "tests/methods/auto/words" / f"{name}.png"))


def text(string, x, baseline, size=46, shape=SHAPE):
    page = Image.new("L", shape[::-1])
    ImageDraw.Draw(page).text((x, baseline), string, 255, ImageFont.load_default(size), "ls")
    return np.asarray(page) > 110


def placed(layer, x, y, shape=SHAPE):
    page = blank(shape)
    page[y : y + layer.shape[0], x : x + layer.shape[1]] = layer
    return page


def rules(rows=ROWS, style=None, shape=SHAPE, left=30, right=None):
    ink, rng = np.zeros(shape, np.float32), np.random.default_rng(0)
    for y in rows:
        draw_rule(rng, ink, style or RuleStyle(wear=0), y, left, right or shape[1] - 30)
    return ink > 0.5


def verticals(columns, top=10, bottom=SHAPE[0] - 10, style=None, shape=SHAPE):
    return rules(columns, style, shape[::-1], top, bottom).T


def stroke(points, width=4, shape=SHAPE):
    page = np.zeros(shape, np.uint8)
    cv2.polylines(
        page, [np.round(np.array(points) * 16).astype(np.int32)], False, 255, width - 1, cv2.LINE_AA, 4
    )
    return page > 127


def box(left, top, right, bottom, thickness=3, radius=0):
    """Its outline, as what a filled box has beyond a smaller one."""

    def filled(inset):
        core = np.zeros(blank().shape, np.uint8)
        corner = max(0, radius - inset)
        core[
            top + inset + corner : bottom - inset - corner, left + inset + corner : right - inset - corner
        ] = 1
        return cv2.dilate(core, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * corner + 1,) * 2)) > 0

    return filled(0) & ~filled(thickness)


def extent(layer):
    columns = np.flatnonzero(layer.any(axis=0))
    return int(columns[0]), int(columns[-1]) + 1


def struck(string, x, baseline, rows=(-13,)):
    """The words, and the strike through them."""
    writing = text(string, x, baseline)
    left, right = extent(writing)
    return writing, rules(np.add(rows, baseline), RuleStyle("solid", 3, 0), left=left - 2, right=right + 2)


def scan(ink):
    return np.where(ink, 0, 255).astype(np.uint8)


def photo(*layers, paper=(235, 230, 220), seed=0):
    """An RGB page with blur, grain and a shadow, from (layer, RGB) pairs."""
    shape = layers[0][0].shape
    page = np.ones((*shape, 3), np.float32) * np.array(paper, np.float32)
    for layer, colour in layers:
        cover = cv2.GaussianBlur(layer.astype(np.float32), (0, 0), 0.8)[..., None]
        page *= 1 - cover * (1 - np.array(colour, np.float32) / 255)
    page *= np.linspace(0.75, 1, shape[1], dtype=np.float32)[:, None]
    return np.clip(page + np.random.default_rng(seed).normal(0, 1.5, shape)[..., None], 0, 255).astype(
        np.uint8
    )


def clean(ink, **options):
    return rlplugin.remove_lines(scan(ink), **{"dpi": 300, **options})


def share(erased, layer):
    return (erased & layer).sum() / layer.sum()


def widened(layer, pixels):
    return cv2.dilate(layer.view(np.uint8), np.ones((2 * pixels + 1,) * 2, np.uint8)).view(bool)


def assert_cleans(writing, lines, removed=0.97, lost=0.025, reach=5, **options):
    """Clean a 1-bit page, and bound what is left of its lines and what is gone of its writing."""
    result = clean(writing | lines, **options)
    assert (found := share(result.mask, lines & ~widened(writing, 1))) >= removed, f"{found:.3f} removed"
    assert (found := share(result.mask, writing)) <= lost, f"{found:.3f} of the writing lost"
    assert not (found := np.sum(result.mask & ~widened(lines, reach))), (
        f"{found} pixels changed off the lines"
    )
    return result
