"""The default method. A tracer follows ruling, a map of the page shows all other lines, and a strip network
tells writing from line where they meet. docs/auto.md follows a page through these modules.
"""

import os

from rlplugin.core.errors import as_rlplugin_error
from rlplugin.geometry.skew import rows_follow
from rlplugin.image.page import Page
from rlplugin.methods import Detection, Method, Parameter, Values
from rlplugin.methods.auto.by_map import remove_mapped
from rlplugin.methods.auto.by_tracer import Region, remove_ruling, remove_unmapped
from rlplugin.methods.auto.erase.progress import Progress
from rlplugin.methods.auto.judge.leads import find_leads
from rlplugin.methods.auto.judge.verdicts import log
from rlplugin.methods.auto.map.page_map import PageMap, draw_map
from rlplugin.methods.auto.prepare.normalised_page import NormalisedPage
from rlplugin.methods.auto.prepare.view import View


def detect(page: Page, values: Values) -> Detection:
    return _clean(NormalisedPage(page), values["caution"]).detection()


def _clean(normalised: NormalisedPage, caution: float) -> Progress:
    progress, leads = Progress(normalised, caution), []
    for turns in (0, 1):
        leads.append(find_leads(View(normalised, turns)))
        if ruled := remove_ruling(leads[-1], progress):
            _by_map(progress, ruled)
            return progress
    if normalised.angle and not rows_follow(
        normalised.page.grey, normalised.angle
    ):  # A few slanted lines turned it.
        return _clean(NormalisedPage(normalised.page, deskew=False), caution)
    remove_unmapped(leads, _by_map(progress, None), progress)
    return progress


def _by_map(progress: Progress, spared: Region | None) -> PageMap | None:
    """A fault in the map costs the short lines, never the page."""
    try:
        page_map = draw_map(progress.normalised.tone, spared)
        remove_mapped(page_map, progress)
    except Exception as error:
        if os.environ.get("RLPLUGIN_TRACEBACK"):  # As in tests, which would else pass without the map
            raise
        log.warning("the page map failed, so only long lines are removed: %s", as_rlplugin_error(error))
        return None
    return page_map


METHOD = Method(
    "auto",
    "Traces ruling, maps boxes and marks, and keeps the writing on them",
    detect,
    [Parameter("caution", 0.0, -3, 3, "above 0, doubtful pixels on a line tend to stay; below 0, to go")],
)
