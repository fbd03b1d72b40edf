"""The values of a column's amounts, and the spreadsheet formats that show them as they were printed."""

import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import regex

_AMOUNT = regex.compile(
    r"(?P<before>[(+\-\p{Sc}%٪ ]*)(?P<digits>[.,٫]?\d(?:[.,'’ ٫٬]?\d)*)(?P<after>[)\-\p{Sc}%٪ ]*)"
)
_DASHES = str.maketrans("−–—", "---")
_SIGNS = ("", "+", "-", "()")
# Each way to write an amount: what parts its thousands, and its decimal point.
_CONVENTIONS = (",.", ".,", " .", " ,", "'.", "’.", "٬٫", ",٫", "٬.")
_MOST = 0.8  # Of a column's amounts must keep to a convention. The others are misread, and stay text.
_MOST_DIGITS = 15  # A spreadsheet rounds a longer number.
_LONGEST_WHOLE = 9  # More digits with no separator are a telephone or an account.
# By their zero, the prefix that has a spreadsheet show other digits than Western ones.
_NUMERALS = {"٠": "[$-2000401]", "۰": "[$-3000429]", "०": "[$-4000439]"}


class Amount(NamedTuple):
    value: Decimal
    format: str


def amounts(column: Sequence[str]) -> list[Amount | None]:
    """For each cell, its amount, or None where it is to stay text."""
    matches = [_AMOUNT.fullmatch(text.translate(_DASHES)) for text in column]
    if any(found and _is_code(found) for found in matches):
        return [None] * len(column)
    ways = [[found and _amount(found, *convention) for found in matches] for convention in _CONVENTIONS]
    counts = [sum(map(bool, way)) for way in ways]
    best = [way for way, count in zip(ways, counts, strict=True) if count == max(counts)]
    values = {tuple(each and each.value for each in way) for way in best}
    # Is 1,234 a thousand or one? If no other cell tells, a sum of the rest would mislead too.
    if len(values) > 1 or max(counts) < _MOST * sum(map(any, zip(*ways, strict=True))):
        return [None] * len(column)
    return best[0]


def _is_code(found: regex.Match[str]) -> bool:
    digits = found["digits"]
    if not digits.isdecimal():
        return found["before"] == "+" and " " in digits and not regex.search("[.,]", digits)  # A telephone
    return len(digits) > _LONGEST_WHOLE or (len(digits) > 1 and unicodedata.decimal(digits[0]) == 0)


def _amount(found: regex.Match[str], group: str, point: str) -> Amount | None:
    before, after = found["before"], found["after"]
    digits = "".join(str(unicodedata.decimal(each, each)) for each in found["digits"])
    whole, has_point, decimals = digits.partition(point)
    apart = regex.escape(group)
    # In threes, or in lakhs and crores.
    grouped = rf"[1-9]\d{{0,2}}(?:{apart}\d{{3}})+|[1-9]\d?(?:{apart}\d\d)+{apart}\d{{3}}"
    if not regex.fullmatch(rf"0|[1-9]\d*|{grouped}|", whole) or (has_point and not decimals.isdigit()):
        return None
    sign = regex.sub(r"[^-+()]", "", before + after)
    units = regex.sub(r"[-+() ]", "", before + after)
    if sign not in _SIGNS or len(units) > 1 or sum(map(str.isdigit, digits)) > _MOST_DIGITS:
        return None
    value = Decimal(f"{whole.replace(group, '')}.{decimals}0") / (100 if units in ("%", "٪") else 1)
    places = [len(part) for part in whole.split(group)]
    if len(places) > 2 and places[1] == 2:  # No spreadsheet groups by lakhs by itself.
        pattern = "\\,".join("#" * count for count in places)[:-1] + "0"
    else:
        pattern = "#,##0" if len(places) > 1 else "0" if whole else ""
    first = next(filter(str.isdecimal, found["digits"]))
    numerals = _NUMERALS.get(chr(ord(first) - int(first)), "")
    shown = (
        numerals
        + _literal(before)
        + pattern
        + ("." + "0" * len(decimals)) * bool(has_point)
        + _literal(after)
    )
    # A format's second part is for negative values, and adds no sign of its own.
    if sign in ("-", "()") and value:
        return Amount(-value, f"{numerals}{pattern or 0}{'.' * bool(has_point)}{'0' * len(decimals)};{shown}")
    return Amount(value, shown)


def _literal(signs: str) -> str:
    return "".join("%" if sign in "%٪" else f'"{sign}"' for sign in signs)
