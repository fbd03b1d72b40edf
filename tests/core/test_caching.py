from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from PIL import Image

from rlplugin.ocr.engines.passes import Reader
from rlplugin.ocr.engines.versions import Version
from rlplugin.ocr.reading import Reading
from rlplugin.rectify import Rectified


@pytest.mark.parametrize("step", ["cleaning", "recognition"])
def test_two_pages_are_worked_on_at_once(step):
    meeting = Barrier(2, timeout=20)

    def meet(name):
        return name == step and meeting.wait()

    def readings(_):
        page = Rectified.as_it_came(Image.new("L", (50, 50), 255))
        reader = Reader(lambda *_: (meet("recognition"), Reading())[1])
        return Version(page, lambda _: (meet("cleaning"), None)[1], reader).readings

    with ThreadPoolExecutor(2) as pool:
        assert len(list(pool.map(readings, range(2)))) == 2
    assert not meeting.broken
