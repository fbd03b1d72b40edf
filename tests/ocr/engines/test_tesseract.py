import pytest

from pages import TEXT, written_page
from rlplugin.ocr.engines.recognition import Recognition


@pytest.mark.parametrize("one_row", ["--psm 7", "-c 'tessedit_pageseg_mode=7'"])
def test_a_montage_is_read_as_a_block_whatever_mode_the_user_chose(one_row):
    recognition = Recognition(tesseract_args=f"{one_row} -c tessedit_char_blacklist=Q")
    lines = recognition.recognise("montage", written_page()).text.splitlines()
    assert lines[1:] == list(TEXT[1:]) and "Q" not in lines[0]
    assert len(recognition.recognise("raw", written_page()).lines) <= 1
