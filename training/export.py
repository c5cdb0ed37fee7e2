"""Writes a network as engine/network/graph_file.cpp reads it. Its graph is recorded as it runs."""
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from training.bridge import INPUTS
from training.conditioning import CONDITIONING, Perceptron
from training.layers import Convolution, FilterBank, Layer, Modulate, Unshuffle
from training.loss import ONE
from training.network import Inputs, Network

SIGNATURE = "whetnet2"
# What stands for 1 in the other tensors. Hidden ones need room for the strongest edges.
HIDDEN_ONE, FACTOR_ONE = 192, 32768
# The engine adds a kernel's weights together in 16 bits, and its sums must fit 32 even for outputs far too large.
LARGEST_WEIGHT, LARGEST_KERNEL, LARGEST_SHIFT, LARGEST_FACTOR_SHIFT = 10_000, 32_000, 12, 8


@dataclass(frozen=True)
class Node:
    name: str
    one: int


def array(tensor: Tensor) -> np.ndarray:
    return tensor.detach().double().numpy()


def rounded_keeping_sums(weights: np.ndarray) -> np.ndarray:
    """Each output's rounding errors cancel, so that a flat picture stays flat."""
    running = np.rint(np.cumsum(weights.reshape(len(weights), -1), 1))
    return np.diff(running, prepend=0).reshape(weights.shape)


def bits_to_spare(kernel: np.ndarray) -> int:
    sizes = np.abs(kernel)
    summed = sizes.sum((1, 2)) if kernel.ndim > 2 else sizes
    return int(-np.log2(max(sizes.max() / LARGEST_WEIGHT, summed.max() / LARGEST_KERNEL, 2.0**-LARGEST_SHIFT)))


def checksum(data: bytes) -> int:
    """FNV-1a."""
    value = 2166136261
    for byte in data:
        value = (value ^ byte) * 16777619 % 2**32
    return value


class Recorder:
    def __init__(self, network: Network) -> None:
        self.names = {layer: name for name, layer in network.named_modules()}
        self.outputs: set[Layer] = {network.decoder.synthesis, network.denoiser.decoder.synthesis}
        self.lines: list[str] = []
        self.weights = b""
        self.nodes: dict[Tensor, Node] = {}
        self.recorded: dict[Layer, Node] = {}

    def line(self, *words: object) -> None:
        self.lines.append(" ".join(map(str, words)))

    def input(self, name: str, level: int, channels: int) -> Tensor:
        tensor = torch.zeros(channels, 32 >> level, 32 >> level, 1)
        self.nodes[tensor] = Node(name, ONE)
        self.line("input", name, level, channels)
        return tensor

    def perceptron(self, name: str, layers: Perceptron, mean: np.ndarray | float, spread: np.ndarray | float) -> None:
        """The first layer takes in the standardising of its inputs."""
        matrices = [array(matrix) for matrix in layers.layers]
        self.line("perceptron", name, matrices[0].shape[1] - 1, *map(len, matrices))
        for matrix in matrices:
            weights = matrix[:, :-1] / spread
            biases = matrix[:, -1] - (weights * mean).sum(1)
            self.weights += weights.astype("<f4").tobytes() + biases.astype("<f4").tobytes()
            mean, spread = 0, 1

    def convolution(self, layer: Convolution, tensors: tuple[Tensor, ...]) -> int:
        gating = layer.activation in ("gate", "factors")
        one = FACTOR_ONE if gating else ONE if layer in self.outputs else HIDDEN_ONE
        widths = [len(tensor) for tensor in tensors[bool(layer.wide):]]
        parts = [layer.kernel()] if layer.wide else []
        parts += layer.narrow_weights().split(widths, 1) if widths else []
        kernels = [array(part) * one / self.nodes[tensor].one for part, tensor in zip(parts, tensors)]
        room = min(map(bits_to_spare, kernels))
        shift = min(room, LARGEST_FACTOR_SHIFT if gating else LARGEST_SHIFT)

        words = ["relu"] if layer.activation in ("relu", "gate") else []
        self.weights += np.rint((array(layer.bias()) * one + 0.5) * 2**shift).astype("<i4").tobytes()
        for kernel, tensor in zip(kernels, tensors):
            kernel = kernel * 2**shift
            if kernel.ndim > 2:
                words += ["mirrored", "3x3"] if layer.mirrored else ["3x3"]
                if isinstance(layer, FilterBank):
                    kernel = np.concatenate([rounded_keeping_sums(plane) for plane in np.split(kernel, [4, 5], 3)], 3)
            words.append(self.nodes[tensor].name)
            self.weights += np.rint(kernel).astype("<i2").tobytes()
        self.line("convolve", self.names[layer], len(layer.matrix), shift, *words)
        return one

    def record(self, layer: Layer, tensors: tuple[Tensor, ...], result: Tensor) -> None:
        if layer not in self.recorded:
            name, sources = self.names[layer], [self.nodes[tensor].name for tensor in tensors]
            one = self.nodes[tensors[0]].one
            if isinstance(layer, Convolution):
                one = self.convolution(layer, tensors)
            elif isinstance(layer, Unshuffle):
                self.line("unshuffle", name, *sources, layer.signed)
            else:
                self.line("modulate" if isinstance(layer, Modulate) else "gate", name, *sources)
            self.recorded[layer] = Node(name, one)
        self.nodes[result] = self.recorded[layer]


@torch.no_grad()
def export(network: Network) -> bytes:
    recorder, conditioning = Recorder(network), network.conditioning
    mean, spread = array(conditioning.feature_mean), array(conditioning.feature_spread)
    recorder.perceptron("embed", conditioning.embed, mean, spread)
    for name in ("condition", "estimate", "assume"):
        recorder.perceptron(name, getattr(conditioning, name), 0, 1)

    shapes = {**INPUTS, "conditioning": (3, CONDITIONING)}
    inputs = Inputs(*(recorder.input(name, *shapes[name]) for name in Inputs._fields))
    hooks = [layer.register_forward_hook(recorder.record) for layer in network.modules() if isinstance(layer, Layer)]
    for output in ("restored", "denoised"):
        recorder.line("output", output, recorder.nodes[network(inputs, output)].name)
    for hook in hooks:
        hook.remove()
    body = "\n".join([*recorder.lines, "", ""]).encode() + recorder.weights
    return f"{SIGNATURE} {checksum(body)}\n".encode() + body
