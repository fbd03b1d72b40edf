"""The checkboxes that a map shows."""

CORE = 0.7  # The share of a checkbox's width and height that the map marks, so that neighbours stay apart.
