"""The default method. Geometry finds and verifies the lines; a network tells writing from rule in them."""

import cv2
import numpy as np

from rlplugin.lines import Line
from rlplugin.methods import Detection, Method, Values
from rlplugin.methods.auto import network
from rlplugin.methods.auto.candidates import Candidate, examine
from rlplugin.methods.auto.erasing import share_kept
from rlplugin.methods.auto.features import HINTS, PAPER, STEP
from rlplugin.methods.auto.judging import printed
from rlplugin.methods.auto.sheet import Sheet
from rlplugin.methods.auto.strips import Strip
from rlplugin.methods.auto.tracing import trace
from rlplugin.page import Page


def detect(page: Page, values: Values) -> Detection:
    sheet = Sheet(page)
    remainder = np.full(sheet.tone.shape, 255, np.uint8)
    lines = []
    for turns in (0, 1):
        tone = cv2.rotate(sheet.tone, cv2.ROTATE_90_COUNTERCLOCKWISE) if turns else sheet.tone

        def ask(strip):
            colour = None if sheet.colour is None else strip.cut(np.rot90(sheet.colour, turns))
            grey = strip.cut(tone)
            return grey, colour, network.ask(grey, colour, HINTS[page.script])

        found = [c for track in trace(tone, sheet.dpi) for c in examine(track, ask, sheet.dpi)]
        accepted = printed(found, sheet.dpi)
        DEBUG.append((sheet, turns, found, accepted))
        for line in accepted:
            keep = share_kept(line)
            line.strip.merge(np.rot90(remainder, turns), np.round(255 * keep).astype(np.uint8), np.minimum)
            if not turns:
                line.strip.merge(tone, np.round(PAPER * (1 - line.dark * keep)).astype(np.uint8), np.maximum)
                if sheet.colour is not None:
                    c = line.strip.cut(sheet.colour, len(keep))
                    line.strip.merge(
                        sheet.colour,
                        (PAPER + (c - np.float32(PAPER)) * keep[..., None]).astype(np.uint8),
                        np.maximum,
                    )
            points = np.column_stack([line.strip.left + STEP * np.arange(len(line.y)) + 3.5, line.y])
            if turns:
                points = np.column_stack([len(tone) - 1 - points[:, 1], points[:, 0]])
            points = cv2.approxPolyDP(sheet.points_on_page(points).astype(np.float32), 0.4, False)[:, 0]
            lines.append(Line(tuple(map(tuple, points.tolist())), line.thickness / sheet.zoom))
    if not lines:
        return Detection((), np.zeros(page.grey.shape, bool))
    remainder = sheet.remainder_on_page(remainder)
    return Detection(lines, remainder < 255, remainder)


import collections

DEBUG = collections.deque(maxlen=0)
METHOD = Method("auto", "Traces the lines, and a small network keeps the writing on them", detect)
