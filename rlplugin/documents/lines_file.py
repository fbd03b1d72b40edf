"""The JSON file that `clean --lines` writes."""

import json
from collections.abc import Iterable

from rlplugin.geometry.lines import Line

VERSION = 1


def page_entry(
    number: int,
    size: tuple[int, int],
    dpi: tuple[float, float] | None,
    lines: Iterable[Line],
    rotation: int | None = None,
) -> str:
    """One page as JSON, a line of the page to a line of text.

    rotation: given for a rectified page, whose pixels are those of the output.
    """
    page = {"page": number, "width": size[0], "height": size[1], "dpi": dpi and [_short(d) for d in dpi]}
    if rotation is not None:
        page |= {"rectified": True, "rotation": rotation}
    entries = (
        {
            "kind": line.kind,
            "thickness": _short(line.thickness),
            "points": [[_short(x), _short(y)] for x, y in line.points],
        }
        for line in lines
    )
    rows = ",".join(f"\n    {json.dumps(entry)}" for entry in entries)
    return f'  {json.dumps(page)[:-1]}, "lines": [{rows}]}}'


def document(pages: Iterable[str]) -> bytes:
    entries = ",\n".join(pages)
    return f'{{"version": {VERSION}, "pages": [\n{entries}\n]}}\n'.encode()


def _short(number: float) -> float:
    return round(float(number), 2)
