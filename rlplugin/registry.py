"""Finds methods by name."""

from importlib import import_module

from rlplugin.errors import UsageError
from rlplugin.methods import Method

BUILT_IN = ("auto", "upper-profile", "svm", "subspace", "alcm", "shirorekha", "brutal", "majority", "iterator")


def get_method(name: str) -> Method:
    if name not in BUILT_IN:
        raise UsageError(f"unknown method {name!r}; choose from {', '.join(BUILT_IN)}")
    return import_module(f"rlplugin.methods.{name.replace('-', '_')}").METHOD
