"""The networks. This is the only place where their graph is written: export.py records it as it runs."""
from dataclasses import dataclass
from typing import NamedTuple

import torch
from torch import Tensor, nn

from training.conditioning import CONDITIONING, Conditioning
from training.layers import Convolution, FilterBank, Gate, Modulate, Unshuffle

UNIT = 8  # the levels of a picture that a tensor counts as 1
PICTURE = 6  # channels: luma's four phases, U and V


@dataclass(frozen=True)
class Shape:
    half: int  # channels at each size
    quarter: int
    eighth: int
    eighth_layers: int
    denoiser: int


SHAPES = {"fast": Shape(8, 12, 12, 1, 8), "best": Shape(24, 32, 40, 2, 12)}


class Inputs(NamedTuple):
    """As engine/restore/network_inputs.h names them."""

    mean: Tensor
    frame_less_mean: Tensor
    variance: Tensor
    motion: Tensor
    conditioning: Tensor


class Decoder(nn.Module):
    """Turns a filter bank's responses up and down, adds to them, and makes of them a change to the mean.

    With its gates shut the change is nothing, and with the frame's gate alone open it gives the frame back.
    """

    def __init__(self, half: int, quarter: int) -> None:
        super().__init__()
        self.factors = Convolution(half, narrow=quarter, activation="factors")
        self.addition = Convolution(4 * half, narrow=quarter, scale=0.3)
        self.modulated = Modulate()
        self.gate, self.gated = Convolution(half, narrow=half, activation="gate"), Gate()
        self.frame_gate, self.gated_frame = Convolution(PICTURE, narrow=half, activation="gate"), Gate()
        self.synthesis = Convolution(PICTURE, wide=half, narrow=PICTURE, scale=0, mirrored=True)
        self.synthesis.narrow_weights().data.copy_(torch.eye(PICTURE))

    def forward(self, responses: Tensor, quarter: Tensor, frame_less_mean: Tensor) -> Tensor:
        half = self.modulated(responses, self.factors(quarter), self.addition(quarter))
        return self.synthesis(
            self.gated(half, self.gate(half)), self.gated_frame(frame_less_mean, self.frame_gate(half))
        )


class UNet(nn.Module):
    """Reads a filter bank's responses at a quarter and an eighth of the size."""

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        half, quarter, eighth = shape.half, shape.quarter, shape.eighth
        self.half_unshuffled, self.quarter_unshuffled = Unshuffle(half // 2), Unshuffle(quarter)
        self.to_quarter = Convolution(quarter, narrow=4 * half + 2, activation="relu")
        self.quarter = Convolution(quarter, wide=quarter, activation="relu")
        self.to_eighth = Convolution(eighth, narrow=4 * quarter + 2 + CONDITIONING, activation="relu")
        self.eighth = nn.ModuleList(
            Convolution(eighth, wide=eighth, activation="relu") for _ in range(shape.eighth_layers)
        )
        self.factors = Convolution(quarter, narrow=eighth + CONDITIONING, activation="factors")
        self.addition = Convolution(4 * quarter, narrow=eighth, scale=0.5)
        self.modulated = Modulate()

    def forward(self, responses: Tensor, inputs: Inputs) -> Tensor:
        quarter = self.quarter(self.to_quarter(self.half_unshuffled(responses), inputs.variance))
        eighth = self.to_eighth(self.quarter_unshuffled(quarter), inputs.motion, inputs.conditioning)
        for layer in self.eighth:
            eighth = layer(eighth)
        return self.modulated(quarter, self.factors(eighth, inputs.conditioning), self.addition(eighth))


class Denoiser(nn.Module):
    """A second, small result, which is clean and as soft as the frame. It is run only to set the two apart."""

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        self.bank = FilterBank(shape.denoiser, wide=PICTURE, narrow=PICTURE)
        self.decoder = Decoder(shape.denoiser, shape.quarter)

    def forward(self, quarter: Tensor, inputs: Inputs) -> Tensor:
        return self.decoder(self.bank(inputs.mean, inputs.frame_less_mean), quarter, inputs.frame_less_mean)


class Network(nn.Module):
    steps: Tensor  # that it has been trained for

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        self.register_buffer("steps", torch.tensor(0))
        self.conditioning = Conditioning()
        self.bank = FilterBank(shape.half, wide=PICTURE, narrow=PICTURE)
        self.unet = UNet(shape)
        self.decoder = Decoder(shape.half, shape.quarter)
        self.denoiser = Denoiser(shape)

    def compute_in(self, precision: torch.dtype) -> None:
        for layer in self.modules():
            if isinstance(layer, Convolution):
                layer.precision = precision

    def forward(self, inputs: Inputs, output: str) -> Tensor:
        """The change to the mean that makes it `restored` or `denoised`."""
        responses = self.bank(inputs.mean, inputs.frame_less_mean)
        quarter = self.unet(responses, inputs)
        if output == "denoised":
            return self.denoiser(quarter, inputs)
        return self.decoder(responses, quarter, inputs.frame_less_mean)
