"""Remove printed lines from pages before OCR, and keep the writing."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rlplugin.core.errors import RlpluginError
from rlplugin.core.privacy import turn_off_telemetry

# For `ocrmypdf --plugin rlplugin`. pluggy does not see hooks that load on first use.
from rlplugin.ocrmypdf_plugin import (  # noqa: F401
    add_options,
    check_options,
    filter_page_image,
    get_executor,
    get_ocr_engine,
)

if TYPE_CHECKING:
    from rlplugin.core.plugins import hookimpl
    from rlplugin.geometry.lines import Line
    from rlplugin.image.page import Page
    from rlplugin.methods import Detection, Method, Parameter
    from rlplugin.ocr.engines import Engine
    from rlplugin.ocr.page_text import PageText, read
    from rlplugin.ocr.reading import Word
    from rlplugin.removal.pipeline import Result, remove_lines

# Here, since every command, plugin run and worker process imports this module first.
turn_off_telemetry()

__version__ = "0.3.0"
__all__ = [
    "Detection",
    "Engine",
    "Line",
    "Method",
    "Page",
    "PageText",
    "Parameter",
    "Result",
    "RlpluginError",
    "Word",
    "hookimpl",
    "read",
    "remove_lines",
]

# Loaded on first use, so that `rlplugin --help` does not wait for numpy and OpenCV.
_HOMES = {
    "Detection": "methods",
    "Engine": "ocr.engines",
    "Line": "geometry.lines",
    "Method": "methods",
    "Page": "image.page",
    "PageText": "ocr.page_text",
    "Parameter": "methods",
    "Result": "removal.pipeline",
    "Word": "ocr.reading",
    "hookimpl": "core.plugins",
    "read": "ocr.page_text",
    "remove_lines": "removal.pipeline",
}


def __dir__() -> list[str]:
    return [*globals(), *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'rlplugin' has no attribute {name!r}")
    return getattr(import_module(f"rlplugin.{_HOMES[name]}"), name)
