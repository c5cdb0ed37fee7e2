"""Writes a network as engine/restore/model.cpp reads it."""
import struct
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from torch import Tensor, nn

from training.network import STEERING, Network

SIGNATURE = b"whetnet1"
ONE = 512  # in a tensor
GATE_ONE = 32768


class Operation(IntEnum):
    CONVOLVE = 1
    FOLD = 2
    MIX = 3
    GATE = 4


class Node(NamedTuple):
    number: int
    level: int
    channels: int


MEAN_LUMA, MEAN_CHROMA, FRAME_LESS_MEAN, VARIANCE, STEERED = (
    Node(0, 1, 4),
    Node(1, 1, 2),
    Node(2, 1, 6),
    Node(3, 2, 2),
    Node(4, 3, STEERING),
)


def numbers(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}i", *values)


def array(tensor: Tensor) -> np.ndarray:
    return tensor.detach().double().numpy()


def rounded_keeping_sums(weights: np.ndarray) -> np.ndarray:
    """Each output's rounding errors cancel, so that a flat picture stays flat."""
    running = np.rint(np.cumsum(weights.reshape(len(weights), -1), 1))
    return np.diff(running, prepend=0).reshape(weights.shape)


class Graph:
    def __init__(self) -> None:
        self.count, self.data = STEERED.number + 1, b""

    def add(
        self, operation: Operation, level: int, channels: int, sources: list[tuple[Node, bool]], rest: bytes = b""
    ) -> Node:
        self.data += numbers(operation, level, channels // 2, len(sources))
        self.data += b"".join(numbers(source.number, wide) for source, wide in sources) + rest
        self.count += 1
        return Node(self.count - 1, level, channels)

    def convolve(
        self, terms: list[tuple[Node, Tensor]], bias: Tensor | None, rectified: bool = False, one: int = ONE
    ) -> Node:
        """Each term is a source and its weights, by output, input, row and column."""
        assert bias is not None
        kernels = [array(weights).transpose(0, 2, 3, 1) * one / ONE for _, weights in terms]
        # The engine adds up to three weights together, and its sums must fit 32 bits even for outputs far too large.
        shift = min(int(np.log2(10000 / max(np.abs(kernel).max() for kernel in kernels))), 12 if one == ONE else 8)
        rest = numbers(rectified, shift) + np.rint((array(bias) * one + 0.5) * 2**shift).astype("<i4").tobytes()
        sources = []
        for (source, _), kernel in zip(terms, kernels):
            sources.append((source, kernel.shape[1] == 3))
            kernel = kernel.reshape(len(kernel), -1, kernel.shape[-1]) * 2**shift
            kernel = rounded_keeping_sums(kernel) if source == MEAN_LUMA else np.rint(kernel)
            rest += np.pad(kernel, [(0, 0), (0, 0), (0, kernel.shape[-1] % 2)]).astype("<i2").tobytes()
        return self.add(Operation.CONVOLVE, terms[0][0].level, len(bias), sources, rest)

    def layer(self, source: Node, layer: nn.Module, rectified: bool = False, one: int = ONE) -> Node:
        assert isinstance(layer, nn.Conv2d)
        return self.convolve([(source, layer.weight)], layer.bias, rectified, one)

    def fold(self, source: Node, signed: int) -> Node:
        return self.add(Operation.FOLD, source.level + 1, 4 * source.channels, [(source, False)], numbers(signed // 2))

    def combine(self, operation: Operation, *sources: Node) -> Node:
        return self.add(operation, sources[0].level, sources[0].channels, [(source, False) for source in sources])


def graph_of(network: Network) -> bytes:
    """Follows Network.restore, line by line."""
    graph, analysis = Graph(), network.analysis_weights()
    half = graph.convolve(
        [(MEAN_LUMA, analysis[:, :4]), (MEAN_CHROMA, analysis[:, 4:]), (FRAME_LESS_MEAN, network.from_frame.weight)],
        network.analysis.bias,
    )
    quarter = graph.convolve(
        [(graph.fold(half, half.channels // 2), network.to_quarter.weight), (VARIANCE, network.from_variance.weight)],
        network.to_quarter.bias,
        True,
    )
    quarter = graph.layer(quarter, network.quarter, True)
    eighth = graph.convolve(
        [(graph.fold(quarter, quarter.channels), network.to_eighth.weight), (STEERED, network.from_steering.weight)],
        network.to_eighth.bias,
        True,
    )
    for layer in network.eighth:
        eighth = graph.layer(eighth, layer, True)
    factors = graph.convolve(
        [(eighth, network.quarter_gate.weight), (STEERED, network.steered_gate.weight)],
        network.quarter_gate.bias,
        one=GATE_ONE,
    )
    quarter = graph.combine(Operation.MIX, quarter, factors, graph.layer(eighth, network.quarter_addition))
    half = graph.combine(
        Operation.MIX,
        half,
        graph.layer(quarter, network.half_gate, one=GATE_ONE),
        graph.layer(quarter, network.half_addition),
    )
    half = graph.combine(Operation.GATE, half, graph.layer(half, network.own_gate, one=GATE_ONE))
    graph.layer(half, network.synthesis)
    return graph.data


def perceptron_of(layers: nn.Sequential, mean: np.ndarray | float = 0, spread: np.ndarray | float = 1) -> bytes:
    """The first layer takes in the scaling of its inputs."""
    data = b""
    for layer in layers:
        if isinstance(layer, nn.Linear):
            weights = array(layer.weight) / spread
            biases = array(layer.bias) - (weights * mean).sum(1)
            data += numbers(len(biases)) + weights.astype("<f4").tobytes() + biases.astype("<f4").tobytes()
            mean, spread = 0, 1
    return data


def checksum(data: bytes) -> int:
    """FNV-1a."""
    value = 2166136261
    for byte in data:
        value = (value ^ byte) * 16777619 % 2**32
    return value


def export(network: Network) -> bytes:
    steering = network.steering
    data = perceptron_of(steering.opinion, array(steering.feature_mean), array(steering.feature_spread))
    data += b"".join(map(perceptron_of, [steering.steer, steering.estimate, steering.steer_by_hand])) + graph_of(
        network
    )
    return SIGNATURE + struct.pack("<I", checksum(data)) + data
