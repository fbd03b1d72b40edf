"""Measurements that tell a printed line from its lookalikes, without the network's verdict."""

import cv2
import numpy as np

from rlplugin.methods.auto.candidates import Candidate
from rlplugin.methods.auto.features import HEIGHT, PAPER, STEP
from rlplugin.methods.auto.spans import spans


def wobble(line: Candidate) -> float:
    """How far, in pixels, its bare ridges stray from the page's flow. A pen strays; print does not."""
    track = line.track
    bare = np.flatnonzero(track.bareness[line.slabs] > 0.8)
    if len(bare) < 6:
        return 0.0
    course = (track.y + track.offset - track.flow)[line.slabs][bare]
    return float(np.quantile(np.abs(course - np.polyval(np.polyfit(bare, course, 1), bare)), 0.8))


def unbroken(line: Candidate) -> float:
    """Inches of its longest part without a gap. A row of headers or joining strokes has gaps."""
    middle = len(line.dark) // 2
    inked = line.dark[middle - 3 : middle + 4].max(axis=0) > 0.45 * line.ink.mean()
    return max((part.stop - part.start for part in spans(inked, 1)), default=0) / line.view.dpi


def alone(line: Candidate) -> float:
    """Inches over which it shows with no writing against it."""
    middle, reach = len(line.dark) // 2, round(line.thickness / 2) + 2
    writing = (line.dark * line.answer.keep)[max(0, middle - reach) : middle + reach + 1, line.exposed]
    return np.count_nonzero(writing.max(axis=0) < 0.6 * line.ink.mean()) / line.view.dpi


def in_barcode(line: Candidate) -> bool:
    """Whether other bars, as dark and as long, crowd beside it."""
    tone = line.answer.tone[:, 2 * STEP : -2 * STEP : 4]
    if not tone.size:
        return False
    bars = spans((tone < PAPER * (1 - 0.5 * line.ink.mean())).mean(axis=1) > 0.85)
    return len(bars) >= 3 and sum(bar.stop - bar.start for bar in bars) > max(12, 2.5 * line.thickness)


def in_picture(line: Candidate) -> bool:
    """Whether something other than paper surrounds it: much that is brighter, or nothing as bright."""
    tone = line.answer.tone
    blocks = cv2.resize(tone, (tone.shape[1] // STEP, HEIGHT // STEP), interpolation=cv2.INTER_AREA)
    return bool(np.mean(blocks > 1.08 * PAPER) > 0.15 or np.mean(blocks.max(axis=0) < 0.8 * PAPER) > 0.5)


def is_edge(line: Candidate) -> bool:
    """Whether it is only the border between two tones, which the paper's estimate turns into a ridge."""
    view = line.view
    if view.sheet.page.bilevel:
        return False
    columns = line.exposed[:: 1 + len(line.exposed) // 40]
    reach = round(line.thickness / 2) + 6
    across = np.arange(-reach, reach + 1)
    xs, ys = np.broadcast_arrays(columns + line.strip.left, line.strip.rows[columns] + across[:, None])
    places = view.sheet.points_on_page(view.on_sheet(np.column_stack([xs.ravel(), ys.ravel()]).astype(float)))
    grey = view.sheet.page.grey
    x, y = np.clip(places.round().astype(int), 0, np.array(grey.shape[::-1]) - 1).T
    profile = np.quantile(grey[y, x].reshape(xs.shape), 0.6, axis=1)
    darkest = reach - 3 + int(profile[reach - 3 : reach + 4].argmin())
    dimmer, brighter = sorted([profile[:darkest].max(), profile[darkest:].max()])
    return bool(dimmer - profile[darkest] < 0.25 * (brighter - profile[darkest]))
