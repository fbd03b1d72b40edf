"""Groups the map's lines into groups: a box, a comb or a table, or a line by itself."""

import cv2
import numpy as np

from rlplugin.methods.auto.map.page_map import SHRINK
from rlplugin.methods.auto.map.paths import MappedLine, Shapes

_IN_A_ROW = 0.11  # Inches. Lines that follow each other more closely are judged together.


def find_groups(horizontal: Shapes, vertical: Shapes, dpi: float) -> list[list[MappedLine]]:
    if not len(horizontal.number) and not len(vertical.number):
        return []
    # Widened: the two bands may stop just short of each other at a corner, and a line may come in pieces.
    reach = int(_IN_A_ROW * dpi / SHRINK) | 1
    joined = cv2.max(
        cv2.dilate(horizontal.mask, np.ones((3, reach), np.uint8)),
        cv2.dilate(vertical.mask, np.ones((3, 3), np.uint8)),
    )
    _, labels = cv2.connectedComponents(joined)
    groups: dict[int, list[MappedLine]] = {}
    for shapes in (horizontal, vertical):
        group_of = np.zeros(shapes.count, int)
        group_of[shapes.number] = labels[shapes.on_map]
        for line in shapes.lines():
            groups.setdefault(group_of[line.shape], []).append(line)
    return list(groups.values())
