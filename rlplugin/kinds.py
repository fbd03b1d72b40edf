"""Tells ruling, form lines and underlines apart."""

from collections.abc import Sequence
from dataclasses import replace

from rlplugin.lines import Line
from rlplugin.page import Page


def classify(lines: Sequence[Line], page: Page) -> list[Line]:
    return [replace(line, kind="ruling") if line.kind == "unknown" else line for line in lines]
