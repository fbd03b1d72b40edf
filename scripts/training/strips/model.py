"""The strip network.

A small U-Net over a strip. At the bottom the strip's rows fold into channels, where dilated
one-dimensional convolutions carry the rule's place and thickness from the gaps between words to
the pixels under them. The way back up covers only the band that can be erased.
"""

from torch import Tensor, nn
from torch.nn.functional import relu

from rlplugin.methods.auto.strips.features import BAND, HEIGHT
from scripts.training.layers import conv, doubled, rows

TRUNK = 96
BAND_ROWS = (BAND.stop - BAND.start) // 4


class StripNet(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.to_half = conv(3, 16, 4, stride=2, padding=1)
        self.to_quarter = conv(16, 32, 3, stride=2, padding=1)
        self.to_eighth = conv(32, 48, 3, stride=2, padding=1)
        self.at_eighth = conv(48, 48, 3, padding=1)
        self.fold = conv(48, TRUNK, (HEIGHT // 8, 1))
        self.hinted = nn.Conv2d(2, TRUNK, 1, bias=False)
        self.trunk = nn.ModuleList(
            conv(TRUNK, TRUNK, (1, 3), padding=(0, reach), dilation=(1, reach))
            for reach in (1, 2, 4, 8, 16, 1)
        )
        self.verdicts = nn.Conv2d(TRUNK, 2, 1)
        self.unfold = nn.Conv2d(TRUNK, 32 * BAND_ROWS * 2, 1)
        self.before_context = conv(32, 32, 3, padding=(0, 1))
        self.with_context = conv(32, 32, 3, padding=1)
        self.up = nn.Conv2d(32, 4 * 16, 1)
        self.at_half = conv(16, 16, 3, padding=1)
        self.keep = nn.Conv2d(16, 4, 1)

    def forward(self, strips: Tensor, hints: Tensor) -> tuple[Tensor, Tensor]:
        """Logits: keep, (batch, 1, band rows, width), and verdicts, (batch, 2, 1, width / 8)."""
        half = relu(self.to_half(strips))
        quarter = relu(self.to_quarter(half))
        eighth = relu(self.to_eighth(quarter))
        eighth = relu(eighth + self.at_eighth(eighth))
        context = self.fold(eighth)
        context = relu(context + self.hinted(hints))
        for layer in self.trunk:
            context = relu(context + layer(context))
        spread = self.unfold(context).permute(0, 2, 3, 1).reshape(len(strips), -1, BAND_ROWS, 32)
        spread = spread.permute(0, 3, 2, 1)
        band = relu(self.before_context(rows(quarter, BAND.start // 4 - 1, BAND.stop // 4 + 1)) + spread)
        band = relu(band + self.with_context(band))
        band = relu(doubled(self.up(band)) + rows(half, BAND.start // 2, BAND.stop // 2))
        band = relu(self.at_half(band))
        return doubled(self.keep(band)), self.verdicts(context)
