"""The network, as one table that both PyTorch and engine/light/metering_network.cpp run."""
import struct
from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

SIDE = 64  # of the thumbnail
FEATURES = 8
LANES = 16  # the engine's layers have a multiple of this many channels
MOST_DEPTH = 0.72  # shadows are lifted by up to four stops


class Layer(NamedTuple):
    """It reads its sources side by side, each enlarged to the first one's size. Source 0 is the features."""
    sources: tuple[int, ...]
    kernel: int = 0  # 0 pools the whole picture, into each channel's mean and its 4-norm
    channels: int = 0
    stride: int = 1  # with 2, it first blurs what it reads, so that a slight move does not alias
    relu: bool = True


LAYERS = [
    Layer((0,), 3, 16, stride=2),
    Layer((1,), 3, 32, stride=2),
    Layer((2,), 3, 32, stride=2),
    Layer((3,), 3, 32, stride=2),
    Layer((1,)),
    Layer((2,)),
    Layer((4,)),
    Layer((5, 6, 7), 1, 64),
    Layer((3, 4, 8), 1, 32),
    Layer((9,), 3, 32),
    Layer((2, 10), 1, 16),
    Layer((8,), 1, 64),
    Layer((12,), 1, 3, relu=False),
    Layer((11,), 3, 2, relu=False),
]


class Metering(NamedTuple):
    stops: Tensor  # exposure; red over blue; red and blue over green
    shade: Tensor  # depth and slope on a coarse grid, as in engine/light/correction.h


def features_of(rgb: Tensor) -> Tensor:
    """As in engine/light/meter.cpp."""
    red, green, blue = (rgb + 0.03).log().unbind(1)
    peak = rgb.amax(1)
    absolute = torch.stack([(red + 2 * green + blue) / 4 + 1, 2 * (red - blue), 2 * (red + blue) - 4 * green], 1)
    typical_peak = peak.square().mean((1, 2), keepdim=True).sqrt() + 0.03
    peaks = torch.stack([2 * peak - 1, peak / typical_peak - 1], 1)
    return torch.cat([absolute, absolute - absolute.mean((2, 3), keepdim=True), peaks], 1)


def blurred(tensor: Tensor) -> Tensor:
    taps, channels = torch.tensor([0.25, 0.5, 0.25]), tensor.shape[1]
    return functional.conv2d(tensor, taps.outer(taps).expand(channels, 1, 3, 3), padding=1, groups=channels)


def pooled(tensor: Tensor) -> Tensor:
    norm = (tensor.square().square().mean((2, 3), keepdim=True) + 1e-4).sqrt().sqrt()
    return torch.cat([tensor.mean((2, 3), keepdim=True), norm], 1)


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.layers = nn.ModuleList()
        channels = [FEATURES]
        for layer in LAYERS:
            read = sum(channels[source] for source in layer.sources)
            channels.append(layer.channels or 2 * read)
            self.layers.append(nn.Conv2d(read, layer.channels, layer.kernel, layer.stride, layer.kernel // 2)
                               if layer.kernel else nn.Identity())

    def forward(self, rgb: Tensor) -> Metering:
        tensors = [features_of(rgb).contiguous(memory_format=torch.channels_last)]
        for layer, module in zip(LAYERS, self.layers):
            first, *others = (tensors[source] for source in layer.sources)
            read = torch.cat([first, *(functional.interpolate(each, first.shape[2:]) for each in others)], 1)
            read = blurred(read) if layer.stride > 1 else read
            result = module(read) if layer.kernel else pooled(read)
            tensors.append(result.relu() if layer.kernel and layer.relu else result)
        depth, reach = tensors[-1].sigmoid().unbind(1)
        return Metering(tensors[-2].flatten(1), MOST_DEPTH * torch.stack([depth, 2 * depth * reach], 1))


def export(network: Network) -> bytes:
    """Little-endian 32-bit words. Each layer has its counts, then its weights by row, column, input and output."""
    parts = [struct.pack("<i", len(LAYERS))]
    for layer, module in zip(LAYERS, network.layers):
        padding = -layer.channels % LANES
        counts = [layer.kernel, layer.channels + padding, layer.stride, layer.relu, len(layer.sources), *layer.sources]
        parts.append(struct.pack(f"<{len(counts)}i", *counts))
        if isinstance(module, nn.Conv2d) and module.bias is not None:
            for values in (module.weight.permute(2, 3, 1, 0), module.bias):
                parts.append(functional.pad(values.detach(), (0, padding)).numpy().astype("<f4").tobytes())
    return b"".join(parts)
