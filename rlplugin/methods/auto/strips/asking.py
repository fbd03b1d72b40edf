"""Puts a page's strips to the network, with what the whole page shows of its script."""

import numpy as np

from rlplugin.methods.auto import thresholds
from rlplugin.methods.auto.prepare.view import View
from rlplugin.methods.auto.strips.answers import Answer, Question, ask, with_header_network
from rlplugin.methods.auto.strips.features import HINTS, STEP


def ask_all(view: View, questions: list[Question]) -> list[Answer]:
    script = view.sheet.page.script
    answers = [ask(each, HINTS[script]) for each in questions]
    # One strip may leave the script in doubt where the whole page does not.
    if script == "devanagari" or (script == "auto" and _shows_headers(answers, view.dpi)):
        return list(map(with_header_network, questions, answers))
    return answers


def _shows_headers(answers: list[Answer], dpi: float) -> bool:
    inches, share = thresholds.HANGING_SCRIPT
    sure = sum(int(np.count_nonzero(answer.header > thresholds.SURE_HEADER)) for answer in answers)
    return sure * STEP / dpi > inches and sure > share * sum(len(answer.header) for answer in answers)
