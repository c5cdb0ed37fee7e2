"""Thumbnails of well-lit pictures, spoilt as rooms and cameras spoil them, with the correction that each needs."""
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import torch
from torch import Tensor

from training.light import shapes
from training.light.network import SIDE

MARGIN = 2  # around a sample, so that it can be seen from two places
FULL = SIDE + 2 * MARGIN
GAMMA = 2.2
CUTTINGS = 48  # of each picture
MASKS = 3000
DARK_SKIN, LIGHT_SKIN = torch.tensor([[0.32, 0.2, 0.15], [0.86, 0.68, 0.59]])[..., None, None]


class Shares(NamedTuple):
    """Of the samples. Most are left alone in each respect, so the network acts only on good evidence."""
    dim: float = 0.45
    cast: float = 0.42
    backlit: float = 0.22
    lamp: float = 0.25


class Batch(NamedTuple):
    rgb: Tensor
    truth: Tensor
    stops: Tensor  # as in Metering
    lift: Tensor  # each pixel's, in stops, on top of the exposure
    scene: Tensor  # 0 on lamps, which have no right exposure


def cuttings_of(picture: np.ndarray, random: np.random.Generator) -> np.ndarray:
    picture = cv2.resize(picture, (4 * FULL, 4 * FULL), interpolation=cv2.INTER_AREA)
    white = np.percentile(picture[::4, ::4].max(2), 99)
    cuttings = []
    for _ in range(CUTTINGS):
        width, height = (4 * FULL * np.clip(random.uniform(0.5, 1) * random.uniform(0.7, 1.3, 2), 0, 1)).astype(int)
        left, top = random.integers(4 * FULL - width + 1), random.integers(4 * FULL - height + 1)
        cutting = cv2.resize(picture[top:top + height, left:left + width], (FULL, FULL), interpolation=cv2.INTER_AREA)
        # A camera that saw only a dark corner would have exposed for it.
        gain = np.clip(0.9 * white / (np.percentile(cutting.max(2), 99) + 1), 1, 1.6)
        cuttings.append(cv2.convertScaleAbs(cutting[:, ::random.choice([1, -1])].copy(), alpha=gain))
    return np.stack(cuttings)


def naturalness(picture: np.ndarray) -> float:
    """How often a picture is drawn. A camera sees many faces, and few sunsets, neon signs or charts."""
    rgb = cv2.resize(picture, (SIDE, SIDE), interpolation=cv2.INTER_AREA).reshape(-1, 3) / 255
    peak = rgb.max(1)
    bright = rgb[peak >= np.percentile(peak, 60)]
    greyest = np.percentile(np.ptp(bright, axis=1) / (bright.max(1) + 0.01), 10)
    flat = np.bincount(picture[::3, ::3, 1].ravel()).max() / picture[::3, ::3, 1].size
    red, green, blue = rgb.reshape(SIDE, SIDE, 3)[SIDE // 4:-SIDE // 4, SIDE // 4:-SIDE // 4].T + 0.01
    skin = np.mean((green > 0.55 * red) & (green < 0.88 * red) & (blue > 0.7 * green) & (blue < green))
    oddities = greyest > 0.2, flat > 0.25, np.median(peak) < 0.15
    return float((2.5 if skin > 0.35 else 1) * 0.25 ** sum(map(int, oddities)))


class Simulator:
    def __init__(self, paths: list[Path], seed: int) -> None:
        random = np.random.default_rng(seed)
        cuttings, odds = [], []
        for path in paths:
            picture = cv2.imread(str(path), cv2.IMREAD_COLOR_RGB)
            if picture is None:
                raise SystemExit(f"{path} is not a picture")
            cuttings.append(cuttings_of(picture, random))
            odds.append(naturalness(picture))
        self.cuttings = torch.from_numpy(np.concatenate(cuttings)).permute(0, 3, 1, 2).contiguous()
        self.odds = torch.tensor(odds).repeat_interleave(CUTTINGS)
        self.subjects, self.lamps = (torch.from_numpy(np.stack([draw(random, FULL) for _ in range(MASKS)]))
                                     for draw in (shapes.subject, shapes.lamps))

    def well_lit(self, count: int) -> Tensor:
        """Cameras render more flatly than published photographs, and each in its own way."""
        rgb = self.cuttings[torch.multinomial(self.odds, count, replacement=True)] / 255
        saturation = between(count, 0.6, 1.15) * chance(count, 0.97)
        rgb = torch.lerp(luma_of(rgb), rgb, saturation).clamp(1e-4, 1)
        rgb = (rgb.log() * between(count, 0.8, 1.2)).exp()
        flare = between(count, 0, 1) ** 2 * 0.1
        # They leave warm light a little warm, on purpose.
        warmth = between(count, -0.05, 0.3) * chance(count, 0.6)
        balance = 2 ** (-warmth * torch.tensor([0, 0.3, 1])[:, None, None] / GAMMA)
        return (balance * (flare + rgb * (between(count, 0.76, 1.08) - flare))).clamp(max=1)

    def batch(self, count: int, shares: Shares = Shares()) -> Batch:
        truth = self.well_lit(count)
        subject, faces = self.subjects[torch.randint(MASKS, (count,))].split(1, 1)
        backlit = chance(count, shares.backlit)
        # Well-lit samples get other backgrounds too, or an outline alone would mean backlight.
        pasted = chance(count, 0.35 + 0.3 * backlit)
        glare = 2 ** (between(count, 0, 2) * chance(count, 0.6) * torch.maximum(pasted, backlit) / GAMMA)
        behind = (torch.lerp(truth, truth.roll(1, 0), pasted) * glare).clamp(max=1)
        truth = torch.lerp(behind, torch.lerp(truth, dressed(truth, faces), pasted), subject)
        shade = 1 - subject * (1 - 2 ** (-between(count, 1.3, 3.8) * backlit / GAMMA))

        exposure = between(count, 0.3, 5) * chance(count, shares.dim * (1 - 0.6 * backlit))
        exposure = exposure * (1 - 0.6 * backlit)
        # Lamps and screens lie mostly between blue and yellow. Cheap ones stray towards green.
        cast, greenish = chance(count, shares.cast), chance(count, 0.35)
        warmth = cast * between(count, -1.9, 1.5) * (1 - 0.7 * greenish)
        tint = cast * between(count, -0.6, 0.8) * (0.4 + 0.7 * greenish)
        balance = torch.cat([warmth / 2, -tint, -warmth / 2], 1)
        balance = balance - balance.amin(1, keepdim=True)
        rgb = truth * shade * 2 ** (-(exposure + balance) / GAMMA)

        # Cameras' curves have a straight toe, which crushes a dim picture, and their black is seldom exact.
        toe = between(count, -0.015, 0.04) * chance(count, 0.5) * (1 - 2 ** (-exposure / GAMMA))
        lamp = self.lamps[torch.randint(MASKS, (count,))] * chance(count, shares.lamp)
        lamp_colour = between(count, 0.7, 1.5) * 2 ** (-balance * between(count, 0, 1) / GAMMA)
        rgb = torch.lerp(rgb - toe * (1 - rgb), lamp_colour.clamp(max=1), lamp).clamp(0, 1)
        stops = torch.cat([exposure, warmth, tint], 1).flatten(1)
        return Batch(rgb, truth, stops, -GAMMA * shade.log2(), 1 - lamp)


def dressed(rgb: Tensor, faces: Tensor) -> Tensor:
    """Gives a subject skin of any tone, and often dark clothes. Both are well lit, as their highlights show."""
    count = len(rgb)
    brightest = rgb.amax((1, 2, 3), keepdim=True)
    darkened = rgb * (rgb / brightest).square().square() * between(count, 0, 0.8) + rgb * between(count, 0.1, 0.45)
    has_face = (faces.amax((2, 3), keepdim=True) > 0.5).float()
    clothes = torch.lerp(rgb, darkened, chance(count, 0.1 + 0.45 * has_face))
    tone = torch.lerp(DARK_SKIN, LIGHT_SKIN, between(count, 0, 1)) * (0.95 + 0.1 * torch.rand(count, 3, 1, 1))
    relief = luma_of(rgb).roll(FULL // 3, 3)
    relief = (relief - relief.mean((2, 3), keepdim=True)) / (relief.std((2, 3), keepdim=True) + 0.02)
    sheen = (relief - 1).clamp(0, 1.5) * between(count, 0.05, 0.25)
    skin = tone * (1 + relief.clamp(-2.5, 1) * between(count, 0.1, 0.3)) + sheen
    return torch.lerp(clothes, skin, faces).clamp(0, 1)


def between(count: int, low: float, high: float) -> Tensor:
    return low + (high - low) * torch.rand(count, 1, 1, 1)


def chance(count: int, share: float | Tensor) -> Tensor:
    return (torch.rand(count, 1, 1, 1) < share).float()


def luma_of(rgb: Tensor) -> Tensor:
    return 0.299 * rgb[:, :1] + 0.587 * rgb[:, 1:2] + 0.114 * rgb[:, 2:]


def window(tensor: Tensor, left: int = MARGIN, top: int = MARGIN) -> Tensor:
    return tensor[..., top:top + SIDE, left:left + SIDE]
