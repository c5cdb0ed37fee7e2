"""What a network is told about the damage, from the survey's tiles. engine/restore/conditioning.cpp runs the same."""
import torch
from torch import Tensor, nn
from torch.nn import functional

from training.bridge import TILE_FEATURES, VARIANCE_FEATURE

HEADS, EMBEDDING, CONDITIONING = 2, 32, 16
LARGEST_LOGIT = 3
LEAST_DAMAGE = 0.5  # added to blur and noise before their logarithm


class Perceptron(nn.Module):
    """Each layer is one matrix, with its biases in the last column."""

    def __init__(self, *sizes: int) -> None:
        super().__init__()
        self.layers = nn.ParameterList(
            torch.randn(outputs, inputs + 1) / (2 * inputs) ** 0.5 for inputs, outputs in zip(sizes, sizes[1:])
        )

    def forward(self, values: Tensor) -> Tensor:
        for index, matrix in enumerate(self.layers):
            values = functional.linear(values.relu() if index > 0 else values, matrix[:, :-1], matrix[:, -1])
        return values


class Conditioning(nn.Module):
    feature_mean: Tensor
    feature_spread: Tensor

    def __init__(self) -> None:
        super().__init__()
        self.register_buffer("feature_mean", torch.zeros(TILE_FEATURES))
        self.register_buffer("feature_spread", torch.ones(TILE_FEATURES))
        self.embed = Perceptron(TILE_FEATURES, 64, 48, EMBEDDING + HEADS)
        self.condition = Perceptron(HEADS * EMBEDDING, 48, CONDITIONING)
        self.estimate = Perceptron(HEADS * EMBEDDING, 24, 2)
        self.assume = Perceptron(3, 32, CONDITIONING)

    def standardise_by(self, features: Tensor) -> None:
        spread, self.feature_mean = torch.std_mean(features.flatten(0, -2), 0)
        self.feature_spread = spread.clamp(min=0.25)

    def pool(self, features: Tensor, log_nearness: Tensor | float = 0) -> Tensor:
        embedded, logits = self.embed((features - self.feature_mean) / self.feature_spread).split(EMBEDDING, -1)
        attention = torch.softmax(LARGEST_LOGIT * torch.tanh(logits / LARGEST_LOGIT) + log_nearness, 1)
        return (attention.mT @ embedded.relu()).flatten(1)

    def forward(self, features: Tensor, stated: Tensor, by_hand: Tensor) -> tuple[Tensor, Tensor]:
        """One conditioning for each sample, whose tiles all count as near, and the estimate of its blur and noise."""
        pooled = self.pool(features)
        assumed = self.assume(torch.cat([stated, features[..., VARIANCE_FEATURE].mean(1, True)], 1))
        return torch.where(by_hand[:, None], assumed, self.condition(pooled)).T[:, None, None], self.estimate(pooled)
