"""Moves pixels towards the paper's tone, in the image's own format."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rlplugin import imaging
from rlplugin.pixels.raster import Raster

# The tone of blank paper at given rows and columns.
Paper = Callable[[np.ndarray, np.ndarray], np.ndarray]


def erase(raster: Raster, remainder: np.ndarray, paper: Paper) -> tuple[Any, np.ndarray]:
    """A copy in which each pixel is `paper + (pixel - paper) * remainder / 255`, and where it differs."""
    cleaned, changed = raster.copy(), np.zeros(raster.shape, bool)
    for rows in raster.strips():
        y, x = np.divmod(np.flatnonzero(remainder[rows] < 255), raster.shape[1])
        if not y.size:
            continue
        samples = raster.read(rows).copy()
        tones, blank = raster.tones(samples[y, x]), paper(y + rows.start, x)
        share = remainder[rows][y, x, None] / 255
        erased = raster.nearest_samples(blank + (tones - blank) * share, samples.dtype)
        differs = (raster.tones(erased) != tones).any(axis=1)
        y, x = y[differs], x[differs]
        samples[y, x], changed[rows][y, x] = erased[differs], True
        raster.write(cleaned, rows, samples)
    return cleaned, changed


def plain_paper(raster: Raster, row: int, column: int) -> Paper:
    """Paper that is everywhere like this one pixel."""
    tone = raster.tones(raster.read(slice(row, row + 1))[0, column]).astype(float)
    return lambda rows, columns: tone


def shaded_paper(raster: Raster, dpi: float) -> Paper:
    """Paper whose tone varies over the page. Each channel has its own, alpha included."""
    step = max(1, round(dpi / 50))
    small = raster.to_bytes(raster.tones(raster.thumbnail(step)))
    tone = np.dstack([imaging.paper_tone(small[..., i], dpi / step) for i in range(small.shape[2])])
    return lambda rows, columns: tone[rows // step, columns // step] * float(raster.white) / 255
