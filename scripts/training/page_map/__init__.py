"""The page map: what draws its pages, its shape and its recipe."""

from collections.abc import Sequence

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

from rlplugin.methods.auto.map.page_map import CONTRAST
from rlplugin.methods.auto.prepare.normalised_page import PAPER
from rlplugin.synthesis.noise import Rng
from scripts.training.page_map.examples import random_example
from scripts.training.page_map.model import MapNet
from scripts.training.page_map.piece import CHART
from scripts.training.page_map.validation import validate
from scripts.training.recipe import Recipe

_CROP = 480  # Smaller than an example, so that each showing meets the network's strides anew.
# A pixel's weight in the loss, in eighths: more for ink and for writing, and less on a band's edge.
_SHARES = np.arange(256) / 255
_FOR_TONE = (8 + 24 * np.clip((PAPER - np.arange(256)) / 40, 0, 1)).astype(np.uint8)
_FOR_WRITING = (24 * _SHARES).astype(np.uint8)
_FOR_EDGE = (255 * (1 - 3 * _SHARES * (1 - _SHARES))).astype(np.uint8)
_OUTPUTS = torch.tensor([10, 10, 1.5]).repeat_interleave(16) / 8
# For each kind of pixel (none, chart, strike, unchecked, checked): what each object's output should say,
# and with what weight. Whether a box is checked is asked only where there is one.
_OBJECTS = np.array([(0, 0, 1, 0, 0), (0, 0, 0, 1, 1), (0, 0, 0, 0, 1), (0, 1, 0, 0, 0)])
_OBJECT_WEIGHTS = np.array([(10, 10, 40, 10, 10), (20, 20, 20, 50, 50), (0, 0, 0, 40, 40), (4, 4, 4, 4, 4)])
_OBJECT_SCALE = 0.25


def _prepare(rng: Rng, batch: list[np.ndarray]) -> tuple[list[Tensor], list[Tensor]]:
    tone, *wanted, kinds = np.concatenate([_varied(rng, example) for example in batch[0]], axis=1)
    # A chart stays whole, so it need not be told which of its strokes are lines.
    weight = (cv2.LUT(tone, _FOR_TONE) + cv2.LUT(wanted[2], _FOR_WRITING)) * (kinds != CHART)
    objects = _in_squares([_coarse(kinds, 255 * each) for each in _OBJECTS]) / 255
    object_weights = _in_squares([_coarse(kinds, each) for each in _OBJECT_WEIGHTS]) * _OBJECT_SCALE
    weights = [cv2.multiply(weight, cv2.LUT(plane, _FOR_EDGE), scale=1 / 255) for plane in wanted]
    darkness = torch.from_numpy(cv2.LUT(tone, CONTRAST).reshape(-1, _CROP, _CROP, 1)).permute(0, 3, 1, 2)
    return [darkness], [_in_squares(wanted) / 255, _in_squares(weights) * _OUTPUTS, objects, object_weights]


def _coarse(kinds: np.ndarray, values: np.ndarray) -> np.ndarray:
    plane = cv2.LUT(kinds, np.resize(values, 256).astype(np.uint8))
    return cv2.resize(plane, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


def _in_squares(planes: list[np.ndarray]) -> Tensor:
    """(squares, 16 for each plane), as the network answers. Four pixels of a row are moved as one number."""
    rows = [np.ascontiguousarray(plane).view(np.int32)[row::4] for plane in planes for row in range(4)]
    return torch.from_numpy(np.stack(rows, axis=-1).view(np.uint8).reshape(-1, 16 * len(planes))).float()


def _varied(rng: Rng, example: np.ndarray) -> np.ndarray:
    top, left = rng.integers(example.shape[1] - _CROP + 1, size=2)
    example, probability = example[:, top : top + _CROP, left : left + _CROP], rng.random()
    if probability < 0.08:  # A page on its side
        return np.rot90(example[[0, 2, 1, 3, 4]], 1 if probability < 0.04 else 3, axes=(1, 2))
    if probability < 0.11:
        return example[:, ::-1, ::-1]
    return example[:, :, ::-1] if probability < 0.35 else example


def _losses(outputs: Sequence[Tensor], truth: Sequence[Tensor]) -> Tensor:
    return torch.cat([_loss(outputs[0], *truth[:2]), _loss(outputs[1], *truth[2:])])


def _loss(output: Tensor, wanted: Tensor, weight: Tensor) -> Tensor:
    logits = output.permute(0, 2, 3, 1).reshape(wanted.shape)
    if logits.requires_grad:  # The cross-entropy's gradient, without the cost of its value.
        slope = torch.sigmoid(logits.detach()).sub_(wanted).mul_(weight)
        return torch.dot(logits.flatten(), slope.flatten())[None] / (16 * len(logits))
    return (
        cross_entropy(logits, wanted, weight, reduction="none").reshape(len(logits), -1, 16).mean(dim=(0, 2))
    )


RECIPE = Recipe(
    MapNet,
    lambda rng: [random_example(rng)],
    _prepare,
    _losses,
    inputs={"darkness": (2, 3)},
    outputs={"map": (2, 3), "objects": (2, 3)},
    dpi=150,
    rounds=160,
    examples=540,
    epochs=4,
    batch=4,
    rate=3e-3,
    spread=4,
    cooling=0.7,
    steepness=2,
    validate=validate,
    in_bytes=True,
    bytes_out=True,
)
