"""Values for a method's parameters."""

from collections.abc import Mapping
from os import PathLike
from typing import Any

from rlplugin.methods import Method, Values

SettingsSource = str | PathLike[str] | Mapping[str, Any] | None


def resolve(method: Method, settings: SettingsSource) -> tuple[Values, Values]:
    """Every parameter's value, for horizontal and for vertical lines."""
    values = {parameter.name: parameter.default for parameter in method.parameters}
    values |= settings if isinstance(settings, Mapping) else {}
    return values, values
