"""Train one of the default method's networks, on generated pages only. See docs/training.md.

    python -m scripts.training.train strips|headlines|page_map WORK [--further]

Each round draws new examples from its own seed, and ends with a checkpoint in WORK, beside the best weights.
Run the same command again to resume.
"""

import argparse
import ctypes
import subprocess
import sys
import time
from collections import deque
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path

import cv2
import numpy as np
import onnx
import torch
from safetensors import safe_open
from torch import Tensor, nn
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from scripts.training import checkpoints, shipped
from scripts.training.muon import HAS_BFLOAT16, Muon
from scripts.training.recipe import Recipe

WARM_UP = 60  # steps
FURTHER_RATE = 0.25  # of the recipe's, for layers that are trained already
HELD_OUT = 0.15  # of one round's examples
ROOT = Path(__file__).parents[2]


def train(name: str, recipe: Recipe, work: Path, seed: int, further: bool) -> None:
    torch.manual_seed(seed)
    net = recipe.network().to(memory_format=torch.channels_last)
    rng = np.random.default_rng([seed, 0])
    held_out = _draw(recipe, rng, int(HELD_OUT * recipe.examples))
    tests = [_batch(recipe, rng, held_out, chosen) for chosen in _order(rng, len(held_out), recipe.batch, 1)]
    origin = {"commit": _commit(), "seed": str(seed), "dpi": str(recipe.dpi)}
    if start := name if further else recipe.parent:
        origin["after"] = shipped.restore(net, start)
    average = AveragedModel(net, multi_avg_fn=get_ema_multi_avg_fn(0.99), use_buffers=True).eval()
    muon, adam = _optimisers(net, recipe.rate)
    parts = {"net": net, "average": average, "muon": muon, "adam": adam}
    checkpoint, weights = work / f"{name}.safetensors", work / f"{name}.onnx"
    first = _resumed(checkpoint, parts, origin, recipe)
    best = _stored_score(weights) if first else -np.inf
    rates = [group["lr"] for group in _groups(*_optimisers(net, recipe.rate))]

    def run(model: nn.Module, *inputs: Tensor) -> list[Tensor]:
        with torch.autocast("cpu", enabled=HAS_BFLOAT16):
            return [output.float() for output in model(*inputs)]

    @torch.no_grad()
    def report(heading: str) -> float:
        """Answers the score."""
        losses = torch.stack([recipe.losses(run(average, *inputs), truth) for inputs, truth in tests])
        scores = recipe.validate(partial(run, average)) if recipe.validate else {}
        metrics = "".join(f", {key} {value:.2f}" for key, value in scores.items())
        print(f"{heading}: losses {losses.mean(0).numpy().round(4)}{metrics}", flush=True)
        return scores.get("score", np.inf)

    report(f"after round {first}")
    recent: deque[list] = deque(maxlen=recipe.spread)
    for done in range(max(0, first - recipe.spread + 1), recipe.rounds):
        started, rng = time.process_time(), np.random.default_rng([seed, 1, done])
        recent.append(_draw(recipe, rng, recipe.examples))
        if done < first:  # Drawn again for a run that resumes
            continue
        examples, drawn = [example for each in recent for example in each], time.process_time()
        order = _order(rng, len(examples), recipe.batch, -(-recipe.epochs // len(recent)))
        order = order[: recipe.examples * recipe.epochs // recipe.batch]
        for step, chosen in enumerate(order, done * len(order)):
            net.zero_grad()
            inputs, truth = _batch(recipe, rng, examples, chosen)
            recipe.losses(run(net, *inputs), truth).sum().backward()
            nn.utils.clip_grad_norm_(net.parameters(), 1)
            cooled = max(0, 1 - (1 - step / recipe.rounds / len(order)) / recipe.cooling)
            share = min((step + 1) / WARM_UP, 1 - cooled ** (1 / recipe.steepness))
            for group, rate in zip(_groups(muon, adam), rates, strict=True):
                group["lr"] = rate * share
            muon.step()
            adam.step()
            if step % 4 == 0:
                average.update_parameters(net)
        times = f"{drawn - started:.0f} s to draw, {time.process_time() - drawn:.0f} s to learn"
        if (score := report(f"round {done + 1} of {recipe.rounds}, {times}")) >= best:
            best, made = score, origin | {"rounds": str(recipe.rounds), "trained": str(done + 1)}
            made |= {"score": str(score)} if recipe.validate else {}
            with torch.no_grad():
                _export(average.module, recipe, [inputs for inputs, _ in tests], weights, made)
        checkpoints.save(checkpoint, parts, origin | {"rounds": str(recipe.rounds)}, done + 1)


def _optimisers(net: nn.Module, rate: float) -> tuple[Muon, torch.optim.AdamW]:
    """Layers that `shipped.restore` left in evaluation mode are trained already, and learn more slowly."""
    kernels, others = [], []
    for is_new in (True, False):
        layers = (layer for layer in net.modules() if layer.training == is_new)
        own = [each for layer in layers for each in layer.parameters(recurse=False)]
        for groups, is_kernel in ((kernels, True), (others, False)):
            chosen = [p for p in own if is_kernel == (p.ndim == 4 and min(p.flatten(1).shape) >= 16)]
            groups.append({"params": chosen, "lr": rate * (1 if is_new else FURTHER_RATE)})
    return Muon(kernels, rate, weight_decay=0.05), torch.optim.AdamW(others, weight_decay=0)


def _groups(*optimisers: torch.optim.Optimizer) -> list[dict]:
    return [group for optimiser in optimisers for group in optimiser.param_groups]


def _resumed(checkpoint: Path, parts: checkpoints.Parts, origin: dict[str, str], recipe: Recipe) -> int:
    """How many rounds are done. Until its rate begins to fall, a run may be given another length."""
    rounds = recipe.rounds
    if checkpoint.exists():
        with safe_open(checkpoint, "pt") as file:
            planned, trained = (int(file.metadata()[key]) for key in ("rounds", "trained"))
        rounds = planned if trained <= (1 - recipe.cooling) * min(planned, rounds) else rounds
    return checkpoints.load(checkpoint, parts, origin | {"rounds": str(rounds)})


def _stored_score(weights: Path) -> float:
    return float({each.key: each.value for each in onnx.load(weights).metadata_props}.get("score", "-inf"))


def _draw(recipe: Recipe, rng: np.random.Generator, count: int) -> list:
    return [recipe.draw(rng) for _ in range(count)]


def _order(rng: np.random.Generator, count: int, batch: int, epochs: int) -> np.ndarray:
    order = np.concatenate([rng.permutation(count) for _ in range(epochs)])
    return order[: len(order) // batch * batch].reshape(-1, batch)


def _batch(
    recipe: Recipe, rng: np.random.Generator, examples: list, chosen: np.ndarray
) -> tuple[list[Tensor], list[Tensor]]:
    return recipe.prepare(
        rng, [np.stack(field) for field in zip(*(examples[i] for i in chosen), strict=True)]
    )


def _export(
    net: nn.Module, recipe: Recipe, batches: list[list[Tensor]], path: Path, origin: dict[str, str]
) -> None:
    singles = [
        [each[None].contiguous() for each in one] for inputs in batches for one in zip(*inputs, strict=True)
    ]
    axes = recipe.inputs | recipe.outputs
    unfinished = path.with_suffix(".partial")
    torch.onnx.export(
        net,
        tuple(singles[0]),
        unfinished,
        input_names=list(recipe.inputs),
        output_names=list(recipe.outputs),
        dynamic_axes={name: {axis: f"{name}_{axis}" for axis in varying} for name, varying in axes.items()},
        opset_version=17,
        dynamo=False,
    )
    feeds = (dict(zip(recipe.inputs, map(Tensor.numpy, single), strict=True)) for single in singles)
    model = (
        shipped.in_bytes(unfinished, feeds, recipe.exact) if recipe.in_bytes else shipped.halved(unfinished)
    )
    model = shipped.with_bytes_out(model) if recipe.bytes_out else model
    onnx.helper.set_model_props(model, origin)
    unfinished.write_bytes(model.SerializeToString())
    unfinished.replace(path)


def _commit() -> str:
    """The commit that holds the recipe, marked if the working tree differs from it."""
    describe = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    return subprocess.run(describe, cwd=ROOT, capture_output=True, text=True, check=True).stdout.strip()


def _keep_freed_memory() -> None:
    """glibc would hand each step's tensors back to the system, and fault them in again in the next."""
    if sys.platform == "linux":
        for trim_or_mmap_threshold in (-1, -3):
            ctypes.CDLL(None).mallopt(trim_or_mmap_threshold, 1 << 30)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("network", choices=("strips", "headlines", "page_map"))
    parser.add_argument("work", type=Path, help="a folder for the checkpoint and the weights")
    parser.add_argument("--rounds", type=int, help="how many, if not the recipe's")
    parser.add_argument("--further", action="store_true", help="go on from the weights in the package")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)
    _keep_freed_memory()
    arguments.work.mkdir(parents=True, exist_ok=True)
    recipe = import_module(f"scripts.training.{arguments.network}").RECIPE
    recipe = replace(recipe, rounds=arguments.rounds or recipe.rounds)
    train(arguments.network, recipe, arguments.work, arguments.seed, arguments.further)


if __name__ == "__main__":
    main()
