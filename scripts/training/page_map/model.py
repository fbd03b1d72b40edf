"""The page map's network: a U-Net that works at a quarter of its input's size and less, to be cheap."""

from itertools import pairwise

from torch import Tensor, nn
from torch.nn.functional import interpolate, relu

from scripts.training.layers import conv

WIDTHS = (32, 48, 64, 96)  # Channels at 1/4, 1/8, 1/16 and 1/32 of the input's size.
_BRANCH = 32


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
        # A branch at 1/8 for the objects, which see fine detail, the decoder's view, and the widest context.
        self.detail = conv(WIDTHS[0], _BRANCH, 3, stride=2, padding=1)
        self.view = conv(WIDTHS[1], _BRANCH, 1)
        self.context = conv(bottom, 2 * _BRANCH, 3, padding=1)
        self.wider = conv(2 * _BRANCH, _BRANCH, 3, padding=2, dilation=2)
        self.branch = nn.ModuleList(conv(_BRANCH, _BRANCH, 3, padding=1) for _ in range(2))
        self.objects = nn.Conv2d(_BRANCH, 4 * 16, 1)
        for head in (self.head, self.objects):
            nn.init.constant_(head.bias, -3)

    def forward(self, darkness: Tensor) -> tuple[Tensor, Tensor]:
        """Logits, each for the 16 pixels of a square.

        First a horizontal line, a vertical line and writing. Then, at half that resolution, a strike,
        a checkbox, that it is checked, and a chart.
        """
        planes, skips = darkness, []
        for down, before in zip(self.down, self.before, strict=True):
            planes = relu(down(planes))
            planes = relu(planes + before(planes))
            skips.append(planes)
        for layer in self.far:
            planes = relu(planes + layer(planes))
        objects = interpolate(self.wider(relu(self.context(planes))), scale_factor=4)
        for level in reversed(range(len(self.up))):
            planes = relu(skips[level] + interpolate(self.up[level](planes), scale_factor=2))
            planes = relu(planes + self.after[level](planes))
            if level == 1:
                objects = relu(objects + self.view(planes) + self.detail(skips[0]))
        for layer in self.branch:
            objects = relu(objects + layer(objects))
        return self.head(planes), self.objects(objects)
