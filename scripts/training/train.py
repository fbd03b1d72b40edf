"""Train one of the default method's networks, on generated pages only. See docs/training.md.

    python -m scripts.training.train strips|headlines|page_map WORK [--further]

Each round draws new examples from its own seed, and ends with a checkpoint and the weights in WORK.
Run the same command again to resume.
"""

import argparse
import ctypes
import subprocess
import sys
import time
from collections import deque
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import cv2
import numpy as np
import onnx
import torch
from torch import Tensor, nn
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from scripts.training import checkpoints, shipped
from scripts.training.muon import HAS_BFLOAT16, Muon
from scripts.training.recipe import Recipe

WARM_UP = 60  # steps
FURTHER_RATE = 0.4  # of the recipe's, for a run that goes on from trained weights
HELD_OUT = 0.15  # of one round's examples
ROOT = Path(__file__).parents[2]


def train(name: str, recipe: Recipe, work: Path, seed: int, further: bool) -> None:
    torch.manual_seed(seed)
    net = recipe.network().to(memory_format=torch.channels_last)
    rng = np.random.default_rng([seed, 0])
    held_out = _draw(recipe, rng, int(HELD_OUT * recipe.examples))
    tests = [_batch(recipe, rng, held_out, chosen) for chosen in _order(rng, len(held_out), recipe.batch, 1)]
    origin = {"commit": _commit(), "seed": str(seed), "dpi": str(recipe.dpi), "rounds": str(recipe.rounds)}
    if start := name if further else recipe.parent:
        origin["after"] = shipped.restore(net, start)
    rate = recipe.rate * (FURTHER_RATE if start else 1)
    average = AveragedModel(net, multi_avg_fn=get_ema_multi_avg_fn(0.99), use_buffers=True).eval()
    kernels = {key: p for key, p in net.named_parameters() if p.ndim == 4 and min(p.flatten(1).shape) >= 16}
    muon = Muon(kernels.values(), rate, weight_decay=0.05)
    adam = torch.optim.AdamW([p for key, p in net.named_parameters() if key not in kernels], weight_decay=0)
    parts = {"net": net, "average": average, "muon": muon, "adam": adam}
    checkpoint = work / f"{name}.safetensors"
    first = checkpoints.load(checkpoint, parts, origin)

    def losses(model: nn.Module, inputs: list[Tensor], truth: list[Tensor]) -> Tensor:
        with torch.autocast("cpu", enabled=HAS_BFLOAT16):
            outputs = model(*inputs)
        return recipe.losses([output.float() for output in outputs], truth)

    @torch.no_grad()
    def held_out_losses() -> np.ndarray:
        return torch.stack([losses(average, *test) for test in tests]).mean(0).numpy().round(4)

    print(f"after round {first}: losses {held_out_losses()}", flush=True)
    recent: deque[list] = deque(maxlen=recipe.spread)
    for done in range(max(0, first - recipe.spread + 1), recipe.rounds):
        started, rng = time.monotonic(), np.random.default_rng([seed, 1, done])
        recent.append(_draw(recipe, rng, recipe.examples))
        if done < first:  # Drawn again for a run that resumes
            continue
        examples, drawn = [example for each in recent for example in each], time.monotonic()
        order = _order(rng, len(examples), recipe.batch, -(-recipe.epochs // len(recent)))
        order = order[: recipe.examples * recipe.epochs // recipe.batch]
        for step, chosen in enumerate(order, done * len(order)):
            net.zero_grad()
            losses(net, *_batch(recipe, rng, examples, chosen)).sum().backward()
            nn.utils.clip_grad_norm_(net.parameters(), 1)
            share = min((step + 1) / WARM_UP, 1 - step / recipe.rounds / len(order))
            for optimiser in (muon, adam):
                optimiser.param_groups[0]["lr"] = rate * share
                optimiser.step()
            if step % 4 == 0:
                average.update_parameters(net)
        checkpoints.save(checkpoint, parts, origin, done + 1)
        with torch.no_grad():
            _export(
                average.module,
                recipe,
                [inputs for inputs, _ in tests],
                work / f"{name}.onnx",
                origin | {"trained": str(done + 1)},
            )
        times = f"{drawn - started:.0f} s to draw, {time.monotonic() - drawn:.0f} s to learn"
        print(f"round {done + 1} of {recipe.rounds}, {times}: losses {held_out_losses()}", flush=True)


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
    partial = path.with_suffix(".partial")
    torch.onnx.export(
        net,
        tuple(singles[0]),
        partial,
        input_names=list(recipe.inputs),
        output_names=list(recipe.outputs),
        dynamic_axes={name: {axis: f"{name}_{axis}" for axis in varying} for name, varying in axes.items()},
        opset_version=17,
        dynamo=False,
    )
    feeds = (dict(zip(recipe.inputs, map(Tensor.numpy, single), strict=True)) for single in singles)
    model = shipped.in_bytes(partial, feeds, recipe.exact) if recipe.in_bytes else shipped.halved(partial)
    onnx.helper.set_model_props(model, origin)
    partial.write_bytes(model.SerializeToString())
    partial.replace(path)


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
