"""Batches of squares from the samples, with what each should become."""
from typing import NamedTuple, Sequence

import cv2
import numpy as np
import torch
from torch import Tensor

from training.bridge import LEVEL
from training.conditioning import LEAST_DAMAGE
from training.samples import CONSECUTIVE, HALF, HELD_OUT, SINGLE, STILLS, unshuffled

CROP = 48  # at half the size
ALIGNMENT = 4  # so that the U-Net's cells lie on a codec's blocks, as they do in a whole picture
PAIRS = 2  # a batch starts with so many pairs of consecutive frames
BATCH = 16


class Batch(NamedTuple):
    """The pictures are in the engine's fixed point, and have their samples last."""

    mean: Tensor
    frame: Tensor
    target: Tensor
    variance: Tensor
    motion: Tensor
    features: Tensor
    errors: Tensor
    damage: Tensor  # the logarithms of blur and noise
    stated: Tensor  # the same, as a user has set them
    by_hand: Tensor  # whether to go by those, and not by the tiles


def squares_of(samples: Sequence[np.void], corners: np.ndarray, side: int, field: str, step: int = 1) -> np.ndarray:
    squares = np.array(
        [sample[field][y:y + side // step, x:x + side // step] for sample, (y, x) in zip(samples, corners // step)]
    )
    return (squares.astype(np.int16) - 128) * LEVEL if squares.dtype == np.uint8 else squares


def batch_of(samples: Sequence[np.void], corners: np.ndarray, side: int, target: str) -> Batch:
    pictures = [squares_of(samples, corners, side, field) for field in ("mean", "frame", target)]
    coarse = [squares_of(samples, corners, side, field, step) for field, step in (("variance", 2), ("motion", 4))]
    features, errors, damage = (
        np.array([sample[field] for sample in samples]) for field in ("features", "errors", "blur_and_noise")
    )
    logarithms = np.log(damage + LEAST_DAMAGE)
    parts = [features.astype(np.float32), errors, logarithms, logarithms.copy(), np.zeros(len(samples), bool)]
    tensors = [torch.from_numpy(squares).permute(3, 1, 2, 0).contiguous().float() for squares in (*pictures, *coarse)]
    return Batch(*tensors, *map(torch.from_numpy, parts))


def smoothed(picture: np.ndarray, levels: float) -> np.ndarray:
    """Without its luma's detail up to that size."""
    side = 2 * len(picture)
    luma = picture[..., :4].reshape(side // 2, side // 2, 2, 2).transpose(0, 2, 1, 3).reshape(side, side)
    detail = luma - cv2.GaussianBlur(luma, (0, 0), 1.6)
    return unshuffled([luma - np.clip(detail, -levels * LEVEL, levels * LEVEL), picture[..., 4], picture[..., 5]])


def set_by_hand(random: np.random.Generator, batch: Batch, index: int, soft: np.ndarray) -> None:
    """Someone who states more blur or noise than there is wants a sharper or a smoother picture."""
    blur, noise = np.exp(batch.damage[index].numpy()) - LEAST_DAMAGE
    more_blur = random.uniform(0.3, 1.6) if random.random() < 0.3 else 1
    more_noise = random.uniform(0, 4) ** 2 if random.random() < 0.3 else 0
    pixels = batch.target[..., index].permute(1, 2, 0)
    target = soft + more_blur * (pixels.numpy() - soft)
    pixels[:] = torch.from_numpy(smoothed(target, more_noise).clip(-128 * LEVEL, 127 * LEVEL).round())
    batch.stated[index] = torch.tensor([blur * more_blur, noise + more_noise]).add(LEAST_DAMAGE).log()
    batch.by_hand[index] = True


def training_batch(random: np.random.Generator, samples: np.ndarray, stills: int, target: str, by_hand: bool) -> Batch:
    singles = random.choice([CONSECUTIVE[1], *SINGLE * 3], BATCH - 2 * PAIRS - stills)
    places = [*CONSECUTIVE * PAIRS, *singles, *random.choice(STILLS, stills)]
    shared = np.r_[np.arange(PAIRS).repeat(2), 2 * PAIRS:BATCH]
    groups = random.integers(HELD_OUT, len(samples), BATCH)[shared]
    corners = ALIGNMENT * random.integers(0, (HALF - CROP) // ALIGNMENT + 1, (BATCH, 2))[shared]
    chosen = [samples[group, place] for group, place in zip(groups, places)]
    batch = batch_of(chosen, corners, CROP, target)
    # Given every tile, the conditioning learns to tell the samples apart, and not their damage.
    tiles = torch.from_numpy(random.permutation(batch.features.shape[1])[::2].copy())
    batch = batch._replace(features=batch.features[:, tiles])
    if by_hand:
        index = int(random.integers(2 * PAIRS, BATCH))
        if target == "truth":
            set_by_hand(random, batch, index, squares_of(chosen[index:], corners[index:index + 1], CROP, "soft")[0])
        batch.by_hand[index] = True
    return batch
