"""The few colours and the dither of a GIF. Pictures are RGB from 0 to 1."""
import itertools
from typing import Callable

import numpy as np
from PIL import Image

from training.dice import Dice


def bayer_matrix(doublings: int) -> np.ndarray:
    """From -0.5 to 0.5."""
    order = np.zeros((1, 1))
    for _ in range(doublings):
        order = np.block([[4 * order, 4 * order + 2], [4 * order + 3, 4 * order + 1]])
    return (order + 0.5) / order.size - 0.5


def image_of(rgb: np.ndarray) -> Image.Image:
    return Image.fromarray(np.rint(255 * rgb.clip(0, 1)).astype(np.uint8))


def even_palette(counts: tuple[int, int, int]) -> Image.Image:
    palette = Image.new("P", (1, 1))
    levels = (np.linspace(0, 255, count).round().astype(int).tolist() for count in counts)
    palette.putpalette([level for colour in itertools.product(*levels) for level in colour])
    return palette


def palette_for(dice: Dice, model: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    """Gives each frame of a clip the same colours and kind of dither."""
    if dice.chance(0.35):
        counts = dice.pick([(8, 8, 4), (6, 6, 6)], [2, 1])
        palette, steps = even_palette(counts), 1 / (np.array(counts) - 1)
    else:
        # A part of a picture gets only some of its 256 colours.
        palette = image_of(model).quantize(round(dice.log_between(24, 160)))
        steps = np.full(3, dice.log_between(8, 32) / 255)
    kind = dice.pick(["diffused", "ordered", "none"], [6, 3, 1])
    pattern = np.tile(bayer_matrix(3), [side // 8 + 1 for side in model.shape[:2]])[:len(model), :model.shape[1], None]
    dither = Image.Dither.FLOYDSTEINBERG if kind == "diffused" else Image.Dither.NONE

    def quantised(rgb: np.ndarray) -> np.ndarray:
        image = image_of(rgb + pattern * steps if kind == "ordered" else rgb).quantize(palette=palette, dither=dither)
        return np.asarray(image.convert("RGB"), np.float32) / 255

    return quantised
