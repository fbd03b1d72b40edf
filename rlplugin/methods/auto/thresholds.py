"""The numbers that several of `auto`'s modules share. One that has a single user stands there.

Lengths are in inches, or in pixels of the normalised page (about 300 dpi) where they say so.
Probabilities are a network's, from 0 to 1. Darkness runs from 0 on paper to 1 on black.
Bareness is 1 for a ridge with blank paper on both sides, and less among writing.
"""

# Preparing the normalised page

STEEPEST_UNTURNED = 3.5  # Degrees that the tracer and the map follow without the page being turned.

# Tracing

FAINTEST_RIDGE = 0.01  # Darkness. Less is lost in rounding.
BARE_RIDGE = 0.72  # Bareness at which a ridge counts even if it is broken, as a dotted rule is.
UNBROKEN_RIDGE = 0.7  # Of its peak, at its weakest column: such a ridge counts among writing too.
BARE = 0.85  # Bareness at which a line is taken to show by itself.
ON_PATH = 2.0  # Pixels between a ridge and a path that it belongs to.
GAPS = 0.15, 2.0  # The widest gap within one line: as a rule, and in a worn one.

# Ruled paper

FEWEST_RULES = 5  # At one pitch. A form has a few even rows by chance.
RULED_SHARE_OF_WIDTH = 0.7  # That rules must span. Leaders and underlines are even too, but shorter.
RULE_SHOWS = 0.15  # Of bare line, which a row of headlines or joins seldom has.
PAPERS_OWN = 0.22  # Darkness of a smoothed ridge. Paler ruling is the paper's own, not a form's.

# Traced lines

LONG = 2.5  # Longer than a word, a dash or a barcode's bar.
SHORTEST_TRACED = 0.25  # Less may be a dash, a dot of a leader, or a letter's bar.
RULE_BEGINS = 0.3  # The strip network's probability from which a slab holds a rule.
IN_A_FAMILY = 0.8  # The mean probability from which a traced line is sure among its like.
STEADY = 0.9  # The mean probability from which it is sure alone, if it does not wobble.
MOST_OF_THE_PAGE = 0.6  # Of its width. No pen runs so far in one stroke.
WOBBLE = 0.4, 1.0  # Pixels that print strays: from the ruling's own bends, and from straight without it.
FAINT, PALE = 0.05, 0.15  # Darkness: of show-through, and of what is too light for any pen.
PALER = 0.7  # Of the ruling's darkness. What is lighter still is a margin, never a pen's.
PALE_PIECES = 1.5  # In all, for the pieces of a pale margin.
DISTINCT = 3, 9  # Pixels between two lines: as a rule, and where one may have strayed onto headlines.
REPEATED = 0.9  # The share of a path that lies along a better one.

# The map

ON_THE_MAP = 0.4  # The probability from which a pixel belongs to a line.
UNBROKEN = 0.97  # The inked share of a line that has no gap.
STRAIGHT_SLANT = 0.5  # Pixels by which most of a slant may stray. Rounding alone gives up to 0.4.
SHORTEST_GROUP = 0.17  # Of lines that touch, in all: a struck word of three letters, or a small box.
TALLEST_STEM = 0.25  # Of an `l` in large print, which the map can take for a comb's tooth.
SURE_END = 0.6  # A line ends where its probability falls below this, so that it does not run on into a word.
SURE_GROUP = 0.86, 0.76  # Mean probabilities: for the shortest group, and for one of `LONG` and more.
DASH = 0.2  # The longest in running text.
REMOVED = 0.85  # The share of a line that is gone already, from which it is not removed again.

# Erasing

CONTEXT = 48  # Pixels that the strip network sees past the ink that it is asked about.
HALO = 4  # Pixels beside a line that blur and sharpening reach.
INK_BESIDE, INK_UPON = 0.6, 1.5  # Times a rule's darkness, and its mass: more is writing that meets it.
OWN_ROWS = 0.15  # Of a line's darkest row: the rows that are its own.
GRAIN = 0.025  # Darkness that paper and JPEG reach by chance.
PALE_RULE = 0.42  # Darkness. A paler rule is told from ink by its tone.
SOLID = 0.7  # The share of a line without a gap, from which it goes even where the network doubts it.
SOME_HEADLINE = 0.15  # The probability from which a word may hang from the line.
