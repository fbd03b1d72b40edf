"""What the number reader's network takes and gives. Its training shares these."""

HEIGHT = 32  # Pixels of the network's input.
INK_HEIGHT = 23  # Of them, an entry's ink takes about these.
STEP = 2  # Pixels of the input's width for each frame of the output.

WESTERN = "0123456789"
ARABIC = "٠١٢٣٤٥٦٧٨٩"
DEVANAGARI = "०१२३४५६७८९"
PERSIAN = "۰۱۲۳۴۵۶۷۸۹"
PERSIAN_FORMS = "۴۵۶۷"  # Its other digits look like the Arabic ones. So does this 7, except in Urdu.
ARABIC_SIGNS = "٫٬،٪"
SIGNS = ".,-+()[]%/:;'*$€£₹¥<>=±≤≥°#"
MARKS = "✓✗•"
LETTERS = "a"  # Stands for any run of letters, or of signs that no number has.
BLANK = "_"  # CTC's: nothing new in this frame.

ALPHABET = (
    BLANK + WESTERN + ARABIC + DEVANAGARI + PERSIAN_FORMS + ARABIC_SIGNS + SIGNS + MARKS + " " + LETTERS
)
