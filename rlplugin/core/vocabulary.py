"""Names that options accept. Free of heavy imports, so that help texts can use them."""

import reprlib
from collections.abc import Collection, Iterable

from rlplugin.core.errors import UsageError

# `devanagari` stands for any script that hangs from a shirorekha, or headline.
SCRIPTS = ("auto", "latin", "arabic", "devanagari")
KINDS = ("ruling", "form", "underline")

_SAME_HINT = {"bengali": "devanagari", "gurmukhi": "devanagari"}
_SCRIPT_OF_LANGUAGE = {
    **dict.fromkeys(
        ("hin", "mar", "nep", "san", "ben", "asm", "pan", "devanagari", *_SAME_HINT), "devanagari"
    ),
    **dict.fromkeys(("ara", "fas", "urd", "pus", "snd", "uig", "arabic"), "arabic"),
}


def spelled_as(name: object, choices: Collection[str]) -> str | None:
    """The choice that a name means, in whatever letter case it was typed."""
    if not isinstance(name, str):
        return None
    folded = name.strip().lower()
    return name if name in choices else next((each for each in choices if each.lower() == folded), None)


def choose(what: str, name: object, choices: Collection[str]) -> str:
    """`spelled_as`, or else an error that lists the choices."""
    if chosen := spelled_as(name, choices):
        return chosen
    raise UsageError(f"unknown {what} {reprlib.repr(name)}; choose from {', '.join(choices)}")


def parse_script(name: object) -> str:
    script = choose("script", name, (*SCRIPTS, *_SAME_HINT))
    return _SAME_HINT.get(script, script)


def parse_kinds(keep: str | Iterable[str] | None) -> tuple[str, ...]:
    """Kinds of line, given one by one or with commas between them."""
    if not isinstance(keep, Iterable | None) or isinstance(keep, bytes):
        raise UsageError(
            f"keep must be a list of kinds of line ({', '.join(KINDS)}), not {reprlib.repr(keep)}"
        )
    items = [keep] if isinstance(keep, str) else [] if keep is None else list(keep)
    names = [name.strip() for item in items for name in str(item).split(",")]
    return tuple(choose("kind of line", name, KINDS) for name in names if name)


def script_for_languages(script: str, languages: str) -> str:
    """Settle `auto` from Tesseract languages such as `hin+eng`, where they name one script.

    Latin is never implied: `eng` is Tesseract's default and says nothing of the page.
    """
    script = parse_script(script)
    implied = {_SCRIPT_OF_LANGUAGE.get(name.removeprefix("script/")) for name in languages.lower().split("+")}
    named = [name for name in implied if name]
    return named[0] if script == "auto" and len(named) == 1 else script


def without_latin(languages: str) -> str:
    """`ara` for `ara+eng`: those in Arabic or Devanagari letters, if there are any."""
    others = [name for name in languages.split("+") if script_for_languages("auto", name) != "auto"]
    return "+".join(others) or languages
