"""Where a known rule goes without the strip network."""

import numpy as np
import pytest

from rlplugin.methods.auto.strips.answers import Answer
from rlplugin.methods.auto.strips.plain import find_plain_parts

SLABS = 200
EVERYWHERE = np.ones(SLABS, bool)


def strip(darkness):
    tone = np.full((64, 8 * SLABS), 200, np.uint8)
    tone[31:34] -= darkness
    return tone


@pytest.mark.parametrize(("bare_every", "least", "most"), [(1, 0.95, 1), (10, 0.3, 0.3)])
def test_doubt_at_one_end_spreads_only_along_a_line_that_is_seldom_bare(bare_every, least, most):
    tone = strip(200)
    tone[10:31, 40:44] = 0
    plain = find_plain_parts(tone, np.arange(SLABS) % bare_every == 0)
    doubt = Answer(tone, np.ones((24, 8 * SLABS), np.float32), np.full(SLABS, 0.3), np.zeros(SLABS))
    assert least <= plain.filled_in(doubt).rule[SLABS // 2] <= most


@pytest.mark.parametrize("darkness", [50, 200])
def test_a_line_alongside_is_no_writing_but_a_word_across_both_is(darkness):
    tone = strip(darkness)
    tone[44:47] -= darkness
    assert find_plain_parts(tone, EVERYWHERE).skipped.all()
    for stem in range(800, 900, 12):
        tone[15:50, stem : stem + 3] = 200 - darkness
    skipped = find_plain_parts(tone, EVERYWHERE).skipped
    assert not skipped[100:112].any()
    assert skipped[:50].all()


def test_a_rule_that_swells_leaves_no_specks_but_a_dot_as_pale_stays():
    tone = strip(50)
    tone[31:34, 400:416] = tone[29:36, 800:806] = 127
    tone[31:34, 1200:1206] = 40
    plain = find_plain_parts(tone, EVERYWHERE)
    unasked = Answer(tone, np.ones((24, 8 * SLABS), np.float32), np.zeros(SLABS), np.zeros(SLABS))
    on_the_rule = plain.filled_in(unasked).keep[12]
    assert not on_the_rule[:700].any()
    assert min(on_the_rule[800:806].min(), on_the_rule[1200:1206].min()) > 0.4
