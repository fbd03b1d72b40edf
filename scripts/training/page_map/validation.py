"""Scores a map on pieces in other fonts and from other seeds. The best checkpoint is chosen by this alone."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import pixel_shuffle

from rlplugin.methods.auto.map.page_map import CONTRAST
from rlplugin.methods.auto.prepare.normalised_page import PAPER
from scripts.training.drawing.words import held_out_fonts
from scripts.training.page_map.examples import random_example
from scripts.training.page_map.piece import CHART, CHECKED, STRIKE, UNCHECKED

_PIECES = 480
_SEED = 2**40  # No run draws from it: theirs are lists.
_SURE = 0.8  # About where the judge begins to accept a line.
_HARM = 25  # Map pixels of writing under such lines, clear of any true one: about a short word's strike.
_SMALLEST_OBJECT = 4  # Coarse pixels
_SMALLEST_CHART = 1500  # Coarse pixels: half an inch square
_AWAY = np.ones((7, 7), np.uint8)


def validate(net: Callable[[Tensor], Sequence[Tensor]]) -> dict[str, float]:
    """In percent. `score` is the mean F1, with that of lines counted five times, less the pieces harmed."""
    counts: Counter[str] = Counter()
    for pieces in np.split(_pieces(), _PIECES // 4):
        darkness = torch.from_numpy(CONTRAST[pieces[:, 0]][..., None]).permute(0, 3, 1, 2)
        lines, objects = (pixel_shuffle(logits.float().sigmoid(), 4).numpy() for logits in net(darkness))
        for each in zip(pieces, lines, objects, strict=True):
            counts.update(_counted(*each))
    scores, f1 = {}, []
    for kind in ("lines", "strikes", "checkboxes", "charts"):
        right, found, true = (counts[f"{kind} {what}"] for what in ("right", "found", "true"))
        scores |= {f"{kind} P": 100 * right / max(found, 1), f"{kind} R": 100 * right / true}
        f1.append(200 * right / (found + true))
    harmed = 100 * counts["harmed"] / _PIECES
    return scores | {"harmed": harmed, "score": float(np.average(f1, weights=(5, 1, 1, 1))) - harmed}


@cache
def _pieces() -> np.ndarray:
    rng = np.random.default_rng(_SEED)
    with held_out_fonts():
        return np.array([random_example(rng) for _ in range(_PIECES)])


def _counted(piece: np.ndarray, lines: np.ndarray, objects: np.ndarray) -> Counter[str]:
    tone, horizontal, vertical, writing, kinds = piece
    band, seen = np.maximum(horizontal, vertical) > 127, lines[:2].max(axis=0)
    ink = (tone < PAPER - 10) & (kinds != CHART)
    true, found = band & ink & (writing < 128), (seen > 0.5) & ink & (writing < 128)
    harm = (seen > _SURE) & ink & (writing > 127) & (cv2.dilate(band.view(np.uint8), _AWAY) == 0)
    counts = Counter(
        {"lines right": (true & found).sum(), "lines found": found.sum(), "lines true": true.sum()}
    )
    counts["harmed"] = int(harm.sum() >= _HARM)
    strike, checkbox, checked, chart = objects > 0.5
    kinds, is_box = kinds[::2, ::2], np.isin(kinds[::2, ::2], (CHECKED, UNCHECKED))
    for kind, wanted, shown, smallest, right in (
        ("strikes", kinds == STRIKE, strike, _SMALLEST_OBJECT, strike),
        ("checkboxes", is_box, checkbox, _SMALLEST_OBJECT, checkbox & (checked == (kinds == CHECKED))),
        ("charts", kinds == CHART, chart, _SMALLEST_CHART, chart),
    ):
        hits = [right[each].mean() > 0.5 for each in _objects(wanted, smallest)]
        others = sum(not (wanted & right)[each].any() for each in _objects(shown, smallest))
        counts.update(
            {f"{kind} right": sum(hits), f"{kind} found": sum(hits) + others, f"{kind} true": len(hits)}
        )
    return counts


def _objects(mask: np.ndarray, smallest: int) -> Iterator[np.ndarray]:
    _, labels, sizes, _ = cv2.connectedComponentsWithStats(mask.view(np.uint8))
    return (labels == label for label in np.flatnonzero(sizes[1:, cv2.CC_STAT_AREA] >= smallest) + 1)
