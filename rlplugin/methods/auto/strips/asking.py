"""Puts a page's strips to the network, with what the whole page shows of its script."""

import numpy as np

from rlplugin.methods.auto.prepare.view import View
from rlplugin.methods.auto.strips.answers import Answer, Question, ask, with_headline_network
from rlplugin.methods.auto.strips.features import HINTS, STEP

_SURE_HEADLINE = 0.8  # The probability from which a word surely hangs from the line.
_HANGING_SCRIPT = 1.0, 0.03  # Sure headlines of this length, and share of the lines, show the page's script.


def ask_all(view: View, questions: list[Question]) -> list[Answer]:
    script = view.normalised.page.script
    answers = [ask(each, HINTS[script]) for each in questions]
    # One strip may leave the script in doubt where the whole page does not.
    if script == "devanagari" or (script == "auto" and _shows_headlines(answers, view.dpi)):
        return list(map(with_headline_network, questions, answers))
    return answers


def _shows_headlines(answers: list[Answer], dpi: float) -> bool:
    inches, share = _HANGING_SCRIPT
    sure = sum(int(np.count_nonzero(answer.headline > _SURE_HEADLINE)) for answer in answers)
    return sure * STEP / dpi > inches and sure > share * sum(len(answer.headline) for answer in answers)
