"""The hook through which methods register."""

from collections.abc import Iterable

import pluggy

from rlplugin.methods import Method

hookspec = pluggy.HookspecMarker("rlplugin")
hookimpl = pluggy.HookimplMarker("rlplugin")


@hookspec
def rlplugin_methods() -> Iterable[Method]:
    """Return the methods that this plugin offers."""
    return ()
