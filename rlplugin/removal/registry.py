"""Finds methods, built in or from other packages, through the `rlplugin_methods` hook."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from importlib import import_module
from typing import TYPE_CHECKING

from rlplugin.core import plugins
from rlplugin.core.vocabulary import KINDS, choose
from rlplugin.methods import Detection, Method, Values

if TYPE_CHECKING:
    from rlplugin.image.page import Page

# Each built-in method, and its module in `rlplugin.methods`.
BUILT_IN = {
    "auto": "auto",
    "upper-profile": "published.upper_profile",
    "svm": "published.svm",
    "subspace": "published.subspace",
    "alcm": "published.alcm",
    "shirorekha": "published.shirorekha",
    "brutal": "published.exam_sheets.brutal",
    "majority": "published.exam_sheets.majority",
    "iterator": "published.exam_sheets.iterator",
}


def get_method(name: str) -> Method:
    """The method of that name, in any letter case. A built-in one's exact name loads no other package."""
    if isinstance(name, str) and name in BUILT_IN:
        return _built_in(name)
    others = _third_party()
    name = choose("method", name, [*BUILT_IN, *others])
    return others[name] if name in others else _built_in(name)


def all_methods() -> dict[str, Method]:
    """Every method by name, the built-in ones first."""
    return {name: _built_in(name) for name in BUILT_IN} | _third_party()


class _BuiltInPlugin:
    """Offers the `METHOD` of one module of `rlplugin.methods`."""

    def __init__(self, name: str) -> None:
        self.module = f"rlplugin.methods.{BUILT_IN[name]}"

    @plugins.hookimpl
    def rlplugin_methods(self) -> Iterable[Method]:
        return [import_module(self.module).METHOD]


@cache
def _built_in(name: str) -> Method:
    return plugins.offered_by(_BuiltInPlugin(name), Method)[0]


def _third_party() -> dict[str, Method]:
    offered = plugins.third_party(Method, tuple(BUILT_IN))
    return {name: replace(each, detect=partial(_checked_detect, each)) for name, each in offered.items()}


def _checked_detect(method: Method, page: "Page", values: Values) -> Detection:
    with plugins.blaming(f"the method {method.name}"):
        found = method.detect(page, values)
        _check(found, page.grey.shape)
    return found


def _check(found: object, shape: tuple[int, ...]) -> None:
    import numpy as np

    from rlplugin.geometry.lines import Line

    def fits(plane: object, dtype: type) -> bool:
        return isinstance(plane, np.ndarray) and plane.dtype == dtype and plane.shape == shape

    if not isinstance(found, Detection):
        raise TypeError("it must return an rlplugin.Detection")
    if not fits(found.mask, bool):
        raise TypeError("its mask must be a bool array of the page's shape")
    if found.remainder is not None and not fits(found.remainder, np.uint8):
        raise TypeError("its remainder must be a uint8 array of the page's shape")
    if not isinstance(found.lines, Sequence) or not all(isinstance(line, Line) for line in found.lines):
        raise TypeError("its lines must be a list of rlplugin.Line")
    for line in found.lines:
        points = np.array(line.points, float)
        if points.shape[1:] != (2,) or len(points) < 2 or not np.isfinite(points + line.thickness).all():
            raise ValueError("a line needs a thickness, and two or more (x, y) points")
        if line.kind not in (*KINDS, "strike", "unknown"):
            raise ValueError(f"a line's kind must be {', '.join(KINDS)}, strike or unknown")
