"""The default method. A tracer follows ruling, a map of the page shows all other lines, and a strip network
tells writing from line where they meet. docs/auto.md follows a page through these modules.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import cv2
import numpy as np

from rlplugin.core.errors import as_rlplugin_error
from rlplugin.geometry.areas import SeenCheckbox
from rlplugin.geometry.skew import rows_follow
from rlplugin.image.page import Page
from rlplugin.methods import Detection, Method, Parameter, Values
from rlplugin.methods.auto.by_map import remove_mapped
from rlplugin.methods.auto.by_tracer import remove_ruling, remove_unmapped
from rlplugin.methods.auto.erase.progress import Progress
from rlplugin.methods.auto.judge.leads import even_rules, find_leads
from rlplugin.methods.auto.judge.paper import may_be_gridlines
from rlplugin.methods.auto.judge.verdicts import log
from rlplugin.methods.auto.map.charts import find_charts
from rlplugin.methods.auto.map.checkboxes import possible_checkboxes, sure_checkboxes
from rlplugin.methods.auto.map.page_map import NOWHERE, draw_map
from rlplugin.methods.auto.prepare.normalised_page import NormalisedPage
from rlplugin.methods.auto.prepare.view import View


def detect(page: Page, values: Values) -> Detection:
    return _clean(NormalisedPage(page), values["caution"]).detection()


def _clean(normalised: NormalisedPage, caution: float) -> Progress:
    progress, leads = Progress(normalised, caution), [find_leads(View(normalised, 0))]
    ruled = remove_ruling(leads[0], progress)
    if not ruled and normalised.angle and not rows_follow(normalised.page.grey, normalised.angle):
        return _clean(
            NormalisedPage(normalised.page, deskew=False), caution
        )  # A few slanted lines turned it.
    page_map, charts = None, []
    with _costing_only_short_lines():
        spared = ruled if ruled and not may_be_gridlines(even_rules(leads[0])) else None
        page_map = draw_map(normalised.tone, spared)
        charts = find_charts(page_map, normalised)
    if charts:  # Their gridlines may have passed for ruling.
        progress, ruled = Progress(normalised, caution), None
    progress.charts = charts
    if not ruled and not (page_map and page_map.shows_a_form(normalised.dpi)):
        leads.append(find_leads(View(normalised, 1)))
        ruled = None if charts else remove_ruling(leads[1], progress)
    if page_map:
        for region in (ruled or NOWHERE, *(chart.window for chart in charts)):
            page_map.clear(region)
        with _costing_only_short_lines():
            if seen := possible_checkboxes(page_map, ruled not in (None, NOWHERE)):
                progress.find_checkboxes = partial(_checkboxes, seen, normalised.tone, normalised.to_page)
            remove_mapped(page_map, progress)
    if not ruled:
        remove_unmapped(leads, page_map, progress)
    return progress


def _checkboxes(seen: list[SeenCheckbox], tone: np.ndarray, to_page: np.ndarray) -> list[SeenCheckbox]:
    """On the page. Neither that nor its map need stay in memory for this."""
    with _costing_only_short_lines():
        return [
            each._replace(area=each.area.moved(lambda points: cv2.transform(points[None], to_page)[0]))
            for each in sure_checkboxes(seen, tone)
        ]
    return []


@contextmanager
def _costing_only_short_lines() -> Iterator[None]:
    """A fault in the map never costs the page."""
    try:
        yield
    except Exception as error:
        if os.environ.get("RLPLUGIN_TRACEBACK"):  # As in tests, which would else pass without the map
            raise
        log.warning("the page map failed, so only long lines are removed: %s", as_rlplugin_error(error))


METHOD = Method(
    "auto",
    "Traces ruling, maps boxes and marks, and keeps the writing on them",
    detect,
    [Parameter("caution", 0.0, -3, 3, "above 0, doubtful pixels on a line tend to stay; below 0, to go")],
)
