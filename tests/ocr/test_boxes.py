import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from rlplugin.ocr.boxes.pairs import touching_pairs
from rlplugin.ocr.reading import Box

PLACES, SIZES = st.integers(-200, 900), st.integers(0, 12) | st.integers(0, 900)
BOXES = st.lists(
    st.builds(lambda x, y, w, h: Box(x, y, x + w, y + h), PLACES, PLACES, SIZES, SIZES), max_size=30
)


@given(BOXES, BOXES)
def test_touching_pairs_are_all_those_that_touch(first, second):
    found = zip(*touching_pairs(np.array(first), np.array(second)), strict=True)
    assert list(found) == [(i, j) for i, a in enumerate(first) for j, b in enumerate(second) if a.touches(b)]
