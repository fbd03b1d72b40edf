"""How the package stores weights, and how they go back into their network for a run to go on from."""

import onnx
import torch
from onnx.numpy_helper import from_array, to_array
from torch import Tensor, nn

from rlplugin.methods.auto.runtime import WEIGHTS

_KERNEL_SIZE = 0.15  # The root mean square at which a run leaves its kernels, and which its steps suit.
_HALF = ".half"


def halve(model: onnx.ModelProto) -> None:
    """Store the weights in 16 bits. onnxruntime widens them once, as it loads the file."""
    for each in model.graph.initializer:
        if each.data_type == onnx.TensorProto.FLOAT:
            widen = onnx.helper.make_node("Cast", [each.name + _HALF], [each.name], to=each.data_type)
            model.graph.node.insert(0, widen)
            each.CopyFrom(from_array(to_array(each).astype("float16"), each.name + _HALF))


@torch.no_grad()
def restore(net: nn.Module, name: str, inputs: list[Tensor]) -> str:
    """Answers the commits of the runs that led to these weights, the last first.

    The file has each normalisation folded into its convolution. It comes back as a gain and an offset,
    whose statistics stay fixed: the network is left in evaluation mode.
    """
    model = onnx.load(WEIGHTS / f"{name}.onnx")
    stored = {
        each.name.removesuffix(_HALF): torch.tensor(to_array(each)).float()
        for each in model.graph.initializer
    }
    nodes = [node for node in model.graph.node if node.op_type in ("Conv", "ConvTranspose")]
    norms = {pair[0]: pair[1] for pair in net.modules() if isinstance(pair, nn.Sequential)}
    for layer, node in zip(_in_order_of_use(net.eval(), inputs), nodes, strict=True):
        kernel, *bias = (stored[key] for key in node.input[1:])
        if norm := norms.get(layer):
            gain = kernel.square().mean(dim=(1, 2, 3)).sqrt().clamp(min=1e-3) / _KERNEL_SIZE
            kernel = kernel / gain[:, None, None, None]
            norm.running_var.copy_(gain**-2 - norm.eps)
        layer.weight.copy_(kernel)
        if bias:
            (norm or layer).bias.copy_(bias[0])
    origin = {each.key: each.value for each in model.metadata_props}
    return " ".join(origin[key] for key in ("commit", "after") if key in origin)


def _in_order_of_use(net: nn.Module, inputs: list[Tensor]) -> list[nn.Module]:
    used: list[nn.Module] = []
    layers = (each for each in net.modules() if isinstance(each, nn.Conv2d | nn.ConvTranspose2d))
    hooks = [layer.register_forward_pre_hook(lambda layer, _: used.append(layer)) for layer in layers]
    net(*inputs)
    for hook in hooks:
        hook.remove()
    return used
