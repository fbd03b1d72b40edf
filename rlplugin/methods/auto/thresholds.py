"""The numbers on which `auto`'s decisions turn.

Lengths are in inches, or in pixels of the normalised page (about 300 dpi) where they say so.
Probabilities are a network's, from 0 to 1. Darkness runs from 0 on paper to 1 on black.
Bareness is 1 for a ridge with blank paper on both sides, and less among writing.
"""

# Preparing the normalised page

USUAL_DPI = 215, 420  # The networks were trained on this range; a page outside it is scaled towards 300.
MOST_ZOOM = 2.5  # Enlarging more invents no detail, and costs time.
STEEPEST_UNTURNED = 3.5  # Degrees that the tracer and the map follow without the page being turned.
DIMMEST_PAPER = 0.4  # Of the page's bright paper. What is darker is a bar or a picture, not a shadow.
EVEN_PAPER = 0.3, 0.03  # This share of a scan is this near its bright paper. Less of a photograph is.

# Tracing

FAINTEST_RIDGE = 0.01  # Darkness. Less is lost in rounding.
RIDGE_OVER_NOISE = 3.5  # Times the grain. Weaker ridges arise by chance.
BARE_RIDGE = 0.72  # Bareness at which a ridge counts even if it is broken, as a dotted rule is.
UNBROKEN_RIDGE = 0.7  # Of its peak, at its weakest column: such a ridge counts among writing too.
BARE = 0.85  # Bareness at which a line is taken to show by itself.
SHORTEST_SEED = 0.13, 0.2  # Of bare line, across and down. Letters' stems make the second longer.
SEED_AMONG_WRITING = 0.17  # Added to that where the line is not bare.
STRAIGHT_SEED = 1.3  # Pixels of scatter. More is a pen's.
ON_PATH = 2.0  # Pixels between a ridge and a path that it belongs to.
WORN_AFTER = 1.2  # Of bare line. Such a track is surely a rule, so its gaps may be wide.
GAPS = 0.15, 2.0  # The widest gap within one line: as a rule, and in a worn one.

# Ruled paper

FEWEST_RULES = 5  # At one pitch. A form has a few even rows by chance.
RULED_SHARE_OF_HEIGHT = 0.45  # That those rules must fill. A smaller block of them is part of a form.
RULED_SHARE_OF_WIDTH = 0.7  # Likewise. Leaders and underlines are even too, but shorter.
RULE_SHOWS = 0.15  # Of bare line, which a row of headlines or joins seldom has.
PEN_OVER_RULE = 2.2  # Times the ruling's darkness. A short line so much darker is the writer's.
PAPERS_OWN = 0.22  # Darkness of a smoothed ridge. Paler ruling is the paper's own, not a form's.
RAGGED_ENDS = 0.05  # Of the page's width, by which a dark rule's ends may differ from the others'.
WRITTEN_ON = 0.1  # The share of a dotted line's columns with ink just above, from which it is no leader.
WIDEST_RULING = 0.6  # Between rules. Wider rows are a form's.
TIED = 0.3  # The share of lines with both ends on others, from which even rows are a table's.
OTHER_LINES = 1.0, 0.1  # In its ink: this length, and this share of its own. More may be a form's.

# Traced lines

LONG = 2.5  # Longer than a word, a dash or a barcode's bar.
LONG_ON_A_SCRAP = 1.2, 0.7  # On a small page: this length, if it is this share of the width.
SHORTEST_TRACED = 0.25  # Less may be a dash, a dot of a leader, or a letter's bar.
SHOWS_BY_ITSELF = 0.25  # Of a long line with no writing against it. Headlines and joins have none.
NEEDS_NO_GLIMPSE = 0.7  # Of bare line. With less, the network first sees only a track's best part.
RULE_BEGINS, RULE_CARRIES_ON = 0.3, 0.08  # Probabilities. The second holds for a line that is sure elsewhere,
SURE_RULE, SURE_FOR = 0.9, 2.0  # namely at this probability, over this length.
PLAUSIBLE = 0.45  # The mean probability below which a line is not considered at all,
VOUCHED_FOR = 0.55  # from which it goes on the word of sure lines in its ink,
IN_A_FAMILY = 0.8  # from which it is sure among its like,
STEADY = 0.9  # from which it is sure alone, if it does not wobble,
ACROSS_THE_PAGE = 0.95  # and from which it may wobble, if it crosses most of the page.
FAMILY = 4  # Long parallel lines in one ink, which vouch for each other.
MOST_OF_THE_PAGE = 0.6  # Of its width. No pen runs so far in one stroke.
WOBBLE = 0.4, 1.0  # Pixels that print strays: from the ruling's own bends, and from straight without it.
FAINT, PALE = 0.05, 0.15  # Darkness: of show-through, and of what is too light for any pen.
PALER = 0.7  # Of the ruling's darkness. What is lighter still is a margin, never a pen's.
PALE_PIECES = 1.5  # In all, for the pieces of a pale margin.
SAME_STRENGTH = 1 / 3, 1.8  # One ink's darkness over another's. Worn print is far lighter, never much darker.
SAME_HUE = 0.15  # Between unit vectors of absorbed red, green and blue.
HUGGING = 0.06  # From a rule. A headline that misses its rule runs this close beside it.
DISTINCT = 3, 9  # Pixels between two lines: as a rule, and where one may have strayed onto headlines.
REPEATED = 0.9  # The share of a path that lies along a better one.
EDGE = 0.25  # Of a ridge's contrast. If its dimmer side is no brighter, it is the border of a tone.
IN_A_PICTURE = 0.35  # The share of a line's surroundings that is unlike paper.
SMALL_TEXT = 5.5, 0.12  # Pixels thick, and unevenness: a row of blurred letters passes for a thick rule.
BROKEN = 0.8  # A line with no longer piece may be strokes of letters, or headlines of words, that line up,
IN_THE_OPEN = 0.015  # unless this share of it shows with nothing near,
SURELY_BROKEN = 0.97  # or it has this mean probability.

# The map

ON_THE_MAP = 0.4  # The probability from which a pixel belongs to a line.
MAYBE_WRITING = 0.45  # The probability from which a pixel is left to the strip network.
HIDDEN_WRITING = (
    0.75  # The probability that it needs wholly within a vertical line, with no other writing near.
)
WRITING_NEAR = 7  # Pixels from writing, within which the strip network decides.
OVERSHOOT, HIDDEN_STROKE = (
    14,
    90,
)  # Pixels along a horizontal line: past writing, and between two pieces of it.
SOLID_DARK = 0.6, 0.13  # Ink over this share of a square this wide is a dark bar, whose rim is no line,
BARS_CORE = 0.05  # if a square this wide in it is all ink. An underlined word in bold has none.
CONTINUES, CLEAR_BESIDE = 0.25, 0.3  # Unbroken ink this long, with this share clear, carries a line on.
OVERRUN = 0.35  # The most by which a leader may seem to run on under the word at its end.
FEWEST_DOTS = 5  # Of a leader that the strip network need not see. An ellipsis and a full stop are four.
DOUBLE, UNBROKEN = 11, 0.97  # Pixels to a double line's partner, which is inked over this share of it.
PICTURES_GROUND = 0.72  # Of a scan's paper. A few lines on darker ground may be part of a picture.
IN_A_ROW = 0.11  # Lines that follow each other more closely are judged together.
SLANTED = 4.5  # Degrees from horizontal or vertical. What leans more on a deskewed page is not just skew.
SHORTEST_SLANT = 1.0  # Longer than a tick, or a letter's diagonal.
STRAIGHT_SLANT = 0.5  # Pixels by which most of its ink may stray. Rounding alone gives up to 0.4.
LIKELY_SLANT = 0.55  # The mean probability that does for such a line. The map loses a thin one among letters.
TANGLED = 0.1  # The share of a shape's columns with two runs, from which it is taken for crossing lines.
SHORTEST_GROUP = 0.17  # Of lines that touch, in all: a struck word of three letters, or a small box.
SURE_MEMBER = 0.85, 0.6  # Mean probabilities of a line in a group: a mere dot, and one of the length above.
TALLEST_STEM = 0.25  # Of an `l` in large print, which the map can take for a comb's tooth.
NO_STEM = 0.95, 0.86  # Mean probabilities that rule it out: with a free end, and between two lines.
BRACKETS_FOOT = 0.02, 0.3  # Beyond its stem. Less is a ragged edge, and more a box's side.
ROOTS_STROKE = 0.1  # The least by which it goes down from its bar.
AMONG_WRITING = 0.1  # The share of a slanted vertical with writing on both sides. A root sign has less.
CELL = 0.1, 0.45  # The width of a comb's cell. The stems of `ll` are closer,
EQUAL_CELLS = 0.06  # and those of other letters seldom keep a pitch to within this share.
SURE_END = 0.6  # A line ends where its probability falls below this, so that it does not run on into a word.
SURE_GROUP = 0.86, 0.76  # Mean probabilities: for the shortest group, and for one of `LONG` and more.
NUMERATOR = 0.04, 0.2  # From a fraction's bar: where its numerator and denominator stand.
WRITING_AROUND = 0.05  # With writing there along this share of it, a line by itself stays,
NO_FRACTION = 0.88  # unless the map gives all of it this mean probability,
BARE_BAR = 1.0  # or it runs this far with writing on neither side.
DASH = 0.2  # The longest in running text.
IN_A_FORMULA = 0.5  # A doubted line stays, this near to a fraction's bar or an overline:
THICKEST_BAR = 0.025  # a free stroke, longer than a dash and no thicker than this,
BARS_INK = 0.2  # and at least this dark. A hairline at 150 dpi is pale.
LIKELY_STRIKE = 0.68  # The map is less sure among letters, so this does for a line that they touch
STRUCK_LETTERS = 0.18, 0.75  # over so much of its length, on both sides. More is a thick pen's own edge.
BEYOND_DOUBT = 0.985, 0.95  # Like `SURE_GROUP`. With less, a lone line must convince the strip network,
WITNESSED = 0.5  # with this mean probability.
WITNESSED_UNDERLINE = 0.12  # Its strip is too low to show that no denominator follows, so less will do,
UNDERLINED = 0.35  # with writing over this share of the line and none below it.
WAVERING = 0.85  # Pixels by which a pen's line strays from an even curve, and a printed one does not.
EXPLAINED = 0.85  # The share of a line that another finder already has.
VETO = 0.35  # The share of a traced line that the map calls writing and no line.

# Erasing

CONTEXT = 48  # Pixels that the strip network sees past the ink that it is asked about.
NARROWEST_STRIP = 320  # Pixels that it sees at least, of a rule that is closed up.
HALO = 4  # Pixels beside a line that blur and sharpening reach.
WIDEST_BEND = 0.4  # Between two lines that a round end joins. The map has no doubt of a larger one.
PAST_THE_END = 20  # Pixels from a line's end, within which such a bend begins.
SURE_PIXEL = 0.12  # A share this near to 0 or 1 is sure: no ghost remains, and writing is untouched.
INK_BESIDE, INK_UPON = 0.6, 1.5  # Times a rule's darkness, and its mass: more is writing that meets it.
DOT_UPON = 2.0  # Pixels by which a dot thickens a dark rule. A rule's ragged edge adds one.
OWN_ROWS = 0.15  # Of a line's darkest row: the rows that are its own.
GRAIN = 0.025  # Darkness that paper and JPEG reach by chance.
PALE_RULE, FAR_DARKER = 0.42, 2.4  # A rule paler than this needs no network under ink so many times as dark,
OVER_THE_RULE = 1.25  # and accounts for this many times its usual darkness.
SWELLING = 1.35, 0.55  # Times that again, in its middle and at its edge, where no writing is near.
SOLID = 0.7  # The share of a line without a gap, from which it goes even where the network doubts it.
DARKER_STROKE = 1.6, 1.3  # Times a rule's mass and peak: a stroke along it, which stays.
SOME_HEADLINE, LIKELY_HEADLINE, SURE_HEADLINE = (
    0.15,
    0.5,
    0.8,
)  # Probabilities that a word hangs from the line.
HEADLINE_CAUTION = 0.6  # Log-odds. A broken headline costs more than a sliver of rule beside it.
HANGING_SCRIPT = 1.0, 0.03  # Sure headlines of this length, and share of the lines, show the page's script.
