"""The page map's network: a U-Net that works at a quarter of its input's size and less, to be cheap."""

from itertools import pairwise

from torch import Tensor, nn
from torch.nn.functional import interpolate, relu

from scripts.training.layers import conv

WIDTHS = (32, 48, 64, 96)  # Channels at 1/4, 1/8, 1/16 and 1/32 of the input's size.


class MapNet(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        pairs = list(pairwise(WIDTHS))
        first = conv(1, WIDTHS[0], 8, stride=4, padding=2)
        self.down = nn.ModuleList(
            [first, *(conv(fine, coarse, 3, stride=2, padding=1) for fine, coarse in pairs)]
        )
        self.before = nn.ModuleList(conv(width, width, 3, padding=1) for width in WIDTHS)
        bottom = WIDTHS[-1]
        self.far = nn.ModuleList(
            [
                conv(bottom, bottom, (1, 5), padding=(0, 4), dilation=(1, 2)),
                conv(bottom, bottom, (5, 1), padding=(2, 0)),
                conv(bottom, bottom, 3, padding=1),
            ]
        )
        self.up = nn.ModuleList(conv(coarse, fine, 1) for fine, coarse in pairs)
        self.after = nn.ModuleList(conv(width, width, 3, padding=1) for width in WIDTHS[:-1])
        self.head = nn.Conv2d(WIDTHS[0], 3 * 16, 1)
        nn.init.constant_(self.head.bias, -3)

    def forward(self, darkness: Tensor) -> tuple[Tensor]:
        """Logits for a horizontal line, a vertical line and writing, each for the 16 pixels of a square."""
        planes, skips = darkness, []
        for down, before in zip(self.down, self.before, strict=True):
            planes = relu(down(planes))
            planes = relu(planes + before(planes))
            skips.append(planes)
        for layer in self.far:
            planes = relu(planes + layer(planes))
        for level in reversed(range(len(self.up))):
            planes = relu(skips[level] + interpolate(self.up[level](planes), scale_factor=2))
            planes = relu(planes + self.after[level](planes))
        return (self.head(planes),)
