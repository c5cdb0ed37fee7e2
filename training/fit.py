"""Fits a network to the samples. It saves its state as it goes, and goes on from there when run again."""
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import torch

from training.batches import batch_of, training_batch
from training.bridge import LEVEL
from training.loss import errors_of, inner_means, loss_of
from training.network import Network
from training.samples import HALF, HELD_OUT, STILLS
from training.soap import Soap

WARM_UP, SAVE_EVERY, REPORT_EVERY = 300, 1000, 10_000
BY_HAND_EVERY = 2
WORTH_COMPILING = 4000  # steps
TARGETS = {"restored": "truth", "denoised": "soft"}


@dataclass(frozen=True)
class Run:
    output: str
    steps: int
    peak_rate: float
    stills: int  # in each batch
    halo_weight: float = 0

    def shortened(self, share: float) -> "Run":
        return replace(self, steps=max(round(share * self.steps), 1))

    def rate(self, step: int) -> float:
        return self.peak_rate * min((step + 1) / WARM_UP, 1, (1 - step / self.steps) / 0.7)


@torch.no_grad()
def held_out_gains(network: Network, samples: np.ndarray, output: str) -> str:
    """In luma, for clips and for stills, in all and by camera."""
    gains: dict[str, dict[str, list[float]]] = {"clips": defaultdict(list), "stills": defaultdict(list)}
    for group in samples[:HELD_OUT]:
        batch = batch_of(list(group), np.zeros((len(group), 2), int), HALF, TARGETS[output])
        before, after = (batch.frame - batch.target) / LEVEL, errors_of(network, batch, output)[0]
        ratios = (inner_means(before.square()) + 1) / (inner_means(after.square()) + 1)
        for place, gain in enumerate((10 * ratios[:, 0].log10()).tolist()):
            for camera in ("all", str(group[place]["camera"])):
                gains["stills" if place in STILLS else "clips"][camera].append(gain)
    return "".join(
        f"\n  {kind}, dB gained: " + ", ".join(f"{name} {np.mean(values):.2f}" for name, values in sorted(of.items()))
        for kind, of in gains.items()
    )


def save(state: object, path: Path) -> None:
    torch.save(state, path.with_suffix(".part"))
    path.with_suffix(".part").replace(path)


def fit(network: Network, run: Run, samples: np.ndarray, checkpoint: Path) -> None:
    """The denoiser learns alone, from what the rest has made of a picture."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    for name, matrix in network.named_parameters():
        matrix.requires_grad_(name.startswith("denoiser.") == (run.output == "denoised"))
    optimiser, done = Soap(matrix for matrix in network.parameters() if matrix.requires_grad), 0
    if checkpoint.exists():
        weights, moments, done = torch.load(checkpoint)
        network.load_state_dict(weights)
        optimiser.restore(moments)

    # Where a processor has to imitate bfloat16, it is far slower than float32.
    network.train().compute_in(torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else torch.float32)
    compiled_loss = torch.compile(loss_of, dynamic=False) if run.steps >= WORTH_COMPILING else loss_of
    for step in range(done, run.steps):
        random = np.random.default_rng([2, int(network.steps), step])
        batch = training_batch(random, samples, run.stills, TARGETS[run.output], step % BY_HAND_EVERY == 0)
        loss = compiled_loss(network, batch, run.output, run.halo_weight)
        optimiser.step(loss, run.rate(step))
        if (step + 1) % SAVE_EVERY == 0 or step + 1 == run.steps:
            save((network.state_dict(), optimiser.state(), step + 1), checkpoint)
        if (step + 1) % REPORT_EVERY == 0 or step + 1 == run.steps:
            print(f"step {step + 1} of {run.steps}{held_out_gains(network, samples, run.output)}", flush=True)
    network.compute_in(torch.float32)
    if run.output == "restored":
        network.steps += run.steps
