"""How far a metering leaves the picture from the truth, and from the picture of a moment later."""
import torch
from torch import Tensor
from torch.nn import functional

from training.light.network import GAMMA, SIDE, Metering, shade_of
from training.light.samples import Batch, balance_of, gain_of, luma_of

KNEE = 0.75  # as in engine/light/relighting.h
# CIELAB's slopes at middle grey.
TO_LAB = torch.tensor([[23.0, 72, 7], [95, -145, 50], [33, 107, -140]])


def rolled_off(value: Tensor, gain: Tensor) -> Tensor:
    raising = gain.clamp(min=1)
    excess, room = (value * raising - KNEE).relu(), (1 - KNEE) * (raising - KNEE)
    return (value * raising - excess + excess * room / (excess * (raising - 1) + room)) * gain.clamp(max=1)


def relit(rgb: Tensor, stops: Tensor, lift: Tensor) -> Tensor:
    """As engine/light/relighter.cpp does it. `lift` is each pixel's, in stops."""
    exposure, warmth, tint, _ = stops[..., None, None].split(1, 1)
    balanced = rolled_off(rgb, gain_of(balance_of(warmth, tint)))
    peak = balanced.amax(1, keepdim=True).clamp(min=1e-3)
    return balanced * rolled_off(peak, gain_of(exposure + lift)) / peak


def lift_of(shade: Tensor, rgb: Tensor) -> Tensor:
    """In stops. A little leaks past the clamp, so that there is always a gradient."""
    depth, slope = functional.interpolate(shade, (SIDE, SIDE), mode="bilinear").split(1, 1)
    return -GAMMA * (1 - functional.leaky_relu(depth - slope * luma_of(rgb), 0.02)).log2()


def colour_distance(first: Tensor, second: Tensor, weight: Tensor) -> Tensor:
    """Each sample's mean, in about CIE76's units."""
    lab = ((first - second)[:, None] * TO_LAB[:, :, None, None]).sum(2)
    return (weight * (lab.square().sum(1, keepdim=True) + 0.01).sqrt()).sum((1, 2, 3)) / weight.sum((1, 2, 3))


def doubt_at(progress: float) -> float:
    return max(1 - progress / 0.35, 0.0) ** 2


def amounts_loss(now: Tensor, later: Tensor, batch: Batch, progress: float) -> Tensor:
    """On some of the pixels, and as if the shade were placed perfectly."""
    rgb, truth, subject, weight = (each[..., 2::4, 2::4].contiguous()
                                   for each in (batch.rgb, batch.truth, batch.subject, batch.weight))
    results = [relit(rgb, stops, subject * stops[:, 3, None, None, None]) for stops in (now, later)]
    errors = torch.stack([colour_distance(result, truth, weight) for result in results])
    # A small subject matters as much as a large one.
    errors = errors + 3 * (torch.stack([now, later])[..., 3] - batch.shadows.flatten()).abs()
    # It ends absolute, so that the best answer is the median: no change, wherever a picture is likelier good. It starts
    # squared, or the network would settle on no change before it had learnt any sign of bad light.
    errors = torch.lerp(errors, errors.square() / 20, doubt_at(progress))
    # To spoil a good picture, as by lightening dark skin, is worse than to leave a bad one.
    accuracy = (errors * (1 + 0.5 * batch.good.flatten())).mean()
    # The editors' plug-in sees no earlier frame. The square makes the network turn a jump into a slope.
    flicker = colour_distance(results[0], results[1], weight) + 1.5 * (now[:, 3] - later[:, 3]).abs()
    return accuracy + min(progress / 0.8, 1) ** 2 * (2 * flicker + 3 * flicker.square()).mean()


def places_loss(now: Tensor, later: Tensor, batch: Batch) -> Tensor:
    """On the backlit samples, and as if their shadows were known.

    The later grid is judged on the earlier picture, so it must tell a subject from its background by brightness.
    """
    rgb, truth, subject, shadows, weight = (each[:len(now)] for each in (batch.rgb, batch.truth, batch.subject,
                                                                         batch.shadows, batch.weight))
    wanted = -GAMMA * torch.lerp(torch.ones(1), gain_of(-shadows), subject).log2()
    # A wrong lift shows most on a bright background: that is a halo.
    visibility = weight * (0.4 + luma_of(truth) * (2.5 - 1.7 * subject))
    lifts = torch.stack([lift_of(shade_of(shadows, places), rgb) for places in (now, later)])
    patchiness = now.diff(dim=2).square().mean() + now.diff(dim=3).square().mean()
    return (visibility * ((lifts - wanted).abs() + 0.5 * (lifts[0] - lifts[1]).abs())).mean() + 2 * patchiness


def loss_of(pairs: Metering, batch: Batch, progress: float) -> Tensor:
    """`pairs` has each sample and then its later view. `progress` runs from 0 to 1."""
    return (amounts_loss(pairs.stops[::2], pairs.stops[1::2], batch, progress) / 4
            + places_loss(pairs.places[::2], pairs.places[1::2], batch))
