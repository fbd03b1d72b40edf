"""What `train.py` needs to know of a network."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from torch import Tensor, nn

from rlplugin.synthesis.noise import Rng


@dataclass(frozen=True)
class Recipe:
    """Each of `rounds` draws `examples` new ones, which are shown `epochs` times in all, in batches.

    spread: over how many rounds those showings are spread, so that the network learns fewer by heart.
    cooling: the last share of the run, over which the rate falls to 0.
    steepness: above 1, it falls fastest at first. Small batches learn most at a low rate.
    validate: scores a network on pages that no run draws. The round with the best `score` is kept.
        Without it the last is.
    parent: the shipped network that a run starts from, if not from scratch.
    in_bytes: whether the file computes in 8 bits, which is faster and a little less exact.
    exact: the layers that do not, even then. bytes_out: whether its logits stay in 8 bits.

    draw: one example's arrays. prepare: a batch of them, as the network's inputs and the truth.
    losses: the parts of the loss, from the outputs and the truth. dpi: the scale of the input.
    inputs, outputs: the names in the model file, each with the axes whose length may vary.
    """

    network: Callable[[], nn.Module]
    draw: Callable[[Rng], Sequence[np.ndarray]]
    prepare: Callable[[Rng, list[np.ndarray]], tuple[list[Tensor], list[Tensor]]]
    losses: Callable[[Sequence[Tensor], Sequence[Tensor]], Tensor]
    inputs: dict[str, tuple[int, ...]]
    outputs: dict[str, tuple[int, ...]]
    dpi: int
    rounds: int
    examples: int
    epochs: int
    batch: int
    rate: float
    spread: int = 1
    cooling: float = 1
    steepness: float = 1
    validate: Callable[[Callable[..., Sequence[Tensor]]], dict[str, float]] | None = None
    parent: str | None = None
    in_bytes: bool = False
    exact: tuple[str, ...] = ()
    bytes_out: bool = False
