"""The headline network: the strip network, trained on with the strips of pages whose words hang."""

from dataclasses import replace
from functools import partial

from scripts.training import strips
from scripts.training.strips.examples import Mix

HANGING_PAGE = Mix(
    scripts={
        "devanagari": (72, 0.35),
        "bengali": (13, 0.1),
        "gurmukhi": (11, 0.1),
        "latin": (3, 0.3),
        "arabic": (1, 0.4),
    },
    scenes={"pad": 44, "along": 42, "blanks": 2, "strikes": 2, "across": 1.5, "unruled": 7, "lookalike": 1.5},
    looks={"bilevel": 66, "coarse": 3, "grey": 20, "colour": 11},
    hinted=1,
)
RECIPE = replace(
    strips.RECIPE,
    draw=partial(strips.draw, mix=HANGING_PAGE),
    parent="strips",
    in_bytes=False,
    rounds=22,
    spread=3,
)
