"""RapidOCR's two networks, each called by itself: loaded once a process, and held to one core."""

import threading
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rlplugin.core.errors import InputError, UsageError
from rlplugin.core.privacy import silence_loaded_runtime
from rlplugin.ocr.engines.rapidocr import models
from rlplugin.ocr.engines.rapidocr.alphabets import missing_letters

_SETTINGS = {
    "Global.log_level": "critical",
    "Global.use_preprocess_img": False,  # Callers scale the images.
    "Global.use_vertical_padding": False,  # It would grow a long strip to tens of megapixels.
    "Global.return_word_box": True,
    "Det.limit_side_len": 32,
    "Det.max_candidates": 20_000,  # At its default of 1,000, it drops the rest of a large table.
    "EngineConfig.onnxruntime.intra_op_num_threads": 1,
    "EngineConfig.onnxruntime.inter_op_num_threads": 1,
}
_LOADING = threading.Lock()


class Character(NamedTuple):
    """place: of its middle, as a share of the strip's width. probability: from 0 to 1."""

    text: str
    place: float
    probability: float


class Networks:
    """They take BGR arrays."""

    def __init__(self, recogniser: Path) -> None:
        self._detector = _stage("det", models.bundled("det"))
        self._recogniser = _stage("rec", recogniser)
        self.characters = frozenset(self._recogniser.text_rec.postprocess_op.character)

    def detect(self, page: np.ndarray) -> np.ndarray:
        """(phrases, 4, 2): the corners of each stretch of text, clockwise from the top left."""
        quads = self._detector(page).boxes
        return np.array([] if quads is None else quads, np.float32).reshape(-1, 4, 2)

    def recognise(self, strip: np.ndarray) -> list[list[Character]]:
        """The words of one strip of text, with their characters, from left to right."""
        found = self._recogniser(strip)
        (text,), (places,) = found.txts, found.word_results
        columns = (column for word in places.word_cols for column in word)  # Spaces have none.
        words: list[list[Character]] = [[]]
        for character, probability in zip(text, places.confs, strict=False):
            if character.isspace():
                words.append([])
            else:
                place = min(1, (next(columns) + 0.5) / places.line_txt_len)
                words[-1].append(Character(character, place, probability))
        return [word for word in words if word]


def networks_for(language: str) -> Networks:
    with _LOADING:
        networks = _loaded(models.recogniser_for(language))
    for code in models.codes_of(language):
        if missing := missing_letters(code, networks.characters):
            raise UsageError(
                f"RapidOCR cannot read the language {code!r}: its model lacks {len(missing)} of the letters, "
                f"such as {' '.join(missing[:5])}; try --engine tesseract"
            )
    return networks


_loaded = cache(Networks)


@cache
def _stage(task: str, model: Path) -> Any:
    """RapidOCR with only one of its stages turned on."""
    from rapidocr import RapidOCR

    switches = {f"Global.use_{each}": each == task for each in ("det", "cls", "rec")}
    stage = RapidOCR(params={**_SETTINGS, **switches, f"{task.title()}.model_path": str(model)})
    try:
        stage(np.full((48, 48, 3), 255, np.uint8))  # It loads on first use.
    except Exception as error:
        raise InputError(f"{model}: RapidOCR cannot load this model; delete it and get it again") from error
    silence_loaded_runtime()
    return stage
