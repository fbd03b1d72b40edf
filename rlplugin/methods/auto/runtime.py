"""Loads the shipped networks."""

from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from rlplugin.core.privacy import silence_loaded_runtime

WEIGHTS = files("rlplugin.methods.auto") / "weights"


def session(name: str, keep_memory: bool) -> Any:
    return load(str(WEIGHTS / f"{name}.onnx"), keep_memory)


@cache
def load(path: str, keep_memory: bool) -> Any:
    """keep_memory: whether working memory is held for the next call, which suits many small ones."""
    import onnxruntime

    silence_loaded_runtime()
    options = onnxruntime.SessionOptions()
    # One core for each page: callers spread pages over the cores.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False  # Every input has another size.
    options.enable_cpu_mem_arena = keep_memory
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(Path(path).read_bytes(), options, providers=["CPUExecutionProvider"])
