"""The strip network: its examples, its shape and its recipe."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

from rlplugin.synthesis.noise import Rng
from scripts.training.recipe import Recipe
from scripts.training.strips.examples import ANY_PAGE, Mix, random_example
from scripts.training.strips.model import StripNet


def draw(rng: Rng, mix: Mix = ANY_PAGE) -> list[np.ndarray]:
    example = random_example(rng, mix)
    planes = (
        example.features.transpose(1, 2, 0),
        example.hints,
        example.keep,
        example.weight,
        example.verdicts,
    )
    return [np.ascontiguousarray(plane, np.float16) for plane in planes]


def _prepare(rng: Rng, batch: list[np.ndarray]) -> tuple[list[Tensor], list[Tensor]]:
    strips, hints, keep, weight, verdicts = (torch.from_numpy(field).float() for field in batch)
    # Where the caller has told of the line, the verdict on it is no test.
    untold = 1 - hints[:, 1].amax(dim=1, keepdim=True)
    return [strips.permute(0, 3, 1, 2), hints[:, :, None]], [keep, weight, verdicts, untold]


def _losses(outputs: Sequence[Tensor], truth: Sequence[Tensor]) -> Tensor:
    (keep_logits, verdict_logits), (keep, weight, verdicts, untold) = outputs, truth
    return torch.stack(
        [
            8 * cross_entropy(keep_logits[:, 0], keep, weight),
            0.3 * cross_entropy(verdict_logits[:, 0, 0], verdicts[:, 0], untold),
            0.12 * cross_entropy(verdict_logits[:, 1, 0], verdicts[:, 1]),
        ]
    )


RECIPE = Recipe(
    StripNet,
    draw,
    _prepare,
    _losses,
    inputs={"strip": (3,), "hints": (3,)},
    outputs={"keep": (3,), "verdicts": (3,)},
    dpi=300,
    rounds=60,
    examples=3200,
    epochs=3,
    batch=16,
    rate=3e-3,
    in_bytes=True,
    exact=("to_half.0",),  # A faint rule needs fine steps.
)
