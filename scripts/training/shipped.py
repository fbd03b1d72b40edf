"""How the package stores weights, and how they go back into their network for a run to go on from."""

from collections.abc import Collection, Iterable
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx.numpy_helper import from_array, to_array
from onnxruntime.quantization import CalibrationDataReader, QuantType, quantize_static
from torch import Tensor, nn

from rlplugin.methods.auto.runtime import WEIGHTS

_KERNEL_SIZE = 0.15  # The root mean square at which a run leaves its kernels, and which its steps suit.
_HALF = ".half"
_LOGITS = {
    "rmin": np.float32(-8),
    "rmax": np.float32(127 / 16),
}  # Beyond them a probability is 0 or 255 of 255.
Feed = dict[str, np.ndarray]


def halved(path: Path) -> onnx.ModelProto:
    """With its weights in 16 bits. onnxruntime widens them once, as it loads the file."""
    model = onnx.load(path)
    for each in model.graph.initializer:
        if each.data_type == onnx.TensorProto.FLOAT:
            widen = onnx.helper.make_node("Cast", [each.name + _HALF], [each.name], to=each.data_type)
            model.graph.node.insert(0, widen)
            each.CopyFrom(from_array(to_array(each).astype("float16"), each.name + _HALF))
    return model


class _Examples(CalibrationDataReader):
    def __init__(self, feeds: Iterable[Feed]) -> None:
        self._feeds = iter(feeds)

    def get_next(self) -> Feed | None:
        return next(self._feeds, None)


def in_bytes(path: Path, examples: Iterable[Feed], exact: Collection[str]) -> onnx.ModelProto:
    """Computing in 8 bits, with each layer's range taken from the examples. It overwrites the file."""
    model = onnx.load(path)
    makers = {node.output[0]: node for node in model.graph.node}
    logits = [each.name for each in model.graph.output]
    for name in logits:  # And what they are before they are rearranged
        if makers[name].op_type != "Conv":
            logits.append(makers[name].input[0])
    quantize_static(
        model,
        path,
        _Examples(examples),
        per_channel=True,
        reduce_range=True,  # Full weights overflow on x86 without VNNI, so that CPUs would disagree.
        activation_type=QuantType.QUInt8,
        nodes_to_exclude=[node.name for layer, node in _layers(model).items() if layer in exact],
        extra_options={"TensorQuantOverrides": {name: [dict(_LOGITS)] for name in logits}},
    )
    return onnx.load(path)


def with_bytes_out(model: onnx.ModelProto) -> onnx.ModelProto:
    """Its logits stay in 8 bits. Widening those of a whole page takes a fifth of the network's time."""
    for output in model.graph.output:
        last = next(node for node in model.graph.node if node.output[0] == output.name)
        last.CopyFrom(onnx.helper.make_node("Identity", last.input[:1], last.output))
        output.type.tensor_type.elem_type = onnx.TensorProto.UINT8
    return model


@torch.no_grad()
def restore(net: nn.Module, name: str) -> str:
    """Answers the commits of the runs that led to these weights, the last first.

    The file has each normalisation folded into its convolution. It comes back as a gain and an offset,
    whose statistics stay fixed: each restored layer is left in evaluation mode.
    """
    model = onnx.load(WEIGHTS / f"{name}.onnx")
    stored = _weights(model)
    norms = {pair[0]: pair[1] for pair in net.modules() if isinstance(pair, nn.Sequential)}
    for layer_name, node in _layers(model).items():
        layer = net.get_submodule(layer_name)
        kernel, *bias = (stored[key] for key in node.input[1:])
        if node.op_type == "ConvTranspose":  # `up`, in a 16-bit file. It is the same sum in another order.
            kernel, bias = kernel.permute(2, 3, 1, 0).reshape(layer.weight.shape), [bias[0].repeat(4)]
        if norm := norms.get(layer):
            gain = kernel.square().mean(dim=(1, 2, 3)).sqrt().clamp(min=1e-3) / _KERNEL_SIZE
            kernel = kernel / gain[:, None, None, None]
            norm.running_var.copy_(gain**-2 - norm.eps)
            norm.eval()
        layer.eval().weight.copy_(kernel)
        if bias:
            (norm or layer).bias.copy_(bias[0])
    origin = {each.key: each.value for each in model.metadata_props}
    return " ".join(origin[key] for key in ("commit", "after") if key in origin)


def _weights(model: onnx.ModelProto) -> dict[str, Tensor]:
    """By the names under which the convolutions take them."""
    stored = {
        each.name.removesuffix(_HALF): torch.tensor(to_array(each)).float()
        for each in model.graph.initializer
    }
    for node in model.graph.node:
        if node.op_type == "DequantizeLinear" and node.input[0] in stored:  # Their zero is at 0.
            steps, scale = stored[node.input[0]], stored[node.input[1]]
            stored[node.output[0]] = steps * scale.reshape(-1, *[1] * (steps.ndim - 1))
    return stored


def _layers(model: onnx.ModelProto) -> dict[str, onnx.NodeProto]:
    """The convolutions, by their names in the network."""
    return {node.name.split("/")[-2]: node for node in model.graph.node if node.op_type.startswith("Conv")}
