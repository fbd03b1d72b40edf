"""Where the paper lies in a photograph. In doubt a place is paper, since the desk is thrown away."""

import cv2
import numpy as np

from rlplugin.rectify import ink
from rlplugin.rectify.morphology import closed, dilated, eroded, hull_of, labelled, opened, resized, spread

_SHRINK = 0.5  # Of the small copy that is given.
_EDGE = 0.09  # The change of tone within three pixels, as a logarithm, at which a surface ends.
_OVER_GRAIN = 7  # How many times stronger than the grain around it a letter is.
_FAINTEST = 0.035  # The strength of the faintest letter, as a share of the tone around it.
_CLEARING = 41  # Pixels of the small copy: how far from a letter its clean ground may be.
_SMALLEST_WORD = 180  # Pixels of the small copy.
_DESK = 0.72  # What is less than this share as light as the paper beside it may be desk.
_COARSENESS = 0.009  # Of the image's longer side: how far short of the edge the first mask may stop.
_SLIVER = 0.04  # Of the image's longer side: how deep a hollow in the paper's edge may be.


def writing(grey: np.ndarray) -> np.ndarray:
    """uint8, 1 on marks that have corners, unlike wood, and a clean ground near them, unlike stone."""
    detail = np.abs(cv2.subtract(grey, cv2.blur(grey, (5, 5)), dtype=cv2.CV_32F))
    # Carried on outwards, so that a strip of desk along the border counts as a whole desk.
    padded = np.pad(cv2.blur(detail, (7, 7)), _CLEARING, "edge")
    grain = opened(padded, _CLEARING)[_CLEARING:-_CLEARING, _CLEARING:-_CLEARING]
    corners = 255 * np.sqrt(np.maximum(cv2.cornerMinEigenVal(grey, 7), 0))
    least = np.maximum(_OVER_GRAIN * grain, _FAINTEST * (cv2.blur(grey, (7, 7)) + np.float32(60)))
    marks = opened((corners > least).view(np.uint8), 7)
    labels, stats = labelled(marks)
    return marks & (stats[:, cv2.CC_STAT_AREA] >= _SMALLEST_WORD)[labels]


def paper(colour: np.ndarray, letters: np.ndarray) -> np.ndarray:
    """uint8, 1 on the surfaces that bear writing, on those like them, and between them."""
    ground = np.atleast_3d(cv2.medianBlur(ink.ground_tone(ink.shrunk(colour, _SHRINK), 5), 3))
    tone = np.log(ground + ground.max(axis=2, keepdims=True) * np.float32(0.2) + 8)
    edges = np.atleast_3d(spread(tone, 3)).max(axis=2)
    smooth = eroded((edges < _EDGE).view(np.uint8), 3)
    surfaces, stats = labelled(smooth, connectivity=4)
    count = len(stats)
    size = surfaces.shape[::-1]
    written = cv2.resize(letters * np.uint8(255), size, interpolation=cv2.INTER_AREA) > 60
    areas = stats[:, cv2.CC_STAT_AREA]
    amounts = np.bincount(surfaces[written], minlength=count)
    amounts[0] = 0
    if not amounts.any():
        return np.ones_like(letters)
    tones = np.stack([np.bincount(surfaces.ravel(), t.ravel()) for t in tone.transpose(2, 0, 1)], axis=1)
    lighter = (tones := tones / areas.clip(1)[:, None]) - tones[amounts.argmax()]
    alike = (lighter.mean(axis=1) > -0.25) & (np.ptp(lighter, axis=1) < 0.2) & (areas > areas.sum() / 200)
    chosen = (amounts > np.minimum(areas / 100, 200) + 30) | alike
    chosen[0], chosen[amounts.argmax()] = False, True
    found = dilated(chosen.view(np.uint8)[surfaces], 3)
    return resized(
        _filled(
            found, written.view(np.uint8), ink.grey_of(ground if ground.shape[2] > 1 else ground[..., 0])
        ),
        letters.shape,
    )


def _filled(found: np.ndarray, written: np.ndarray, ground: np.ndarray) -> np.ndarray:
    """The convex hull, less the slivers of desk that it takes in along a curled edge."""
    hull = np.zeros_like(found)
    cv2.fillConvexPoly(hull, hull_of(found), 1)
    depth = round(_SLIVER * max(found.shape)) | 1
    inner = cv2.erode(hull, np.ones((2 * depth + 1,) * 2), borderValue=0)
    as_light = ground > _DESK * dilated(ground * found, 2 * depth + 1)
    # A band that is printed up to the edge bears writing, which lies clear of the paper around it.
    banded = dilated(written & hull & (1 - dilated(found, 9)), 2 * depth + 1)
    return eroded(hull & (closed(found, depth) | inner | banded | as_light), 3)


def to_its_edge(grey: np.ndarray, paper: np.ndarray) -> np.ndarray:
    """The mask, grown as far as the paper goes in a finer copy. A receipt is printed almost to its edge."""
    ground, band = ink.ground_tone(grey), round(_COARSENESS * max(grey.shape)) | 1
    as_light = ground > _DESK * dilated(ground * paper, 2 * band + 1)
    return paper | eroded(dilated(paper, 2 * band + 1) & as_light, 5)


def edge(grey: np.ndarray, paper: np.ndarray) -> np.ndarray:
    """uint8, 1 on the paper's outline where the photograph shows a step there."""
    ground = ink.ground_tone(grey)
    outline = spread((cv2.blur(paper * np.uint8(255), (9, 9)) > 127).view(np.uint8), 3)
    return outline & (eroded(ground, 13) < _DESK * dilated(ground, 13))
