"""Train the number reader, on generated entries only. See docs/numbers.md.

    scripts/training/numbers/fetch-fonts WORK/fonts
    python -m scripts.training.numbers WORK

Each round draws new entries, and is validated on other fonts and another seed. WORK gets a checkpoint after
each round, and numbers.onnx from the best one. Run the same command again to resume.
"""

import argparse
import subprocess
import time
from collections import defaultdict
from itertools import groupby
from pathlib import Path
from random import Random
from typing import NamedTuple

import cv2
import numpy as np
import onnx
import torch
from torch import Tensor, nn
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from rlplugin.ocr.retry.numbers.alphabet import ALPHABET, BLANK, HEIGHT, LETTERS
from rlplugin.ocr.retry.numbers.decoding import spelling_of
from scripts.training import checkpoints, shipped
from scripts.training.muon import HAS_BFLOAT16, Muon
from scripts.training.numbers.faces import load_faces
from scripts.training.numbers.model import NumberNet, loss
from scripts.training.numbers.setting import EntrySetter, Span
from scripts.training.numbers.wear import worn

ROUNDS = 60
BATCH = 48
BATCHES = 800  # In a round
VALIDATION_BATCHES = 80
RATE = 0.004  # It falls to 0.
WARM_UP = 100  # Steps
_SORTED = 40  # So many batches are drawn at once and sorted by width, to save on padding.
_WIDTH_STEP = 16  # Each new width costs the convolutions a new plan.


class Batch(NamedTuple):
    darkness: Tensor
    entries: list[list[Span]]
    scripts: list[str]


def draw(setter: EntrySetter, rng: Random, count: int) -> list[Batch]:
    examples = []
    for _ in range(count * BATCH):
        ink, spans, script = setter.entry(rng)
        examples.append((*worn(rng, ink, spans, script), script))
    examples.sort(key=lambda example: example[0].shape[1] * rng.uniform(0.85, 1.15))
    batches = []
    for start in range(0, len(examples), BATCH):
        images, entries, scripts = zip(*examples[start : start + BATCH], strict=True)
        width = -(-max(image.shape[1] for image in images) // _WIDTH_STEP) * _WIDTH_STEP
        darkness = np.zeros((BATCH, 1, HEIGHT, width), np.float32)
        for own, image in zip(darkness, images, strict=True):
            own[0, :, : image.shape[1]] = image
        batches.append(Batch(torch.from_numpy(darkness), list(entries), list(scripts)))
    return rng.sample(batches, count)


def logits(net: nn.Module, batch: Batch) -> Tensor:
    with torch.autocast("cpu", enabled=HAS_BFLOAT16):
        return net(batch.darkness.contiguous(memory_format=torch.channels_last)).float()


@torch.no_grad()
def validate(net: nn.Module, batches: list[Batch]) -> dict[str, float]:
    """The % of entries that are read exactly, by script, and of words in which no digit is read."""
    hits = defaultdict(list)
    for batch in batches:
        for best, spans, script in zip(logits(net, batch).argmax(2).tolist(), *batch[1:], strict=True):
            read = "".join(ALPHABET[number] for number, _ in groupby(best)).replace(BLANK, "")
            truth = "".join(span.label for span in spans)
            if LETTERS in truth and not any(map(str.isdigit, truth)):
                kind, hit = "words declined", not any(map(str.isdigit, read))
            else:
                kind, hit = script, spelling_of(read) == spelling_of(truth)
            hits[kind].append(hit)
            hits["all"].append(hit)
    return {kind: round(100 * float(np.mean(own)), 2) for kind, own in sorted(hits.items())}


def export(net: nn.Module, path: Path, examples: list[Batch], origin: dict[str, str]) -> None:
    partial = path.with_suffix(".partial")
    torch.onnx.export(
        net,
        (torch.zeros(1, 1, HEIGHT, 64),),
        partial,
        input_names=["darkness"],
        output_names=["logits"],
        dynamic_axes={"darkness": {3: "width"}, "logits": {1: "frames"}},
        opset_version=17,
        dynamo=False,
    )
    feeds = ({"darkness": entry[None].numpy()} for batch in examples for entry in batch.darkness[:4])
    model = shipped.in_bytes(partial, feeds, exact=("classes",))
    onnx.helper.set_model_props(model, origin | {"alphabet": ALPHABET})
    partial.write_bytes(model.SerializeToString())
    partial.replace(path)


def train(work: Path, rounds: int, seed: int) -> None:
    torch.manual_seed(seed)
    training, validation = map(EntrySetter, load_faces(work / "fonts"))
    tests = draw(validation, Random("validation"), VALIDATION_BATCHES)
    net = NumberNet().to(memory_format=torch.channels_last)
    average = AveragedModel(net, multi_avg_fn=get_ema_multi_avg_fn(0.98), use_buffers=True).eval()
    kernels = {key: p for key, p in net.named_parameters() if p.ndim == 4 and "classes" not in key}
    muon = Muon(kernels.values(), RATE, weight_decay=0.05)
    adam = torch.optim.AdamW([p for key, p in net.named_parameters() if key not in kernels], weight_decay=0)
    parts = {"net": net, "average": average, "muon": muon, "adam": adam}
    describe = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    commit = subprocess.check_output(describe, cwd=Path(__file__).parent, text=True).strip()
    origin = {"commit": commit, "seed": str(seed), "rounds": str(rounds)}
    checkpoint, weights = work / "numbers.safetensors", work / "numbers.onnx"
    first = checkpoints.load(checkpoint, parts, origin)
    best = (
        float({each.key: each.value for each in onnx.load(weights).metadata_props}["validated"])
        if first
        else 0
    )
    for done in range(first, rounds):
        started, rng, losses = time.process_time(), Random(f"{seed} {done}"), []
        batches = (batch for _ in range(BATCHES // _SORTED) for batch in draw(training, rng, _SORTED))
        for step, batch in enumerate(batches, done * BATCHES):
            net.zero_grad()
            (own := loss(logits(net, batch), batch.entries)).backward()
            losses.append(own.item())
            nn.utils.clip_grad_norm_(net.parameters(), 5)
            for optimiser in (muon, adam):
                optimiser.param_groups[0]["lr"] = RATE * min(
                    (step + 1) / WARM_UP, 1 - step / rounds / BATCHES
                )
                optimiser.step()
            if step % 4 == 0:
                average.update_parameters(net)
        scores = validate(average, tests)
        if scores["all"] >= best:
            best = scores["all"]
            export(
                average.module, weights, tests, origin | {"trained": str(done + 1), "validated": str(best)}
            )
        checkpoints.save(checkpoint, parts, origin, done + 1)
        spent = time.process_time() - started
        print(
            f"round {done + 1} of {rounds}, {spent:.0f} s: loss {np.mean(losses):.3f}, {scores}", flush=True
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("work", type=Path, help="a folder with fonts/, for the checkpoint and the weights")
    parser.add_argument("--rounds", type=int, default=ROUNDS)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)
    train(arguments.work, arguments.rounds, arguments.seed)


if __name__ == "__main__":
    main()
