"""A small drawn clip, and what a network makes of it in floating point. The engine's tests must come out the same."""
import cv2
import numpy as np
import torch
from torch.nn import functional

from training.bridge import LEVEL, TILE, Engine
from training.cameras import Format, add_grain, rounded, smooth
from training.codecs import Clip, packed
from training.dice import Dice
from training.network import UNIT, Inputs, Network, scaled_pictures
from training.samples import folded
from training.scenes import SIZE

HEIGHT, FRAMES = 64, 2
REACH = 12  # in tiles, as in engine/restore/steering.cpp


def example_clip() -> Clip:
    """Discs that drift, and grow softer towards the right."""
    dice, discs = Dice(3), np.zeros((SIZE, SIZE, 3), np.float32)
    for radius in np.geomspace(60, 2, 400):
        colour = dice.between(0.1, 0.7) + 0.25 * dice.generator.random(3)
        cv2.circle(discs, (dice.whole(0, SIZE), dice.whole(0, SIZE)), round(radius), colour.tolist(), -1)
    softness = np.linspace(0, 1, SIZE, dtype=np.float32)[:, None]
    scene = smooth(discs, 0.6) * (1 - softness) + smooth(discs, 1.6) * softness
    clip = [Format(full_range=False, grey=False).planes(np.roll(scene, index, 1)) for index in range(FRAMES)]
    return [
        [plane[:len(plane) * HEIGHT // SIZE] for plane in frame]
        for frame in rounded(add_grain(dice, clip, 3, False, False))
    ]


def clip_bytes(clip: Clip) -> bytes:
    return b"".join(packed(frame).tobytes() for frame in clip)


def calmed(restored: np.ndarray, mean: np.ndarray) -> np.ndarray:
    """As in engine/restore/network_ends.cpp, where the mean is flat the change loses up to four levels."""
    height, width = mean.shape
    padded = np.pad(mean, 4, "edge")
    steps = [np.abs(padded[y:y + height, x:x + width] - mean) for y, x in [(0, 4), (8, 4), (4, 0), (4, 8)]]
    threshold = 4 * np.maximum(1 - np.max(steps, 0), 0)
    return restored - np.clip(restored - mean, -threshold, threshold)


@torch.no_grad()
def restored_bytes(network: Network, engine: Engine, clip: Clip) -> bytes:
    """The last frame, with 16 bits a sample."""
    mean, variance, features = engine.merge_and_survey(clip)
    down, across = HEIGHT // TILE, SIZE // TILE
    places = torch.cartesian_prod(torch.arange(down), torch.arange(across))
    nearness = (REACH + 1.0 - (places[:, None] - places).abs()).relu().prod(2, True)
    tiles = torch.from_numpy(features).expand(len(places), -1, -1)
    steering = network.steering.steer(network.steering.pool(tiles, nearness.log())).T.reshape(1, -1, down, across)

    pictures = (
        folded([np.pad(plane, margin, "edge") for plane, margin in zip(mean, (2, 1, 1))]),
        folded(clip[-1]),
        variance,
    )
    unused = torch.empty(0)
    inputs = Inputs(
        *scaled_pictures(*(torch.from_numpy(part[None]).float() for part in pictures)), unused, unused, unused
    )
    result = network.eval().restore(inputs, functional.interpolate(steering, scale_factor=TILE // 8, mode="bilinear"))
    levels = (result * UNIT + 128).clamp(0, 255.98)
    luma = calmed(functional.pixel_shuffle(levels[:, :4], 2)[0, 0].numpy(), mean[0] / LEVEL + 128)
    return np.rint(packed([luma, *levels[0, 4:].numpy()]) * 256).astype("<u2").tobytes()
