"""The kinds of layer that engine/network runs. Tensors count 8 levels as 1.

They go by channel, row, column and sample. With so few channels, only the samples can fill a processor's vectors.
"""
from typing import Literal

import torch
from torch import Tensor, nn
from torch.nn import functional

from training.neighbours import collect, spread

# A gate's factors lie between 0 and 1, so that it can shut altogether. Other factors may be negative.
Activation = Literal["none", "relu", "gate", "factors"]


def product(weights: Tensor, source: Tensor) -> Tensor:
    return (weights.to(source) @ source.flatten(1)).unflatten(1, source.shape[1:])


def mirror_padded(source: Tensor) -> Tensor:
    for axis in (1, 2):
        source = torch.cat([source.narrow(axis, 1, 1), source, source.narrow(axis, -2, 1)], axis)
    return source


def continued(picture: Tensor) -> Tensor:
    """By a cell all round, which repeats the picture's outermost pixels: two of luma's four phases, and chroma."""
    for axis, before, after in ((1, (0, 1, 0, 1), (2, 3, 2, 3)), (2, (0, 0, 2, 2), (1, 1, 3, 3))):
        first, last = (
            torch.stack([picture[channel].narrow(axis - 1, at, 1) for channel in (*phases, 4, 5)])
            for at, phases in ((0, before), (-1, after))
        )
        picture = torch.cat([first, picture, last], axis)
    return picture


class Layer(nn.Module):
    """Each becomes one node of the exported graph."""


class Convolution(Layer):
    """3×3 over the first source if there are `wide` channels, and 1×1 over the others.

    The weights and the bias are one matrix, so that the optimiser sees how they bear on each other.
    """

    def __init__(self, outputs: int, wide: int = 0, narrow: int = 0, activation: Activation = "none",
                 scale: float = 1, mirrored: bool = False) -> None:
        super().__init__()
        self.wide, self.activation, self.mirrored = wide, activation, mirrored
        self.precision = torch.float32
        inputs, gating = 9 * wide + narrow, activation in ("gate", "factors")
        weights = torch.randn(outputs, inputs) * (1.6 / inputs) ** 0.5 * (0.1 if gating else scale)
        self.matrix = nn.Parameter(torch.cat([weights, torch.full((outputs, 1), 0.5 if gating else 0.0)], 1))

    def kernel(self) -> Tensor:
        """By output, row, column and input."""
        return self.matrix[:, :9 * self.wide].reshape(-1, 3, 3, self.wide)

    def narrow_weights(self) -> Tensor:
        return self.matrix[:, 9 * self.wide:-1]

    def bias(self) -> Tensor:
        return self.matrix[:, -1]

    def sums(self, sources: tuple[Tensor, ...]) -> Tensor:
        sources = tuple(source.to(self.precision) for source in sources)
        if not self.wide:
            joined = torch.cat([source.expand(-1, *sources[0].shape[1:]) for source in sources])
            return product(self.narrow_weights(), joined)
        # Training does not score the outermost pixels, so it spares itself the mirroring.
        mirrored = self.mirrored and not self.training
        # Columns are gathered before the product and rows after it, which moves a third of the memory.
        columns = spread(mirror_padded(sources[0]) if mirrored else sources[0], 2)
        total = collect(product(self.kernel().flip(1).transpose(0, 1).flatten(2).flatten(0, 1), columns), 1)
        total = total[:, 1:-1, 1:-1] if mirrored else total
        return total + product(self.narrow_weights(), torch.cat(sources[1:])) if sources[1:] else total

    def forward(self, *sources: Tensor) -> Tensor:
        total = self.sums(sources) + self.bias().to(self.precision)[:, None, None, None]
        if self.activation in ("gate", "factors"):
            return functional.hardtanh(total, 0 if self.activation == "gate" else -1, 1)
        return total.relu() if self.activation == "relu" else total


class FilterBank(Convolution):
    """The first layer, over a picture that goes on by a pixel beyond its edges."""

    def kernel(self) -> Tensor:
        """Brightness and hue are far larger than detail, so they come in at a thirty-second."""
        kernel = super().kernel()
        luma, chroma = kernel.split([4, 2], 3)
        means = torch.cat([luma.mean((1, 2, 3), True).expand(-1, -1, -1, 4), chroma.mean((1, 2), True)], 3)
        return kernel - 31 / 32 * means

    def sums(self, sources: tuple[Tensor, ...]) -> Tensor:
        """A picture needs more bits than its detail does, so each pixel's own level goes in apart."""
        picture, kernel = sources[0], self.kernel()
        level = torch.cat([picture[:1].expand(4, -1, -1, -1), picture[4:]])
        around, (height, width) = continued(picture), picture.shape[1:3]
        taps = [around[:, y:y + height, x:x + width] - level for y in range(3) for x in range(3)]
        luma, chroma = kernel.sum((1, 2)).split([4, 2], 1)
        weights = torch.cat([kernel.flatten(1), luma.sum(1, True), chroma, self.narrow_weights()], 1)
        return product(weights, torch.cat([part.to(self.precision) for part in (*taps, level[3:], *sources[1:])]))


class Unshuffle(Layer):
    """Each 2×2 square becomes four times the channels. Those after the first `signed` become their magnitudes."""

    def __init__(self, signed: int) -> None:
        super().__init__()
        self.signed = signed

    def forward(self, source: Tensor) -> Tensor:
        channels, height, width, count = source.shape
        if self.signed < channels:
            source = torch.where(torch.arange(channels)[:, None, None, None] < self.signed, source, source.abs())
        squares = source.reshape(channels, height // 2, 2, width // 2, 2, count).permute(2, 4, 0, 1, 3, 5)
        return squares.reshape(4 * channels, height // 2, width // 2, count)


class Modulate(Layer):
    """Times factors from the next level, plus a tensor from there that has the channels of each phase in turn."""

    def forward(self, source: Tensor, factors: Tensor, added: Tensor) -> Tensor:
        channels, height, width, count = factors.shape
        fine = source.reshape(channels, height, 2, width, 2, count)
        added = added.reshape(2, 2, channels, height, width, count).permute(2, 3, 0, 4, 1, 5)
        return (fine * factors[:, :, None, :, None] + added).reshape(source.shape)


class Gate(Layer):
    def forward(self, source: Tensor, factors: Tensor) -> Tensor:
        return source.to(factors) * factors
