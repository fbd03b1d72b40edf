"""Reads a number that is already cut out of its page, with no context to help."""

from itertools import groupby

import cv2
import numpy as np

from rlplugin.methods.auto.runtime import load
from rlplugin.ocr.retry.numbers.alphabet import ALPHABET, BLANK, HEIGHT, INK_HEIGHT, LETTERS
from rlplugin.ocr.retry.numbers.network import WEIGHTS

_MARGIN = 8  # Pixels of the network's input.


def read_cutout(grey: np.ndarray) -> tuple[str, float]:
    """The likeliest text of black ink on white, and its least confidence. A word gives none."""
    left, top, width, height = cv2.boundingRect((grey < 128).view(np.uint8))
    if not height:
        return "", 0
    darkness = 1 - grey[top : top + height, left : left + width] / np.float32(255)
    darkness = cv2.resize(darkness, (max(1, width * INK_HEIGHT // height), INK_HEIGHT))
    above = (HEIGHT - INK_HEIGHT) // 2
    darkness = np.pad(darkness, ((above, HEIGHT - INK_HEIGHT - above), (_MARGIN, _MARGIN)))
    (logits,) = load(WEIGHTS, keep_memory=True).run(None, {"darkness": darkness[None, None]})[0]
    sureness = 1 / np.exp(logits - logits.max(axis=1, keepdims=True)).sum(axis=1)
    # A character may take one frame or two, so each counts by its best.
    frames = groupby(zip(logits.argmax(axis=1), sureness, strict=True), lambda frame: ALPHABET[frame[0]])
    found = [(label, max(sure for _, sure in own)) for label, own in frames if label != BLANK]
    text = "".join(label for label, _ in found)
    return ("", 0) if not text or LETTERS in text else (text, 100 * float(min(sure for _, sure in found)))
