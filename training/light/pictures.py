"""Thumbnails of well-lit pictures, and the people and shapes that are put into them."""
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import torch
from torch import Tensor

from training.light import people, shapes
from training.light.network import SIDE

CUTTINGS = 48  # of each picture
POSES = 200  # of each portrait
MASKS = 2000


class Parts(NamedTuple):
    """Each has one thumbnail for each sample, in bytes."""
    scenes: Tensor
    people: Tensor  # as people.posed gives them
    things: Tensor
    lamps: Tensor
    newcomers: Tensor


def cuttings_of(picture: np.ndarray, random: np.random.Generator) -> np.ndarray:
    picture = cv2.resize(picture, (4 * SIDE, 4 * SIDE), interpolation=cv2.INTER_AREA)
    cuttings = []
    for _ in range(CUTTINGS):
        width, height = (4 * SIDE * np.clip(random.uniform(0.4, 1) * random.uniform(0.7, 1.3, 2), 0, 1)).astype(int)
        left, top = random.integers(4 * SIDE - width + 1), random.integers(4 * SIDE - height + 1)
        cutting = cv2.resize(picture[top:top + height, left:left + width], (SIDE, SIDE), interpolation=cv2.INTER_AREA)
        # A photograph may be dark on purpose, or this may be its dark corner. A camera would have exposed for it.
        highlights = np.sort(cutting[::2, ::2].max(2), axis=None)[-SIDE * SIDE // 80:].mean() / 255
        gain = np.clip(random.uniform(0.72, 0.9) / (highlights + 0.01), 1, 2.5)
        cuttings.append(cv2.convertScaleAbs(cutting[:, ::random.choice([1, -1])].copy(), alpha=gain))
    return np.stack(cuttings)


def naturalness(picture: np.ndarray) -> float:
    """How often a picture is drawn. A camera sees few sunsets, neon signs or charts."""
    rgb = cv2.resize(picture, (SIDE, SIDE), interpolation=cv2.INTER_AREA).reshape(-1, 3) / 255
    peak = rgb.max(1)
    bright = rgb[peak >= np.percentile(peak, 60)]
    greyest = np.percentile(np.ptp(bright, axis=1) / (bright.max(1) + 0.01), 10)
    flat = np.bincount(picture[::3, ::3, 1].ravel()).max() / picture[::3, ::3, 1].size
    oddities = greyest > 0.2, flat > 0.25, np.median(peak) < 0.15
    return float(0.25 ** sum(map(int, oddities)))


def planar(thumbnails: np.ndarray) -> Tensor:
    return torch.from_numpy(thumbnails).permute(0, 3, 1, 2).contiguous()


class Pictures:
    def __init__(self, paths: list[Path], seed: int) -> None:
        random, labels = np.random.default_rng(seed), people.labels()
        cuttings, odds, portraits = [], [], []
        for path in paths:
            picture = cv2.imread(str(path), cv2.IMREAD_COLOR_RGB)
            if picture is None:
                raise SystemExit(f"{path} is not a picture")
            cuttings.append(cuttings_of(picture, random))
            odds.append(naturalness(picture))
            if path.stem in labels:
                portraits.append(people.portrait_of(picture, labels[path.stem]))
        scenes = np.concatenate(cuttings)
        poses = [people.posed(portrait, scenes[random.integers(len(scenes))] / np.float32(255), random)
                 for portrait in portraits for _ in range(POSES)]
        masks = (torch.from_numpy(np.stack([255 * draw(random, SIDE) + 0.5 for _ in range(MASKS)])).byte()
                 for draw in (shapes.things, shapes.lamps, shapes.newcomer))
        self.all = Parts(planar(scenes), planar(np.stack(poses)), *masks)
        self.odds = torch.tensor(odds).repeat_interleave(CUTTINGS)

    def draw(self, count: int) -> Parts:
        scenes, *others = self.all
        return Parts(scenes[torch.multinomial(self.odds, count, replacement=True)],
                     *(each[torch.randint(len(each), (count,))] for each in others))
