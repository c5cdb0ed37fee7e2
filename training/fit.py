"""Fits a network to the samples. It saves its state as it goes, and goes on from there when run again."""
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from training.bridge import LEVEL
from training.network import LEAST_DAMAGE, UNIT, Inputs, Network, Shape, scaled_pictures
from training.samples import HALF
from training.soap import Soap

HELD_OUT = 400  # the first samples only judge
BATCH, CROP = 12, 40
BY_HAND_SHARE = 0.08
INTRUDED_SHARE, MOST_INTRUDERS = 0.3, 14
SAVE_EVERY = 2000


@dataclass(frozen=True)
class Schedule:
    steps: int
    peak_rate: float
    intruders_from: int  # the step, once the tiles have learnt to judge

    def rate(self, step: int) -> float:
        return self.peak_rate * min((step + 1) / 200, 1, (1 - step / self.steps) / 0.7)


def batch_of(
    samples: np.ndarray, chosen: np.ndarray, corners: np.ndarray, side: int, by_hand: np.ndarray
) -> tuple[Inputs, Tensor]:
    """Squares of the chosen samples, and their truth. The corners are even, and at least 2 from the edges."""

    def squares(field: str, margin: int = 0, step: int = 1) -> Tensor:
        return torch.from_numpy(
            np.array(
                [
                    samples[field][
                        index, y - margin:y + side // step + margin, x - margin:x + side // step + margin
                    ]
                    for index, (y, x) in zip(chosen, corners // step)
                ],
                np.float32,
            )
        )

    inputs = Inputs(
        *scaled_pictures(squares("mean", 1), squares("frame"), squares("variance", step=2)),
        torch.from_numpy(samples["features"][chosen]).float(),
        torch.from_numpy(samples["blur_and_noise"][chosen] + LEAST_DAMAGE).log(),
        torch.from_numpy(by_hand),
    )
    return inputs, squares("truth").permute(0, 3, 1, 2) / (LEVEL * UNIT)


def intrude(random: np.random.Generator, features: Tensor, sharp_features: np.ndarray) -> None:
    """Swaps in tiles of sharp samples, so that a caption or a sharp background nearby does not switch it off."""
    for tiles in features:
        if random.random() < INTRUDED_SHARE:
            places = random.permutation(len(tiles))[:random.integers(1, MOST_INTRUDERS + 1)]
            tiles[places] = torch.from_numpy(random.choice(sharp_features)[places]).float()


def squared_errors(picture: Tensor, truth: Tensor) -> Tensor:
    """Each sample's mean, in luma and in chroma, in levels."""
    squares = (picture - truth)[..., 1:-1, 1:-1].square().mean((2, 3)) * UNIT**2
    return torch.stack([squares[:, :4].mean(1), squares[:, 4:].mean(1)], 1)


def loss_of(network: Network, inputs: Inputs, truth: Tensor, frame_errors: Tensor) -> Tensor:
    """In decibels, so that slight damage counts as much as heavy damage, and harm to a good picture is dear."""
    restored, estimate = network(inputs)
    # Without the floor, blank squares would count for most.
    decibels = 10 * torch.log10(squared_errors(restored, truth) + 0.15 * frame_errors + 0.5)
    return (decibels[:, 0] + 0.3 * decibels[:, 1]).mean() + 0.5 * (estimate - inputs.assumed).abs().mean()


@torch.no_grad()
def held_out_gains(network: Network, samples: np.ndarray) -> str:
    gains = []
    for chosen in np.arange(HELD_OUT).reshape(-1, 20):
        inputs, truth = batch_of(samples, chosen, np.full((len(chosen), 2), 8), HALF - 16, np.zeros(len(chosen), bool))
        before = squared_errors(inputs.mean[..., 1:-1, 1:-1] + inputs.frame_less_mean, truth)
        gains.append(10 * torch.log10((before + 1) / (squared_errors(network(inputs)[0], truth) + 1)))
    video, stills = torch.cat(gains).reshape(-1, 2, 2).mean(0).tolist()
    return "dB gained in luma / chroma: video {:.2f} / {:.2f}, stills {:.2f} / {:.2f}".format(*video, *stills)


def fit(shape: Shape, schedule: Schedule, samples: np.ndarray, checkpoint: Path) -> Network:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    network = Network(shape).to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    features = torch.from_numpy(samples["features"][:2000].astype(np.float32)).flatten(0, 1)
    network.steering.feature_spread, network.steering.feature_mean = torch.std_mean(features, 0)
    optimiser, done = Soap(network.parameters(), weight_decay=0.01), 0
    if checkpoint.exists():
        weights, state, done = torch.load(checkpoint)
        network.load_state_dict(weights)
        optimiser.load_state_dict(state)

    sharp_features = samples["features"][HELD_OUT:][samples["blur_and_noise"][HELD_OUT:, 0] == 0]
    compiled_loss = torch.compile(loss_of, dynamic=False)
    for step in range(done, schedule.steps):
        random = np.random.default_rng([2, step])
        chosen = random.integers(HELD_OUT, len(samples), size=BATCH)
        corners = 2 * random.integers(1, (HALF - CROP) // 2, size=(BATCH, 2))
        inputs, truth = batch_of(samples, chosen, corners, CROP, random.random(BATCH) < BY_HAND_SHARE)
        if step >= schedule.intruders_from:
            intrude(random, inputs.features, sharp_features)
        optimiser.zero_grad()
        compiled_loss(network, inputs, truth, torch.from_numpy(samples["errors"][chosen])).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 5)
        optimiser.param_groups[0]["lr"] = schedule.rate(step)
        optimiser.step()
        if (step + 1) % SAVE_EVERY == 0 or step + 1 == schedule.steps:
            torch.save((network.state_dict(), optimiser.state_dict(), step + 1), checkpoint.with_suffix(".part"))
            checkpoint.with_suffix(".part").replace(checkpoint)
            print(
                f"{checkpoint.stem}, step {step + 1} of {schedule.steps}: {held_out_gains(network, samples)}",
                flush=True,
            )
    return network
