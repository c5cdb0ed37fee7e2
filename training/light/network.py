"""The network, as one table that both PyTorch and engine/light/metering_network.cpp run."""
import struct
from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

SIDE = 64  # of the thumbnail
FEATURES = 8
LANES = 16  # the engine's layers have a multiple of this many channels
GAMMA = 2.2
UNSEEN_CAST = 0.08  # in stops
MOST_SHADOWS = 4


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
    Layer((8,), 1, 64),
    Layer((9,), 1, 4, relu=False),
    Layer((3, 4, 8), 1, 32),
    Layer((11,), 3, 32),
    Layer((2, 12), 1, 16),
    Layer((13,), 3, 2, relu=False),
]
AMOUNTS = 10  # the layer that says how much to correct. Those after it say where the shade lies.


class Metering(NamedTuple):
    stops: Tensor  # exposure, warmth, tint and shadows
    places: Tensor  # on a coarse grid, from 0 to 1: the share of the shade, and how soon it ends as luma rises


def features_of(rgb: Tensor) -> Tensor:
    """As in engine/light/meter.cpp."""
    red, green, blue = (rgb + 0.03).log_().unbind(1)
    peak = rgb.amax(1)
    absolute = [(red + 2 * green + blue) / 4 + 1, 2 * (red - blue), 2 * (red + blue) - 4 * green]
    relative = [each - each.mean((1, 2), keepdim=True) for each in absolute]
    typical_peak = peak.square().mean((1, 2), keepdim=True).sqrt() + 0.03
    return torch.stack([*absolute, *relative, 2 * peak - 1, peak / typical_peak - 1], 1)


def joined(tensors: list[Tensor]) -> Tensor:
    first, *others = tensors
    if not others:
        return first
    return torch.cat([first, *(functional.interpolate(each, first.shape[2:]) for each in others)], 1)


def blurred(tensor: Tensor) -> Tensor:
    taps, channels = torch.tensor([0.25, 0.5, 0.25]), tensor.shape[1]
    return functional.conv2d(tensor, taps.outer(taps).expand(channels, 1, 3, 3), padding=1, groups=channels)


def pooled(tensor: Tensor) -> Tensor:
    """With channels last, as they lie in memory, which is several times faster."""
    pixels = tensor.permute(0, 2, 3, 1).float()
    squares = pixels * pixels
    norm = ((squares * squares).mean((1, 2)) + 1e-4).sqrt().sqrt()
    return torch.cat([pixels.mean((1, 2)), norm], 1)[..., None, None]


def beyond_dead_zones(amounts: Tensor, leak: Tensor) -> Tensor:
    """A good picture is left exactly alone. These never steepen a change, and the network learns to allow for them.

    The engine has no leak. Training needs one for its gradient.
    """
    low = torch.tensor([-torch.inf, -UNSEEN_CAST, -UNSEEN_CAST, -torch.inf])
    high = torch.tensor([0, UNSEEN_CAST, UNSEEN_CAST, 0])
    return amounts - (1 - leak) * amounts.clamp(low, high)


def shade_of(shadows: Tensor, places: Tensor) -> Tensor:
    """Depth and slope, as in engine/light/meter.cpp. There is depth to spare, since the slope takes some back."""
    depth = places[:, :1] * (1 - 2 ** (-(1.2 * shadows).clamp(max=MOST_SHADOWS) / GAMMA))
    return torch.cat([depth, 2 * depth * places[:, 1:]], 1)


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.rounds = False  # to bfloat16, for speed
        self.layers = nn.ModuleList()
        channels = [FEATURES]
        for layer in LAYERS:
            read = sum(channels[source] for source in layer.sources)
            channels.append(layer.channels or 2 * read)
            self.layers.append(nn.Conv2d(read, layer.channels, layer.kernel, layer.stride, layer.kernel // 2)
                               if layer.kernel else nn.Identity())

    def forward(self, rgb: Tensor, shaded: int, leak: Tensor) -> Metering:
        """Only the first `shaded` pictures get their places."""
        tensors = [features_of(rgb).contiguous(memory_format=torch.channels_last)]
        for layer, module in zip(LAYERS, self.layers):
            placing = len(tensors) > AMOUNTS
            read = joined([tensors[source][:shaded] if placing else tensors[source] for source in layer.sources])
            # Rounding averages out over a picture, but not in the layers that have one pixel.
            with torch.autocast("cpu", torch.bfloat16, enabled=self.rounds and read.shape[2] > 1):
                result = module(blurred(read) if layer.stride > 1 else read) if layer.kernel else pooled(read)
            tensors.append(result.relu_() if layer.kernel and layer.relu else result)
        return Metering(beyond_dead_zones(tensors[AMOUNTS].flatten(1), leak), tensors[-1].float().sigmoid())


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
