"""`rlplugin tune`: fit a method's parameters to the user's pages."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from rlplugin.cli.arguments import positive_int
from rlplugin.cli.console import say
from rlplugin.cli.interruption import interrupted_exit_code
from rlplugin.cli.numbers import add_seed_argument, number_from
from rlplugin.cli.pairs import add_pair_argument, paired_files
from rlplugin.cli.reading_run import add_engine_arguments, chosen_recognition
from rlplugin.core.errors import UsageError
from rlplugin.core.vocabulary import SCRIPTS
from rlplugin.removal.options import Cleaning, add_limit_arguments

if TYPE_CHECKING:
    from rlplugin.methods import Method, Parameter
    from rlplugin.tuning.objectives import Mapper
    from rlplugin.tuning.search import Objective, Search

SUMMARY = "fit a method's settings to your pages"
EXAMPLE = """\
rlplugin tune --method alcm --pair ruled.png clean.png -o settings.toml
rlplugin tune --method alcm scans/ --truth truth/ -l ara -o settings.toml
rlplugin clean scans/ --method alcm --settings settings.toml -o cleaned/"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("inputs", nargs="*", metavar="INPUT", help="images, PDFs or folders, to fit by character error rate")
    add("--method", required=True, metavar="NAME", help="a name from `rlplugin methods`")
    add("-o", "--output", required=True, type=Path, metavar="FILE", help="the TOML file to write")
    add_pair_argument(parser, required=False)
    add("--truth", type=Path, metavar="PATH", help="the ground truth of INPUT: a file or a folder")
    add("--truth-encoding", metavar="NAME", help="its encoding, if that is ambiguous, such as cp1256")
    add_engine_arguments(parser)
    add("--script", metavar="SCRIPT", help=f"a hint for the method: {', '.join(SCRIPTS)}")
    add("-j", "--jobs", type=positive_int, metavar="N", help="pages to work on at once (default: all cores)")
    add_limit_arguments(parser)

    search = parser.add_argument_group("search")
    add = search.add_argument
    add("--settings", type=Path, metavar="FILE", help="start from these, not from the defaults")
    add("--only", default="", metavar="NAME,...", help="leave all other parameters as they are")
    add("--per-direction", action="store_true", help="tune horizontal lines, then vertical ones")
    add("--steps", type=positive_int, default=45, metavar="N", help="combinations to try (default: 45)")
    add("--t0", type=number_from(0), default=100, metavar="T", help="first temperature (default: 100)")
    add("--alpha", type=number_from(0), default=2, metavar="A", help="how fast it cools (default: 2)")
    add(
        "--least-gain",
        type=number_from(0),
        default=0.3,
        metavar="POINTS",
        help="take back changes that gain less than this (default: 0.3)",
    )
    add_seed_argument(search)


def run(arguments: argparse.Namespace) -> int:
    from concurrent.futures import ThreadPoolExecutor

    from loky import cpu_count

    from rlplugin.removal import registry, settings
    from rlplugin.tuning import results
    from rlplugin.tuning.annealing import Schedule
    from rlplugin.tuning.search import Search, tunable_parameters

    cleaning = Cleaning.from_namespace(arguments, languages=arguments.language)
    cleaning.check()
    method = registry.get_method(cleaning.method)
    start = settings.resolve(method, cleaning.settings)
    parameters = tunable_parameters(method, arguments.only.replace(",", " ").split())
    per_direction = arguments.per_direction or start[0] != start[1]
    if per_direction and not method.horizontal_only:
        raise UsageError(f"--per-direction: {method.name} finds all directions at once")

    pool = ThreadPoolExecutor(arguments.jobs or cpu_count())
    objective = _objective(arguments, method, cleaning, pool.map)
    search = Search(objective, _reporter(arguments, method, parameters, per_direction))
    try:
        search.run(
            parameters,
            start,
            Schedule(arguments.t0, arguments.steps, arguments.alpha),
            seed=arguments.seed,
            per_direction=per_direction,
            least_gain=arguments.least_gain / 100,
        )
        code, ending = 0, "wrote"
    except KeyboardInterrupt:
        if not search.trials:
            raise
        code, ending = interrupted_exit_code(), "interrupted; wrote the best so far to"
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    results.write_results(search, method, parameters, arguments.output)
    if search.best.score != search.top.score:
        say(f"took back changes that gained less than {arguments.least_gain:g} points (--least-gain)")
    say(results.outcome(search))
    say(f"{ending} {arguments.output}, and every trial to {results.trials_path(arguments.output)}")
    return code


def _reporter(
    arguments: argparse.Namespace, method: Method, parameters: list[Parameter], per_direction: bool
) -> Callable[[Search], None]:
    """Shows each trial as it ends. Saves too, so that even a killed run leaves its best."""
    from rlplugin.tuning import results

    steps = arguments.steps * (1 + per_direction)

    def report(search: Search) -> None:
        results.write_results(search, method, parameters, arguments.output)
        trial = search.trials[-1]
        place = f"{len(search.trials) - 1}/{steps}" if trial.stage == "anneal" else trial.stage
        scores = f"{search.objective.name} {results.percent(trial):>6}  best {results.percent(search.top):>6}"
        values = " ".join(map("=".join, results.columns(trial, parameters, per_direction).items()))
        say(f"{place:>8}  {scores}  {values}")

    return report


def _objective(
    arguments: argparse.Namespace, method: Method, cleaning: Cleaning, mapper: Mapper
) -> Objective:
    from rlplugin.evaluation.page_versions import read_pairs
    from rlplugin.tuning.objectives import PixelF1

    if arguments.inputs and arguments.truth and not arguments.pair:
        return _text_objective(arguments, method, cleaning, mapper)
    if arguments.inputs or arguments.truth or not arguments.pair:
        raise UsageError("give either --pair RULED CLEAN, or INPUT... with --truth PATH")
    pairs = paired_files(arguments)
    _spare([file for files in pairs for file in files], arguments)
    return PixelF1(method, read_pairs(pairs, cleaning.limits, cleaning.script), mapper)


def _text_objective(
    arguments: argparse.Namespace, method: Method, cleaning: Cleaning, mapper: Mapper
) -> Objective:
    from rlplugin.documents import count_pages, find_inputs, read_pages
    from rlplugin.evaluation.ground_truth.files import Document, Truth
    from rlplugin.image.canvas import for_reading
    from rlplugin.tuning.objectives import CharacterErrorRate

    recognition = chosen_recognition(arguments, fast=True)
    recognition.check()
    inputs = find_inputs(arguments.inputs)
    documents = [Document(str(each.path), each.relative, count_pages(each.path)) for each in inputs]
    truth = Truth(arguments.truth, arguments.language, cleaning.limits, arguments.truth_encoding)
    _spare([*(each.path for each in inputs), *truth.files(documents)], arguments)
    passages = truth.passages(documents)
    images = {
        (name, number): for_reading(page.image)
        for passage in passages
        for name, number in passage.pages
        for page in read_pages(name, cleaning.limits, [number])
    }
    return CharacterErrorRate(method, cleaning.script, recognition, images, passages, mapper)


def _spare(inputs: list[Path], arguments: argparse.Namespace) -> None:
    from rlplugin.documents import refuse_overwriting
    from rlplugin.tuning.results import trials_path

    start = [arguments.settings] if arguments.settings else []
    refuse_overwriting([*inputs, *start], [arguments.output, trials_path(arguments.output)])
