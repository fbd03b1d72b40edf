"""Turns a drawn piece into what the map sees of a scan, photograph or screenshot of it, and the truth."""

from functools import cache

import cv2
import numpy as np

from rlplugin.image.tones import paper_tone
from rlplugin.methods.auto.prepare.normalised_page import PAPER
from rlplugin.synthesis.noise import Rng, log_uniform, smooth_field
from scripts.training.page_map.camera import creases, desk
from scripts.training.page_map.pictures import screen
from scripts.training.page_map.piece import CHART, HORIZONTAL, LINES, OBJECTS, TINT, VERTICAL, WRITING, Piece


def scan(rng: Rng, piece: Piece, look: str, coarseness: float) -> np.ndarray:
    """(5, height / 2, width / 2) uint8: tone, the horizontal and the vertical band, writing and objects.

    look: `bilevel`, `toned` or `screenshot`. coarseness: the size of a scanned pixel, in the piece's.
    """
    layers, size = piece.layers, piece.width
    dark = cv2.max(layers[WRITING], layers[LINES])
    if layers[TINT].any():
        dark = _tinted(rng, dark, layers[TINT], look == "bilevel")
    truth = cv2.merge([_halved(layers[layer]) for layer in (HORIZONTAL, VERTICAL, WRITING, LINES)])
    objects = layers[OBJECTS, ::2, ::2].copy()
    by_phone = look == "toned" and rng.random() < 0.22
    if look != "screenshot":
        dark, truth, objects = _askew(rng, dark, truth, objects, by_phone and rng.random() < 0.5)
    if by_phone and rng.random() < 0.4:
        beyond, surface = desk(rng, size // 2)
        truth[beyond], objects[beyond] = 0, 0
        cv2.copyTo(cv2.resize(surface, dark.shape), cv2.resize(beyond.view(np.uint8), dark.shape), dark)
    if coarseness > 1:
        dark = cv2.resize(dark, (int(size / coarseness),) * 2, interpolation=cv2.INTER_AREA)
    if look == "screenshot":
        grey = 255 - dark
    else:
        grey = _thresholded(rng, dark) if look == "bilevel" else _photographed(rng, dark, by_phone)
    if coarseness > 1:
        grey = cv2.resize(grey, (size, size), interpolation=cv2.INTER_CUBIC)
    if look == "bilevel" and coarseness < 1.6 and rng.random() < 0.25:  # A fax, reduced to grey for the web
        reduced = cv2.resize(grey, (int(size / rng.uniform(1.8, 3)),) * 2, interpolation=cv2.INTER_AREA)
        grey = cv2.resize(reduced, (size, size), interpolation=cv2.INTER_CUBIC)
    if look == "bilevel":
        tone = cv2.convertScaleAbs(_halved(grey), alpha=PAPER / 255)
    else:
        tone = _halved(cv2.divide(grey, paper_tone(grey, 300, floor=0.4), scale=PAPER))
    horizontal, vertical, writing, lines = cv2.split(truth)
    # Where the scan lost a line altogether, there is none to find.
    seen = ((tone < PAPER - 3) & (lines > writing)).view(np.uint8) * np.uint8(255)
    for band, reach in ((horizontal, (21, 81)), (vertical, (81, 21))):
        band &= cv2.dilate(seen & cv2.compare(band, 127, cv2.CMP_GT), np.ones(reach, np.uint8))
    # Nor is there a strike or a checkbox.
    objects *= cv2.dilate((tone < PAPER - 6).view(np.uint8), np.ones((45, 45), np.uint8)) | (objects == CHART)
    return np.stack([tone, horizontal, vertical, cv2.convertScaleAbs(writing, alpha=4), objects])


def _halved(plane: np.ndarray) -> np.ndarray:
    return cv2.resize(plane, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


def _tinted(rng: Rng, dark: np.ndarray, tint: np.ndarray, bilevel: bool) -> np.ndarray:
    if rng.random() < (0.5 if bilevel else 0.1):
        tint = (tint > 255 * screen(rng, tint.shape) + 4).view(np.uint8) * np.uint8(255)
    return 255 - cv2.multiply(255 - dark, 255 - tint, scale=1 / 255)


def _askew(
    rng: Rng, dark: np.ndarray, truth: np.ndarray, objects: np.ndarray, tilted: bool
) -> tuple[np.ndarray, ...]:
    """Turned by what the deskewing of a page leaves, and now and then bent like a photographed one."""
    size, angle = len(truth), rng.normal(0, 0.5) if rng.random() < 0.75 else rng.uniform(-4, 4)
    angle += tilted * rng.triangular(-35, 0, 35)
    turn = cv2.getRotationMatrix2D((size / 2, size / 2), angle, 1)
    if rng.random() < 0.8:
        fine_turn = cv2.getRotationMatrix2D((size + 0.5, size + 0.5), angle, 1)
        return (
            cv2.warpAffine(dark, fine_turn, dark.shape),
            cv2.warpAffine(truth, turn, (size, size)),
            cv2.warpAffine(objects, turn, (size, size), flags=cv2.INTER_NEAREST),
        )
    places = cv2.transform(np.dstack(np.meshgrid(*[np.arange(size, dtype=np.float32)] * 2)), turn)
    places += rng.uniform(0.5, 6) * np.dstack([smooth_field(rng, (size, size), 400) for _ in "xy"])
    fine = cv2.resize(places, None, fx=2, fy=2) * 2 + 0.5
    return (
        cv2.remap(dark, fine, None, cv2.INTER_LINEAR),
        cv2.remap(truth, places, None, cv2.INTER_LINEAR),
        cv2.remap(objects, places, None, cv2.INTER_NEAREST),
    )


def _thresholded(rng: Rng, dark: np.ndarray) -> np.ndarray:
    blurred = cv2.GaussianBlur(dark, (5, 5), rng.uniform(0.3, 1.1))
    if rng.random() < 0.12:  # Patches of a copier's dirt
        patches = np.maximum(0, smooth_field(rng, (64, 64), rng.uniform(4, 20)) - 0.8)
        blurred = cv2.max(
            blurred, cv2.resize(cv2.convertScaleAbs(np.minimum(patches, 0.8), alpha=100), dark.shape)
        )
        blurred = cv2.add(
            blurred,
            cv2.multiply(np.minimum(blurred, 60), _noise(rng, len(dark)), scale=1 / 90, dtype=cv2.CV_16S),
            dtype=cv2.CV_8U,
        )
    noisy = cv2.addWeighted(
        blurred, 1, _noise(rng, len(dark)), log_uniform(rng, 0.03, 0.6), 0, dtype=cv2.CV_16S
    )
    grey = cv2.compare(noisy, rng.uniform(75, 145), cv2.CMP_LT)
    for _ in range(int(log_uniform(rng, 3, 600)) if rng.random() < 0.25 else 0):
        x, y = rng.integers(len(grey), size=2)
        grey[y : y + rng.integers(1, 4), x : x + rng.integers(1, 4)] = 0
    return cv2.GaussianBlur(grey, (5, 5), rng.uniform(0.4, 0.9)) if rng.random() < 0.15 else grey


def _photographed(rng: Rng, dark: np.ndarray, by_phone: bool) -> np.ndarray:
    size = len(dark)
    if rng.random() < 0.15:  # The other side shows through.
        behind = cv2.blur(np.roll(dark[:, ::-1], int(rng.integers(60)), 0), (5, 5))
        dark = cv2.max(dark, cv2.convertScaleAbs(behind, alpha=rng.uniform(0.02, 0.1)))
    grey = cv2.GaussianBlur(255 - dark, (0, 0), log_uniform(rng, 0.35, 1.5))
    light = rng.uniform(0.6, 1) + log_uniform(rng, 0.005, 0.08) * smooth_field(
        rng, (size // 8,) * 2, rng.uniform(6, 80)
    )
    grey = cv2.multiply(grey, cv2.resize(cv2.convertScaleAbs(light, alpha=255), (size, size)), scale=1 / 255)
    if by_phone and rng.random() < 0.6:
        grey = cv2.multiply(grey, creases(rng, size), dtype=cv2.CV_8U)
    if rng.random() < 0.25:
        amount = rng.uniform(0.3, 1.2)
        grey = cv2.addWeighted(
            grey, 1 + amount, cv2.GaussianBlur(grey, (7, 7), rng.uniform(1, 2.5)), -amount, 0
        )
    grey = cv2.addWeighted(grey, 1, _noise(rng, size), log_uniform(rng, 0.01, 0.2), 0, dtype=cv2.CV_8U)
    if rng.random() < 0.5:
        _, stream = cv2.imencode(".jpg", grey, [cv2.IMWRITE_JPEG_QUALITY, int(rng.uniform(30, 92))])
        grey = cv2.imdecode(stream, cv2.IMREAD_UNCHANGED)
    return grey


def _noise(rng: Rng, size: int) -> np.ndarray:
    """Grain with a spread of about 40, cut from a stock, since drawing it anew would take longest of all."""
    top, left = rng.integers(1024, size=2)
    return _grain(int(rng.integers(1, 4)))[top : top + size, left : left + size]


@cache
def _grain(cell: int) -> np.ndarray:
    return (40 * smooth_field(np.random.default_rng(cell), (2048, 2048), cell)).astype(np.int16)
