"""The SOAP optimiser (Vyas and others, 2024): Adam, in the eigenvectors of each layer's gradient covariances.

Neighbouring pixels are so alike that plain Adam spends most of its steps on a few directions.
"""
from typing import Any, Iterable

import torch
from torch import Tensor

MOMENTUM, DECAY, REFRESH_EVERY = 0.93, 0.99, 40


class Soap(torch.optim.Optimizer):
    def __init__(self, parameters: Iterable[Tensor], weight_decay: float) -> None:
        super().__init__(parameters, {"lr": 0.0, "weight_decay": weight_decay})

    @torch.no_grad()
    def step(self) -> None:  # type: ignore[override]
        for group in self.param_groups:
            for weights in group["params"]:
                if weights.grad is None:
                    continue
                update = direction(self.state[weights], weights.grad.reshape(len(weights), -1))
                if weights.dim() > 1:
                    weights.mul_(1 - group["lr"] * group["weight_decay"])
                weights.sub_(update.view(weights.shape), alpha=group["lr"])


def eigenvectors(covariance: Tensor) -> Tensor:
    steadied = covariance.double() / (covariance.trace() + 1e-30) + 1e-9 * torch.eye(len(covariance))
    return torch.linalg.eigh(steadied).eigenvectors.float()


def direction(state: dict[str, Any], gradient: Tensor) -> Tensor:
    if not state:
        rows, columns = gradient.shape
        state.update(
            count=0,
            mean=torch.zeros(rows, columns),
            power=torch.zeros(rows, columns),
            left=torch.zeros(rows, rows),
            right=torch.zeros(columns, columns),
            left_basis=torch.eye(rows),
            right_basis=torch.eye(columns),
        )
    count = state["count"] = state["count"] + 1
    left, right = state["left_basis"], state["right_basis"]
    state["mean"].lerp_(gradient, 1 - MOMENTUM)
    state["power"].lerp_((left.T @ gradient @ right).square(), 1 - DECAY)
    turned = left.T @ state["mean"] @ right / (1 - MOMENTUM**count)
    update = left @ (turned / ((state["power"] / (1 - DECAY**count)).sqrt() + 1e-8)).clamp(-3, 3) @ right.T
    state["left"].addmm_(gradient, gradient.T, beta=DECAY)
    state["right"].addmm_(gradient.T, gradient, beta=DECAY)
    if count % REFRESH_EVERY == 0 or count in (5, 15):
        state["left_basis"], state["right_basis"] = eigenvectors(state["left"]), eigenvectors(state["right"])
    return update
