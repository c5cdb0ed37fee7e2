"""The networks, in floating point. engine/restore runs the same graph in 16-bit integers.

Tensors count 8 levels of a picture as 1. Level n is the picture with its sides halved n times.
"""
from dataclasses import dataclass
from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from training.bridge import LEVEL, TILE_FEATURES

UNIT = 8
VOTES, OPINIONS, STEERING = 2, 32, 16
LOUDEST = 3  # a tile's vote counts between exp(-3) and exp(3)
LEAST_DAMAGE = 0.5  # added to blur and noise before their logarithm
VARIANCE_FEATURE = TILE_FEATURES - 6


@dataclass(frozen=True)
class Shape:
    half: int  # channels at each level
    quarter: int
    eighth: int
    eighth_layers: int


SHAPES = {"fast": Shape(8, 12, 12, 1), "best": Shape(24, 32, 40, 2)}


class Inputs(NamedTuple):
    mean: Tensor  # six channels at level 1, with a margin of one
    frame_less_mean: Tensor  # without a margin
    variance: Tensor  # at level 2
    features: Tensor  # of each tile
    assumed: Tensor  # the logarithms of blur and noise
    by_hand: Tensor  # whether to go by those, and not by the tiles


def scaled_pictures(mean: Tensor, frame: Tensor, variance: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """The first three inputs, from batches in the engine's units, with the channels last."""
    mean, frame = mean.permute(0, 3, 1, 2) / (LEVEL * UNIT), (frame.permute(0, 3, 1, 2) - 128) / UNIT
    return mean, frame - mean[..., 1:-1, 1:-1], 2 * variance[:, None].sqrt() - 1


def perceptron(inputs: int, hidden: int, outputs: int) -> nn.Sequential:
    return nn.Sequential(nn.Linear(inputs, hidden), nn.ReLU(), nn.Linear(hidden, outputs))


class Steering(nn.Module):
    feature_mean: Tensor
    feature_spread: Tensor

    def __init__(self) -> None:
        super().__init__()
        self.register_buffer("feature_mean", torch.zeros(TILE_FEATURES))
        self.register_buffer("feature_spread", torch.ones(TILE_FEATURES))
        self.opinion = perceptron(TILE_FEATURES, 48, OPINIONS + VOTES)
        self.steer = perceptron(VOTES * OPINIONS, 48, STEERING)
        self.estimate = perceptron(VOTES * OPINIONS, 24, 2)
        self.steer_by_hand = perceptron(3, 32, STEERING)

    def pool(self, features: Tensor, log_nearness: Tensor | float = 0) -> Tensor:
        opinions, votes = self.opinion((features - self.feature_mean) / self.feature_spread).split(
            [OPINIONS, VOTES], -1
        )
        return (torch.softmax(LOUDEST * torch.tanh(votes / LOUDEST) + log_nearness, 1).mT @ opinions.relu()).flatten(1)

    def forward(self, inputs: Inputs) -> tuple[Tensor, Tensor]:
        """One steering for the whole sample, whose tiles all count as near."""
        pooled = self.pool(inputs.features)
        by_hand = self.steer_by_hand(
            torch.cat([inputs.assumed, inputs.features[..., VARIANCE_FEATURE].mean(1, True)], 1)
        )
        return torch.where(inputs.by_hand[:, None], by_hand, self.steer(pooled))[..., None, None], self.estimate(pooled)


class Pointwise(nn.Conv2d):
    """As a matrix product, which PyTorch computes sooner."""

    def forward(self, input: Tensor) -> Tensor:
        return functional.linear(input.permute(0, 2, 3, 1), self.weight.flatten(1), self.bias).permute(0, 3, 1, 2)


def convolution(
    inputs: int, outputs: int, size: int = 1, stride: int = 1, scale: float = 1, bias: float | None = 0
) -> nn.Conv2d:
    layer = (Pointwise if size == 1 else nn.Conv2d)(
        inputs, outputs, size, stride, (size - 1) // 2, bias=bias is not None
    )
    nn.init.kaiming_normal_(layer.weight, a=0.5)
    layer.weight.data *= scale
    if layer.bias is not None and bias is not None:
        nn.init.constant_(layer.bias, bias)
    return layer


def gate(inputs: int, outputs: int) -> nn.Conv2d:
    return convolution(inputs, outputs, scale=0.1, bias=0.5)


def mix(kept: Tensor, factors: Tensor, added: Tensor) -> Tensor:
    """`added` has the channels of each of the four phases in turn."""
    count, channels, height, width = factors.shape
    fine = kept.permute(0, 2, 3, 1).reshape(count, height, 2, width, 2, channels)
    factors = factors.permute(0, 2, 3, 1).clamp(-1, 1)[:, :, None, :, None]
    added = added.permute(0, 2, 3, 1).reshape(count, height, width, 2, 2, channels).transpose(2, 3)
    return (fine * factors + added).reshape(count, 2 * height, 2 * width, channels).permute(0, 3, 1, 2)


class Network(nn.Module):
    """A bank of linear filters at level 1, whose responses a small U-Net turns up and down, and adds to."""

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        half, quarter, eighth = shape.half, shape.quarter, shape.eighth
        self.steering = Steering()
        self.analysis, self.from_frame = convolution(6, half, 3), convolution(6, half, scale=0.5, bias=None)
        self.to_quarter, self.from_variance = convolution(half, quarter, 2, 2), convolution(
            1, quarter, scale=0.3, bias=None
        )
        self.quarter = convolution(quarter, quarter, 3)
        self.to_eighth, self.from_steering = convolution(quarter, eighth, 2, 2), convolution(
            STEERING, eighth, bias=None
        )
        self.eighth = nn.ModuleList(convolution(eighth, eighth, 3) for _ in range(shape.eighth_layers))
        self.quarter_gate, self.steered_gate = gate(eighth, quarter), convolution(
            STEERING, quarter, scale=0.1, bias=None
        )
        self.quarter_addition = convolution(eighth, 4 * quarter, scale=0.5)
        self.half_gate, self.half_addition = gate(quarter, half), convolution(quarter, 4 * half, scale=0.3)
        self.own_gate = gate(half, half)
        self.synthesis = convolution(half, 6, 3, scale=0.03)

    def analysis_weights(self) -> Tensor:
        """Brightness and hue are far larger than detail, so they come in at a thirty-second."""
        luma, chroma = self.analysis.weight.split([4, 2], 1)
        return self.analysis.weight - 31 / 32 * torch.cat(
            [luma.mean((1, 2, 3), True).expand(-1, 4, -1, -1), chroma.mean((2, 3), True)], 1
        )

    def forward(self, inputs: Inputs) -> tuple[Tensor, Tensor]:
        """The restored picture, and the estimate of `inputs.assumed`."""
        steering, estimate = self.steering(inputs)
        return self.restore(inputs, steering), estimate

    def restore(self, inputs: Inputs, steering: Tensor) -> Tensor:
        half = functional.conv2d(inputs.mean, self.analysis_weights(), self.analysis.bias) + self.from_frame(
            inputs.frame_less_mean
        )
        signed = (torch.arange(half.shape[1]) < half.shape[1] // 2)[:, None, None]
        quarter = (self.to_quarter(torch.where(signed, half, half.abs())) + self.from_variance(inputs.variance)).relu()
        quarter = self.quarter(quarter).relu()
        eighth = (self.to_eighth(quarter) + self.from_steering(steering)).relu()
        for layer in self.eighth:
            eighth = layer(eighth).relu()
        quarter = mix(quarter, self.quarter_gate(eighth) + self.steered_gate(steering), self.quarter_addition(eighth))
        half = mix(half, self.half_gate(quarter), self.half_addition(quarter))
        half = half * self.own_gate(half).clamp(-1, 1)
        return inputs.mean[..., 1:-1, 1:-1] + self.synthesise(half)

    def synthesise(self, half: Tensor) -> Tensor:
        """Training does not score the outermost pixels, so it spares itself the mirrored margin that they need."""
        if self.training:
            return self.synthesis(half)
        return self.synthesis(functional.pad(half, [1] * 4, "reflect"))[..., 1:-1, 1:-1]
