"""A decision on a line, with its reason, for the log."""

import logging
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rlplugin.methods.auto.prepare.normalised_page import NormalisedPage

log = logging.getLogger("rlplugin.auto")


class Verdict(NamedTuple):
    goes: bool
    reason: str


def goes(reason: str) -> Verdict:
    return Verdict(True, reason)


def stays(reason: str) -> Verdict:
    return Verdict(False, reason)


IN_A_FORMULA = stays("the map has some doubt, and it stands in a formula")
MAY_BE_A_FRACTION = stays("with writing above and below, it may be a fraction's bar")


def report(
    verdict: Verdict,
    finder: str,
    probability: float,
    normalised: NormalisedPage,
    course: Callable[[], np.ndarray],
) -> bool:
    """Log the verdict, and answer whether the line goes."""
    if log.isEnabledFor(logging.DEBUG):
        ends = normalised.points_on_page(course()[[0, -1]]).ravel()
        fate = "goes" if verdict.goes else "stays"
        log.debug(
            "%s line (%.0f, %.0f) to (%.0f, %.0f), probability %.2f, %s: %s",
            finder,
            *ends,
            probability,
            fate,
            verdict.reason,
        )
    return verdict.goes
