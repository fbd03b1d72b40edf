"""How far a page is turned: from its image, from points of its ink, or from its lines.

Angles are degrees from -45 to 45, positive where rows fall to the right.
"""

import cv2
import numpy as np

_SIZE = 512
_STEPS = 720  # over the full circle
_STEEPEST_SLOPE = 0.12
_SLOPE_SAMPLE = 4000


def dominant_angle(tone: np.ndarray) -> float:
    """Parallel lines put a sharp ray through the page's spectrum, at right angles to themselves."""
    step = -(-max(tone.shape) // _SIZE)
    height, width = (length // step for length in tone.shape)
    if min(height, width) < 16:
        return 0.0
    small = cv2.resize(tone[: height * step, : width * step], (width, height), interpolation=cv2.INTER_AREA)
    detail = cv2.subtract(small, cv2.blur(small, (7, 7)), dtype=cv2.CV_32F)
    # The root lets faint ruling count beside dark writing; the window hides the page's own edges.
    detail = np.copysign(np.sqrt(np.abs(detail)), detail) * np.outer(_taper(height), _taper(width))
    square = np.zeros((_SIZE, _SIZE), np.float32)
    square[:height, :width] = detail
    power = np.fft.fftshift(
        np.square(cv2.magnitude(*cv2.split(cv2.dft(square, flags=cv2.DFT_COMPLEX_OUTPUT))))
    )
    middle = _SIZE // 2
    rays = cv2.warpPolar(power, (middle, _STEPS), (middle, middle), middle - 2, cv2.INTER_LINEAR)
    energy = (rays * np.arange(middle))[:, middle // 6 :].sum(axis=1).reshape(4, -1).sum(axis=0)
    # Slanted writing gives a broad hump. Only what stands out from its neighbours is lines.
    around = np.median([np.roll(energy, shift) for shift in range(-16, 17, 2)], axis=0)
    best = int((energy - around).argmax())
    return (best * 360 / _STEPS + 45) % 90 - 45 if energy[best] > 1.25 * around[best] else 0.0


def sharpest_slope(x: np.ndarray, y: np.ndarray) -> float:
    """The slight slope along which the points fall into the fewest rows."""
    step = 1 + len(x) // _SLOPE_SAMPLE
    x, y = x[::step], y[::step]
    if len(x) < 2 or not (width := np.ptp(x)):
        return 0
    best = 0.0
    for spread in (_STEEPEST_SLOPE, _STEEPEST_SLOPE / 16):
        # Smallest turns first, so that a tie leaves the page as it is.
        turns = sorted(np.linspace(-spread, spread, 49), key=abs)
        row_height = max(1, width * spread / 48)
        rows = (_row_counts((y - (best + turn) * x) / row_height) for turn in turns)
        best += turns[np.argmax([np.square(counts).sum() for counts in rows])]
    return best


def rows_follow(grey: np.ndarray, angle: float) -> bool:
    """Whether the page's ink falls into rows or columns better at this angle than near the horizontal."""
    shrink = min(1, _SIZE / max(grey.shape))
    small = cv2.resize(grey, None, fx=shrink, fy=shrink, interpolation=cv2.INTER_AREA)
    ink = cv2.morphologyEx(small, cv2.MORPH_BLACKHAT, np.ones((15, 15), np.uint8))
    points = np.argwhere(ink > ink.max() / 4) @ np.array([1j, 1])
    if not len(points):
        return False

    def contrast(degrees: float) -> float:
        turned = points * np.exp(-1j * np.radians(degrees))
        return max(np.square(np.diff(_row_counts(along / 2))).sum() for along in (turned.real, turned.imag))

    return bool(contrast(angle) > max(map(contrast, np.arange(-3, 3.1, 0.5))))


def line_angles(ends: np.ndarray) -> np.ndarray:
    """How far each line is from horizontal or vertical. ends: (lines, 2 ends, x and y)."""
    run = ends[:, 1] - ends[:, 0]
    return (np.degrees(np.arctan2(run[:, 1], run[:, 0])) + 45) % 90 - 45


def usual_angle(ends: np.ndarray) -> float:
    """That of most of the lines' length, so that neither a slanted line nor a short one sways it."""
    angles, lengths = line_angles(ends), np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    order = np.argsort(angles)
    return (
        float(angles[order[np.searchsorted(np.cumsum(lengths[order]), lengths.sum() / 2)]])
        if len(ends)
        else 0.0
    )


def _row_counts(levels: np.ndarray) -> np.ndarray:
    return np.convolve(np.bincount((levels - levels.min()).astype(int)), [1, 1])


def _taper(length: int) -> np.ndarray:
    return np.minimum(4 * np.hanning(length), 1).astype(np.float32)
