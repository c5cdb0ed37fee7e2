"""What training lowers. Nothing in it rewards looking sharp, so no detail is invented."""
import torch
from torch import Tensor
from torch.nn import functional

from training.batches import BATCH, PAIRS, Batch
from training.bridge import LEVEL
from training.network import UNIT, Inputs, Network

ONE = LEVEL * UNIT  # in the engine's fixed point
CHROMA_WEIGHT, HARM_WEIGHT, STEADINESS_WEIGHT, SILENCE_WEIGHT, ESTIMATE_WEIGHT = 0.3, 1, 0.3, 6, 0.3
ROUNDING = 1 / 12  # the mean square that whole levels add


def inputs_of(batch: Batch, conditioning: Tensor) -> Inputs:
    mean = batch.mean / ONE
    return Inputs(mean, batch.frame / ONE - mean, batch.variance / ONE, batch.motion / ONE, conditioning)


def errors_of(network: Network, batch: Batch, output: str) -> tuple[Tensor, Tensor]:
    """Each pixel's, in levels; and those of the estimates of blur and noise."""
    conditioning, estimate = network.conditioning(batch.features, batch.stated, batch.by_hand)
    change = network(inputs_of(batch, conditioning), output).float()
    return change * UNIT + (batch.mean - batch.target) / LEVEL, estimate - batch.damage


def inner_means(values: Tensor) -> Tensor:
    """For each sample, of luma and of chroma, without the outermost pixels."""
    inside = functional.pad(torch.ones(values.shape[1] - 2, values.shape[2] - 2), [1] * 4)
    channels = (inside.flatten() / inside.sum()) @ values.flatten(1, 2)
    return torch.stack([channels[:4].mean(0), channels[4:].mean(0)], 1)


def halos_of(errors: Tensor, target: Tensor) -> Tensor:
    """The mean square by which luma passes the darkest or the brightest of the truth nearby."""
    truth = target[:4] / LEVEL

    def brightest(luma: Tensor) -> Tensor:
        cells = luma.amax(0, True)
        cells = torch.maximum(cells, torch.maximum(cells.roll(1, 1), cells.roll(-1, 1)))
        return torch.maximum(cells, torch.maximum(cells.roll(1, 2), cells.roll(-1, 2)))

    result = truth + errors[:4]
    beyond = (result - brightest(truth)).relu() + (-result - brightest(-truth)).relu()
    return beyond.square().mean((0, 1, 2))


def loss_of(network: Network, batch: Batch, output: str, halo_weight: float) -> Tensor:
    """In decibels, so that slight damage counts as much as heavy damage, and harm to a good picture is dear."""
    errors, estimate_errors = errors_of(network, batch, output)
    # Without a floor, blank squares would count for most.
    floors = 0.15 * batch.errors + 0.4
    squares = inner_means(errors.square())
    decibels = 10 * torch.log10(squares + floors)
    # Chroma counts for little, but must not end up worse than it came.
    came = inner_means(((batch.frame - batch.target) / LEVEL).square())
    harm = (10 * torch.log10((squares + ROUNDING + floors) / (came + floors)))[:, 1].relu()
    # A product takes each pair's difference without breaking up the vectors of samples.
    changes = errors @ (torch.eye(BATCH).roll(1, 0) - torch.eye(BATCH))
    flicker = inner_means(changes.square())[:2 * PAIRS:2, 0]
    steadiness = 10 * torch.log10(flicker + floors[:2 * PAIRS:2, 0])
    # Squares forgive a murmur, but on bars and slides, which are flat and unharmed, it would show as specks.
    excess = ((batch.frame - batch.target).abs() - LEVEL / 2).relu() + (batch.mean - batch.frame).abs()
    relief = (batch.target[:4] - batch.target[:1]).abs()
    blank = (1 - excess.sum(0, True) - relief.sum(0, True)).relu()
    murmurs = (errors - (batch.frame - batch.target) / LEVEL).abs() * blank
    murmur = murmurs.mean((0, 1, 2)) / (blank.mean((0, 1, 2)) + 0.1)
    each = decibels[:, 0] + CHROMA_WEIGHT * decibels[:, 1] + HARM_WEIGHT * harm + SILENCE_WEIGHT * murmur
    if halo_weight > 0:
        each = each + 10 * torch.log10(1 + halo_weight * halos_of(errors, batch.target) / (squares + floors)[:, 0])
    each = each + ESTIMATE_WEIGHT * estimate_errors.abs().mean(1)
    return (each.sum() + STEADINESS_WEIGHT * 2 * steadiness.sum()) / len(each)
