"""`rlplugin score`: pixel precision, recall and F1 of a cleaned page."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from rlplugin.core.errors import UsageError
from rlplugin.removal.options import add_limit_arguments, limits_from_namespace

if TYPE_CHECKING:
    from rlplugin.evaluation.metrics.pixels import PixelErrors

SUMMARY = "count the pixels that were rightly erased, wrongly erased and missed"
EXAMPLE = """\
rlplugin score ruled.png cleaned.png clean.png --overlay errors.png
rlplugin score pages/ruled cleaned pages/clean"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ruled", type=Path, metavar="RULED", help="the page with its lines, or a folder")
    parser.add_argument("cleaned", type=Path, metavar="CLEANED", help="what a method made of it")
    parser.add_argument("truth", type=Path, metavar="TRUTH", help="the same page without lines")
    parser.add_argument(
        "--overlay",
        type=Path,
        metavar="FILE",
        help="draw one page's errors: green rightly erased, red wrongly erased, blue missed",
    )
    add_limit_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from PIL import Image

    from rlplugin.documents import refuse_overwriting, write_image
    from rlplugin.evaluation import page_versions
    from rlplugin.evaluation.metrics.pixels import PixelErrors, PixelTruth
    from rlplugin.image.canvas import to_page

    limits, overlay = limits_from_namespace(arguments), arguments.overlay
    matched = page_versions.match_files([arguments.ruled, arguments.cleaned, arguments.truth])
    if overlay:
        refuse_overwriting(matched[0], [overlay])
    rows = {}
    for files in matched:
        for ruled, cleaned, clean in page_versions.read_together(files, limits):
            if overlay and len(matched) * ruled.count > 1:
                raise UsageError("--overlay draws one page; give three files of one page each")
            page = to_page(ruled.image)
            truth = PixelTruth(page, page_versions.clean_image_of(page, ruled, clean))
            result = page_versions.seen_like(page, ruled, cleaned).darkness
            rows[ruled.name] = truth.count(result)
            if overlay:
                picture = Image.fromarray(truth.overlay(result))
                picture.info["dpi"] = (page.dpi, page.dpi)
                write_image(picture, overlay)

    print(f"{'precision':>9} {'recall':>7} {'F1':>7} {'erased':>9} {'harmed':>9} {'missed':>9}  page")
    total = [("all", sum(rows.values(), PixelErrors()))] if len(rows) > 1 else []
    for name, errors in [*rows.items(), *total]:
        print(f"{_metrics(errors)}  {name}")
    return 0


def _metrics(errors: PixelErrors) -> str:
    rates = errors.precision, errors.recall, errors.f1
    precision, recall, f1 = ("-" if rate is None else f"{100 * rate:.2f}" for rate in rates)
    return f"{precision:>9} {recall:>7} {f1:>7} {errors.erased:9} {errors.harmed:9} {errors.missed:9}"
