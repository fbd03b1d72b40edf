"""`rlplugin synth`: ruled pages with exact truth, from the user's clean pages."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from rlplugin.cli.console import Failures, progress, say
from rlplugin.cli.numbers import add_seed_argument, number_from
from rlplugin.core.errors import InputError, OutputError, RlpluginError, UsageError
from rlplugin.removal.options import add_limit_arguments, limits_from_namespace

if TYPE_CHECKING:
    from rlplugin.core.limits import Limits
    from rlplugin.documents import Input
    from rlplugin.synthesis.overlay import GeneratedRuling, ScannedRuling

    Rulings = dict[str, GeneratedRuling | ScannedRuling]

SUMMARY = "make ruled pages with exact truth from clean ones"
EXAMPLE = """\
rlplugin synth letters/ --paper blank-pad.png -o pages
rlplugin synth letters/ --ruling solid,dotted --pitch 5 --grid -o pages
rlplugin tune --method alcm --pair pages/ruled pages/clean -o settings.toml"""

_USUAL_STYLES = "solid,ragged,broken"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("inputs", nargs="+", metavar="CLEAN", help="pages without lines: images, PDFs or folders")
    add("-o", "--output", required=True, type=Path, metavar="DIR", help="gets `ruled` and `clean` folders")
    add("--paper", nargs="+", action="extend", default=[], metavar="BLANK", help="scans of blank ruled paper")
    add(
        "--ruling",
        metavar="STYLE,...",
        help="generate solid, ragged, broken, dotted, dashed or double lines "
        f"(without --paper: {_USUAL_STYLES})",
    )
    add("--pitch", type=number_from(1, 300), metavar="MM", help="of generated lines (default: 7 to 10)")
    add("--thickness", type=number_from(0.01, 3), metavar="MM", help="of generated lines (default: varied)")
    add("--grid", action="store_true", help="generate vertical lines too")
    add_seed_argument(parser)
    add_limit_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from rlplugin.documents import find_inputs, unique_stems

    limits = limits_from_namespace(arguments)
    pages, papers = (find_inputs(paths, arguments.output) for paths in (arguments.inputs, arguments.paper))
    writer = _Writer(arguments, _rulings(arguments, papers, limits), [each.path for each in pages + papers])
    failures = Failures()
    with progress(len(pages), "files") as advance:
        for each, stem in zip(pages, unique_stems(pages), strict=True):
            try:
                writer.cross(each.path, stem, limits)
            except OutputError:
                raise
            except RlpluginError as error:
                failures.add(error)
            advance(1)
    if writer.written:
        say(f"pairs written to `ruled` and `clean` in {arguments.output}: {len(writer.written)}")
    return failures.exit_code


class _Writer:
    def __init__(self, arguments: argparse.Namespace, rulings: Rulings, inputs: list[Path]) -> None:
        self._folder, self._seed = arguments.output, arguments.seed
        self._rulings, self._inputs = rulings, inputs
        self.written: set[str] = set()

    def cross(self, path: Path, stem: Path, limits: Limits) -> None:
        """Write each page of the file with each ruling."""
        import numpy as np

        from rlplugin.documents import read_pages, refuse_overwriting, write_image
        from rlplugin.image.canvas import to_page
        from rlplugin.synthesis.overlay import as_image

        for source in read_pages(path, limits):
            page = to_page(source.image)
            for label, ruling in self._rulings.items():
                name = _free(f"{_numbered(stem, source.number, source.count)}-{label}", self.written)
                ruled, clean = (self._folder / part / f"{name}.png" for part in ("ruled", "clean"))
                refuse_overwriting(self._inputs, [ruled, clean])
                # Seeded by name, so that a page's ruling does not depend on the rest of the batch.
                random = np.random.default_rng([self._seed, *name.encode(errors="surrogateescape")])
                write_image(as_image(page), clean)
                write_image(as_image(page, ruling.for_page(page, random)), ruled)
                self.written.add(name)


def _rulings(arguments: argparse.Namespace, papers: list[Input], limits: Limits) -> Rulings:
    from rlplugin.documents import read_pages
    from rlplugin.image.canvas import to_page
    from rlplugin.synthesis.overlay import GeneratedRuling, ScannedRuling
    from rlplugin.synthesis.rules import STYLES

    shape = arguments.pitch, arguments.thickness, arguments.grid
    styles = arguments.ruling or (_USUAL_STYLES if any(shape) or not papers else "")
    rulings: Rulings = {}
    for style in map(str.strip, styles.lower().split(",") if styles else ()):
        if style not in STYLES:
            raise UsageError(f"--ruling: unknown style {style!r}; choose from {', '.join(STYLES)}")
        rulings[style] = GeneratedRuling(style, *shape)
    for paper_page in (paper_page for paper in papers for paper_page in read_pages(paper.path, limits)):
        scanned = ScannedRuling(to_page(paper_page.image))
        if scanned.is_empty:
            raise InputError(f"{paper_page.name}: this paper shows no ruling")
        rulings[_free(_numbered(paper_page.path.stem, paper_page.number, paper_page.count), set(rulings))] = (
            scanned
        )
    return rulings


def _numbered(stem: Path | str, number: int, count: int) -> str:
    return f"{stem}-{number:0{len(str(count))}}" if count > 1 else str(stem)


def _free(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "+"
    return name
