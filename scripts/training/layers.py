"""Pieces of both networks."""

from typing import Any

import torch
from torch import Tensor, nn


def conv(inputs: int, outputs: int, kernel: int | tuple[int, int], **options: Any) -> nn.Sequential:
    return nn.Sequential(nn.Conv2d(inputs, outputs, kernel, bias=False, **options), nn.BatchNorm2d(outputs))


def rows(planes: Tensor, start: int, stop: int) -> Tensor:
    """A plain slice would hand its gradient back channels first, which slows training by half."""
    if not torch.is_grad_enabled():
        return planes[:, :, start:stop]
    return planes.permute(0, 2, 3, 1)[:, start:stop].contiguous().permute(0, 3, 1, 2)


def doubled(planes: Tensor) -> Tensor:
    """Each quarter of the channels becomes a pixel of a square. Channels last, as 8-bit layers hold them."""
    batch, channels, height = (int(size) for size in planes.shape[:3])
    pairs = planes.permute(0, 2, 3, 1).reshape(batch, height, -1, 2, channels // 2).transpose(2, 3)
    return pairs.reshape(batch, 2 * height, -1, channels // 4).permute(0, 3, 1, 2)
