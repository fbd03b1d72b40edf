"""Flattening and lighting, with no OCR."""

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageDraw, ImageFont, ImageOps

from pages import ruled_page
from photographs import COLUMNS, HEIGHT, SIZE, TOP, middles, photographed, price_list
from rlplugin.rectify import Warp, mesh, rectify
from rlplugin.rectify.slopes import local_slopes, usual_slope
from scripts.benchmarks.generated_set.camera import DESK, Camera

CORNERS = np.array([[(x, TOP + row * HEIGHT) for x in COLUMNS] for row in range(7)], float)


def tone_at(page, camera, point):
    x, y = page.warp.to_page(camera.sees(np.array([point], float)))[0].astype(int)
    return np.median(np.asarray(page.image)[y - 3 : y + 4, x - 3 : x + 4], axis=(0, 1))


@pytest.mark.parametrize(
    "scan",
    [
        price_list(),
        price_list(bar=True),
        price_list().rotate(2, Image.Resampling.BICUBIC, fillcolor="white"),
        price_list().rotate(90, expand=True),
        ImageOps.invert(price_list()),
        ruled_page(paper=200),
        ruled_page().convert("1"),
        Image.new("L", (800, 600), 255),
    ],
)
def test_a_flat_scan_is_not_resampled(scan):
    page = rectify(scan)
    assert page.image is scan and not page.changed


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "tilt"), [(0, 0), (1, 14), (2, -35), (4, 80), (5, 190)])
def test_a_grid_comes_out_straight(seed, tilt):
    photograph, camera = photographed(seed, tilt)
    page = rectify(photograph)
    corners = page.warp.to_page(camera.sees(CORNERS)) * SIZE[0] / max(page.image.size)
    x, y = corners.transpose(2, 0, 1)[:: -1 if tilt == 80 else 1]
    assert np.ptp(y, axis=1).max() < 4 and np.ptp(x, axis=0).max() < 6
    assert np.ptp(x) > 0.75 * SIZE[0], "the desk is still there"


def test_a_curled_page_in_black_and_white_is_flattened_too():
    y, x = np.indices(SIZE[::-1], np.float32)
    bent = cv2.remap(np.asarray(price_list().convert("L")), x, y + 30 * np.sin(x / 300), 1, borderValue=255)
    assert rectify(Image.fromarray(bent > 128)).flattened


def test_paper_comes_out_white_and_a_bar_keeps_its_colour_and_its_type():
    photograph, camera = photographed(bar=True)
    page = rectify(photograph, for_people=True)
    for point in [(30, 40), (930, 40), (30, 540), (930, 540), (450, 260)]:
        assert tone_at(page, camera, point).min() > 245
    for x in (400, 860):
        red, _, blue = tone_at(page, camera, (x, TOP + 30))
        assert red < 90 and blue > red + 40
    x, y = page.warp.to_page(camera.sees(middles()["Goods"][None]))[0].astype(int)
    assert np.asarray(page.image)[y - 8 : y + 8, x - 30 : x + 30].min(axis=2).max() > 200


def test_a_tint_and_a_picture_survive():
    original = price_list()
    original.paste((205, 205, 205), (400, 225, 490, 285))
    original = ImageOps.expand(original, (0, 0, 0, 400), "white")
    original.paste(Image.linear_gradient("L").resize((500, 280)).point(lambda v: 40 + v // 2), (200, 600))
    camera = Camera.of(original.size, 1)
    page = rectify(camera.photograph(original), for_people=True)
    tint, top, bottom = (tone_at(page, camera, at).mean() for at in [(445, 255), (450, 640), (450, 840)])
    assert 180 < tint < 240 and top + 40 < bottom < 200


def test_a_receipt_keeps_the_print_along_its_edge():
    receipt = Image.new("L", (420, 1500), 255)
    for y in range(20, 1470, 36):
        ImageDraw.Draw(receipt).text((10, y), "HONEY BUN     12.80", 110, ImageFont.load_default(26))
    camera = Camera.of(receipt.size, 2, -8)
    page = rectify(ImageOps.expand(camera.photograph(receipt), (0, 0, 900, 600), DESK))
    stems = page.warp.to_page(camera.sees(np.array([(13.0, y + 16) for y in range(20, 1470, 36)])))
    around = [np.asarray(page.image)[y - 2 : y + 3, x - 2 : x + 3] for x, y in stems.astype(int)]
    assert max(each.min(initial=255) for each in around) < 128


def test_small_type_is_enlarged():
    small = photographed()[0].reduce(3)
    assert rectify(small).image.width > 1.5 * small.width


@given(st.integers(1, 200), st.integers(1, 200), st.integers(0, 9), st.sampled_from(["1", "L", "RGB"]))
def test_any_image_gives_a_page(width, height, seed, mode):
    rng = np.random.default_rng(seed)
    blotches = cv2.resize(rng.integers(0, 256, (3 + 6 * seed, 3 + 5 * seed, 3), np.uint8), (width, height))
    page = rectify(Image.fromarray(blotches).convert(mode), for_people=seed % 2)
    assert page.image.size == page.warp.size and np.isfinite(page.warp.nodes).all()


@pytest.mark.parametrize("quarters", range(4))
def test_a_turned_warp_leads_to_the_same_pixel(quarters):
    image = np.arange(15).reshape(3, 5)
    warp, turned = Warp.identity((5, 3)).turned(quarters), np.rot90(image, quarters)
    x, y = warp.to_image(np.argwhere(turned >= 0)[:, ::-1] + 0.5).astype(int).T
    assert warp.size == turned.shape[::-1] and (image[y, x] == turned.ravel()).all()


@given(st.floats(-0.35, 0.35))
def test_the_slope_of_rows_is_measured(slope):
    y, x = np.indices((160, 320))
    rows = np.maximum(np.sin((y - slope * x) / 2), 0).astype(np.float32)
    assert usual_slope(local_slopes(rows, 0.5, 48, 24)) == pytest.approx(slope, abs=0.01)


def test_the_mesh_keeps_a_fold_and_ignores_stray_slopes():
    y, x = np.mgrid[0:200:8, 8:400:16].reshape(2, -1).astype(float)
    fall = np.where(x < 192, 3.0, -3.0)
    fall[::11] = 9
    sag = mesh.sag(mesh.Ties(x - 8, x + 8, y, fall, np.ones_like(x)), (200, 400), 16, 0.05, 1)
    assert sag[5, :25] - sag[5, 12] == pytest.approx(-3 * np.abs(np.arange(25) - 12), abs=1)
