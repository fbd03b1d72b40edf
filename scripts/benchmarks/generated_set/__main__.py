"""Draw notebooks, tables and forms in three scripts, and print what line removal gains on them."""

import argparse
import os
import sys
from collections import defaultdict
from pathlib import Path

import cv2

import rlplugin
from scripts.benchmarks.generated_set.languages import LANGUAGES
from scripts.benchmarks.generated_set.layouts import LAYOUTS
from scripts.benchmarks.generated_set.scoring import AUTO, MORPHOLOGY, READ, Score, photograph_scores, scores
from scripts.benchmarks.generated_set.specimens import Specimen, specimens

ALL = "All"


def main() -> None:
    parser = argparse.ArgumentParser("scripts/benchmarks/generated", description=__doc__)
    parser.add_argument("--pages", type=int, default=2, help="of each layout in each script (default: 2)")
    parser.add_argument("--seed", type=int, default=0, help="another seed draws other pages (default: 0)")
    parser.add_argument("--save", type=Path, metavar="DIR", help="keep the pages, twins and texts there")
    arguments = parser.parse_args()
    if arguments.pages < 1 or arguments.seed < 0:
        parser.error("--pages must be at least 1, and --seed at least 0")
    os.environ["OMP_THREAD_LIMIT"] = "1"
    cv2.setNumThreads(1)

    pooled: dict[str, dict[str, Score]] = defaultdict(lambda: defaultdict(Score))
    photographed: dict[str, Score] = defaultdict(Score)
    total = arguments.pages * len(LAYOUTS) * len(LANGUAGES)
    for count, specimen in enumerate(specimens(arguments.pages, arguments.seed), 1):
        print(f"{count} of {total}: {specimen.name}", file=sys.stderr)
        if arguments.save:
            save(specimen, arguments.save)
        if count == 1:
            rlplugin.remove_lines(specimen.page)  # Loading the networks is no part of a page's time.
        for treatment, score in scores(specimen).items():
            for group in (ALL, specimen.layout, specimen.script):
                pooled[treatment][group] += score
        if specimen.number == 0:
            for treatment, score in photograph_scores(specimen).items():
                photographed[treatment] += score
    print_tables(pooled)
    print_photographs(photographed)


def save(specimen: Specimen, folder: Path) -> None:
    """As `rlplugin score` and `measure` take them."""
    for part, image in (("ruled", specimen.page), ("clean", specimen.twin)):
        (folder / part).mkdir(parents=True, exist_ok=True)
        image.save(folder / part / f"{specimen.name}.png", dpi=image.info["dpi"])
    (folder / "ruled" / f"{specimen.name}.gt.txt").write_text(specimen.text + "\n", encoding="utf-8")
    if specimen.number == 0:
        (folder / "photographed").mkdir(exist_ok=True)
        specimen.photographed().save(folder / "photographed" / f"{specimen.name}.png")


def print_tables(pooled: dict[str, dict[str, Score]]) -> None:
    removers, groups = (MORPHOLOGY, AUTO), [*LAYOUTS, *LANGUAGES]
    pages = pooled[AUTO][ALL].pages
    heading(f"{pages} pages", "Pixel F1", "CER", "Word F1", "Cleaning, s a page", "With OCR, s a page")
    for treatment, by_group in pooled.items():
        score, removes = by_group[ALL], treatment in removers
        row(
            treatment,
            percent(score.pixels.f1) if removes else "",
            percent(score.text.cer) + "%",
            percent(score.text.word_f1),
            f"{score.cleaning / pages:.2f}" if removes else "",
            f"{score.total / pages:.2f}",
        )
    heading("Pixel F1", *groups)
    for treatment in removers:
        row(treatment, *(percent(pooled[treatment][group].pixels.f1) for group in groups))
    heading("CER", *groups)
    for treatment, by_group in pooled.items():
        row(treatment, *(percent(by_group[group].text.cer) + "%" for group in groups))
    heading(f"Cells, by {READ}", "Exactly right", "Doubtful", "Wrong among the others")
    for group in (ALL, *LANGUAGES):
        row(group, *pooled[READ][group].cells.percents())


def print_photographs(scored: dict[str, Score]) -> None:
    heading(f"{scored[READ].pages} pages, photographed", "CER", "Word F1", "s a page")
    for treatment, score in scored.items():
        row(
            treatment,
            percent(score.text.cer) + "%",
            percent(score.text.word_f1),
            f"{score.total / score.pages:.2f}",
        )


def percent(share: float | None) -> str:
    return f"{100 * (share or 0):.1f}"


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|")


def heading(*titles: str) -> None:
    print()
    row(*titles)
    print("|---" * len(titles) + "|")


if __name__ == "__main__":
    try:
        main()
    except rlplugin.RlpluginError as error:
        sys.exit(str(error))
