"""The number reader's network, and its loss."""

import numpy as np
import torch
from torch import Tensor, nn

from rlplugin.ocr.retry.numbers.alphabet import ALPHABET, HEIGHT, LETTERS, STEP
from scripts.training.numbers.setting import Span

_CHANNELS = 128
_STRIDE = 4  # Pixels for each column of features. A column gives two frames, since an Arabic 1 is narrow.
_BARRED = -1e4


def _layer(inputs: int, outputs: int, kernel: tuple[int, int] = (3, 3), **options: object) -> nn.Sequential:
    convolution = nn.Conv2d(inputs, outputs, kernel, bias=False, **{"padding": 1} | options)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class NumberNet(nn.Module):
    """Darkness (entries, 1, HEIGHT, width) to logits (entries, frames, classes)."""

    def __init__(self) -> None:
        super().__init__()
        self.shapes = nn.Sequential(
            _layer(1, 16, (4, 4), stride=2),
            _layer(16, 48, stride=(2, 1)),
            _layer(48, 64, stride=(1, 2)),
            _layer(64, 80, stride=(2, 1)),
            _layer(80, 80),
            _layer(80, _CHANNELS, (HEIGHT // 8, 1), padding=0),
        )
        # Two digits to each side tell a 0 from an O, and a point from a speck.
        self.context = nn.ModuleList(
            _layer(_CHANNELS, _CHANNELS, (1, 3), padding=(0, reach), dilation=(1, reach))
            for reach in (1, 2, 4, 3)
        )
        self.classes = nn.Conv2d(_CHANNELS, _STRIDE // STEP * len(ALPHABET), 1)

    def forward(self, darkness: Tensor) -> Tensor:
        features = self.shapes(darkness)
        for layer in self.context:
            features = features + layer(features)
        return self.classes(features).permute(0, 2, 3, 1).reshape(darkness.shape[0], -1, len(ALPHABET))


def barred(entries: list[list[Span]], frames: int) -> Tensor:
    """(entries, frames, classes): far below 0 where a class may not be given.

    Holding each class to its own ink speeds learning, and makes the frames say where a word begins and ends.
    """
    bars = np.full((len(entries), frames, len(ALPHABET)), _BARRED, np.float32)
    bars[:, :, 0] = 0
    for own, spans in zip(bars, entries, strict=True):
        for (label, left, right), following in zip(spans, [*spans[1:], None], strict=False):
            middle, reach = (left + right) / 2 / STEP, 1.5
            if label == LETTERS:  # They are to be told along their whole length.
                reach = max(reach, (right - left) / 2 / STEP + 0.5)
                own[round(left / STEP) + 2 : max(0, round(right / STEP) - 2), 0] = _BARRED
            own[max(0, round(middle - reach)) : round(middle + reach), ALPHABET.index(label)] = 0
            # Left to choose, the network uses every other frame, and doubles a glyph between two of them.
            if label != " " and not (
                following and following.label == label and following.right - right < 4 * STEP
            ):
                own[int(middle) : int(middle) + 1, 0] = _BARRED
    return torch.from_numpy(bars)


def loss(logits: Tensor, entries: list[list[Span]]) -> Tensor:
    """CTC over the allowed paths alone, for each entry."""
    allowed = logits + barred(entries, logits.shape[1])
    # PyTorch's CTC needs probabilities that sum to 1, so what falls on barred classes is charged apart.
    wasted = (logits.logsumexp(2) - allowed.logsumexp(2)).sum(1)
    paths = nn.functional.ctc_loss(
        allowed.log_softmax(2).transpose(0, 1),
        torch.tensor([ALPHABET.index(span.label) for spans in entries for span in spans]),
        [logits.shape[1]] * len(entries),
        [len(spans) for spans in entries],
        reduction="none",
        zero_infinity=True,
    )
    possible = paths < -_BARRED / 2  # Not so where squeezed glyphs have fewer frames than they need.
    return ((paths + wasted) * possible).mean()
