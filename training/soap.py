"""The SOAP optimiser (Vyas and others, 2024): Adam, in the eigenvectors of each matrix's gradient covariances.

Neighbouring pixels are so alike that plain Adam spends most of its steps on a few directions.
"""
from typing import Any, Iterable

import torch
from torch import Tensor

MOMENTUM, DECAY = 0.93, 0.99
OBSERVE_EVERY, REFRESH_EVERY = 3, 120
LONGEST_GRADIENT = 5


def eigenvectors(covariance: Tensor) -> Tensor:
    steadied = covariance.double() / (covariance.trace() + 1e-30) + 1e-9 * torch.eye(len(covariance))
    return torch.linalg.eigh(steadied).eigenvectors.float().contiguous()


class Soap:
    """A step on such small matrices is mostly overhead, so all that is elementwise works on one flat tensor."""

    def __init__(self, parameters: Iterable[Tensor], weight_decay: float = 0.01) -> None:
        self.parameters, self.weight_decay, self.count = list(parameters), weight_decay, 0
        self.matrices = [parameter.data.view(len(parameter), -1) for parameter in self.parameters]
        self.turned, self.mean, self.power = torch.zeros(3, sum(matrix.numel() for matrix in self.matrices))
        self.covariances = [[torch.zeros(side, side) for side in matrix.shape] for matrix in self.matrices]
        self.bases = [[torch.eye(side) for side in matrix.shape] for matrix in self.matrices]
        self.turned_parts = self.parts(self.turned)

    def state(self) -> tuple[object, ...]:
        return self.count, self.mean.clone(), self.power.clone(), self.covariances, self.bases

    def restore(self, state: tuple[Any, ...]) -> None:
        self.count, self.mean, self.power, self.covariances, self.bases = state

    def parts(self, flat: Tensor) -> list[Tensor]:
        pieces = flat.split([matrix.numel() for matrix in self.matrices])
        return [piece.view_as(matrix) for piece, matrix in zip(pieces, self.matrices)]

    def step(self, loss: Tensor, rate: float) -> None:
        gradients = [gradient.reshape(len(gradient), -1) for gradient in torch.autograd.grad(loss, self.parameters)]
        for gradient, (left, right), turned in zip(gradients, self.bases, self.turned_parts):
            torch.mm(left.T @ gradient, right, out=turned)
        scale = min(LONGEST_GRADIENT / (float(self.turned.norm()) + 1e-9), 1)
        self.turned.mul_(scale)
        self.count += 1
        self.mean.lerp_(self.turned, 1 - MOMENTUM)
        self.power.lerp_(self.turned.square(), 1 - DECAY)
        deviation = (self.power / (1 - DECAY**self.count)).sqrt_().add_(1e-8).mul_(1 - MOMENTUM**self.count)
        torch.div(self.mean, deviation, out=self.turned).clamp_(-3, 3)
        for matrix, (left, right), turned in zip(self.matrices, self.bases, self.turned_parts):
            matrix.addmm_(left @ turned, right.T, beta=1 - rate * self.weight_decay, alpha=-rate)
        if self.count % OBSERVE_EVERY == 0 or self.count < REFRESH_EVERY:
            for gradient, (left, right) in zip(gradients, self.covariances):
                left.addmm_(gradient, gradient.T, beta=DECAY, alpha=scale**2)
                right.addmm_(gradient.T, gradient, beta=DECAY, alpha=scale**2)
        if self.count % REFRESH_EVERY == 0 or self.count in (5, 15, 50):
            self.refresh()

    def refresh(self) -> None:
        """The moments are carried over into the new bases."""
        for index, (mean, power) in enumerate(zip(self.parts(self.mean), self.parts(self.power))):
            fresh = [eigenvectors(covariance) for covariance in self.covariances[index]]
            left, right = (new.T @ old for new, old in zip(fresh, self.bases[index]))
            mean.copy_(left @ mean @ right.T)
            power.copy_(left.square() @ power @ right.square().T)
            self.bases[index] = fresh
