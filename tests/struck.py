"""A page that Tesseract cannot read until its lines are gone."""

from pages import RULE_ROWS, TEXT, written_page

TRUTH = "\n".join(TEXT)


def struck_page(paper=255):
    """`written_page` with a rule through each row of writing, and one below."""
    page = written_page(paper)
    for row in RULE_ROWS:
        page.paste(0, (20, row - 7, 880, row - 4))
    return page


def is_read(text):
    """Whether the text has all of the page's words, but for two at most."""
    return sum(word not in text.split() for word in TRUTH.split()) <= 2
