"""What tells a chart from a sparse table, where the map is in doubt."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from rlplugin.methods.auto.map.charts import _has_data

INCH = 75  # Coarse pixels.


@pytest.mark.parametrize("degrees", [0, 1])
@pytest.mark.parametrize(
    "data", [None, [(150, 700), (600, 300), (1100, 500)], [(300, 800), (300, 550), (400, 550), (400, 800)]]
)
def test_a_frame_with_columns_of_type_holds_no_data(data, degrees):
    page = Image.new("L", (1300, 830), 255)
    pen = ImageDraw.Draw(page)
    for left in range(20, 1200, 420):
        pen.rectangle((left, 20, left + 420, 800), outline=0, width=3)
        for y in range(60, 760, 90):
            pen.text((left + 30, y), "12.5", 0, ImageFont.load_default(36))
    if data:
        pen.line(data, 0, 3)
    assert _has_data(np.asarray(page.rotate(degrees, fillcolor=255)), INCH) == bool(data)
