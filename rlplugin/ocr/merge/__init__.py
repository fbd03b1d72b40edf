"""One set of words out of several readings of a page."""
