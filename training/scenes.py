"""True pictures in motion, as RGB from 0 to 1."""
from dataclasses import dataclass

import cv2
import numpy as np

from training import drawings
from training.dice import Dice
from training.library import CANVAS, SIZE, Library
from training.optics import GAMMA, blurred, blurred_as_light, disc, smooth, streak

SOFT_COLOUR_SHARE = 0.5
QUICK_SHUTTER = 0.6  # of a frame's time, at most
GRID = np.dstack(np.meshgrid(np.arange(SIZE), np.arange(SIZE))).astype(np.float32)


@dataclass(frozen=True)
class Scene:
    exposed: list[np.ndarray]  # every frame, as it reaches the lens
    scored: slice  # the frames that become samples
    truth: list[np.ndarray]  # of those, without the blur of a slow shutter
    drawn: bool


def with_softer_colour(picture: np.ndarray, sigma: float) -> np.ndarray:
    """Even the best of video has less detail in its colour than a photograph that has been reduced."""
    soft = smooth(picture, sigma)
    return soft + cv2.cvtColor(picture - soft, cv2.COLOR_RGB2GRAY)[..., None]


def photograph(dice: Dice, library: Library) -> np.ndarray:
    """A part of a picture, at another size, turn and exposure."""
    picture = dice.pick(library.pictures)
    taken = min(round(CANVAS * (1 if dice.chance(0.5) else dice.between(1.1, 2.2))), *picture.shape[:2])
    top, left = (dice.whole(0, length - taken) for length in picture.shape[:2])
    part = cv2.resize(picture[top:top + taken, left:left + taken], (CANVAS, CANVAS), interpolation=cv2.INTER_AREA)
    part = cv2.flip(cv2.transpose(part) if dice.chance(0.3) else part, dice.whole(-1, 1)) if dice.chance(0.8) else part
    mixing = np.eye(3)[dice.generator.permutation(3)] if dice.chance(0.2) else np.eye(3)
    lift = 0.0
    if dice.chance(0.5):
        mixing = (1 / 3 + dice.between(0.4, 1) * (mixing - 1 / 3)) * dice.between(0.55, 0.95)
        lift = dice.between(0, 0.05)
    part = cv2.transform(part.astype(np.float32), np.c_[mixing / 255, [lift] * 3])
    return with_softer_colour(part, dice.between(0.6, 1.5)).clip(0, 1) if dice.chance(SOFT_COLOUR_SHARE) else part


def blob(dice: Dice, side: int, softness: float, central: bool = False) -> np.ndarray:
    """A mask that covers a random, rounded part of a square."""
    knots = dice.normal(4, 4)
    knots[1:3, 1:3] += 4 * central
    field = cv2.resize(knots, (side, side), interpolation=cv2.INTER_CUBIC)
    level = np.quantile(field[::8, ::8], dice.between(0.6, 0.92) if central else dice.between(0.4, 0.85))
    return np.clip((field - level) * side / (4 + 8 * central) / softness + 0.5, 0, 1).astype(np.float32)


def laid_over(top: np.ndarray, below: np.ndarray, cover: np.ndarray) -> np.ndarray:
    return cv2.blendLinear(top, below, cover, 1 - cover)


def patterned(dice: Dice, library: Library) -> np.ndarray:
    """A code or a grating, alone or on something in a photograph."""
    mask = dice.pick([drawings.code, drawings.grating])(dice)
    if dice.chance(0.55):
        return drawings.inked(dice, mask)
    picture = photograph(dice, library)
    cloth = picture * (1 - dice.log_between(0.15, 0.9) * mask[..., None])
    return laid_over(cloth, picture, blob(dice, CANVAS, 1))


def at_night(dice: Dice, library: Library) -> np.ndarray:
    picture = photograph(dice, library) * dice.log_between(0.12, 0.5) + dice.between(0, 0.06)
    if dice.chance(0.3):
        picture *= 1 - dice.between(0.05, 0.3) * (drawings.grating(dice) * blob(dice, CANVAS, 2))[..., None]
    return np.minimum(picture + drawings.points_of_light(dice), 1) if dice.chance(0.5) else picture


def with_shallow_focus(dice: Dice, library: Library, picture: np.ndarray) -> np.ndarray:
    """The blur around the subject is part of the truth, and is meant to stay."""
    behind = photograph(dice, library) if dice.chance(0.4) else picture
    if dice.chance(0.5):
        behind = blurred_as_light(behind, disc(dice.log_between(2, 8)))
    else:
        behind = smooth(behind, dice.log_between(0.6, 3.5))
    return laid_over(picture, behind, blob(dice, CANVAS, dice.log_between(1, 30), central=dice.chance(0.65)))


def backdrop_of(dice: Dice, library: Library, still: bool) -> tuple[np.ndarray, bool]:
    """A picture, and whether it is drawn."""
    kind = dice.pick(["photograph", "shallow", "night", "page", "pattern", "shapes", "blank"],
                     [48, 28, 5, 7, 8, 4, 3] if still else [62, 13, 8, 18, 3, 5, 2])
    if kind == "blank":
        return drawings.blank(dice), True
    if kind == "page":
        return drawings.page(dice, library), True
    if kind == "pattern":
        return patterned(dice, library), True
    if kind == "shapes":
        return drawings.shapes(dice), True
    picture = (at_night if kind == "night" else photograph)(dice, library)
    return with_shallow_focus(dice, library, picture) if kind == "shallow" else picture, False


def moved(picture: np.ndarray, displacement: np.ndarray) -> np.ndarray:
    margin = (CANVAS - SIZE) // 2
    if not displacement.any():
        return picture[margin:margin + SIZE, margin:margin + SIZE]
    return cv2.remap(picture, GRID + (displacement + margin), None, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REFLECT)


def flutter(dice: Dice) -> np.ndarray:
    """Motion that differs within a block, as of leaves, hair, lips and cloth."""
    knots = dice.whole(10, 28)
    field = cv2.resize(dice.normal(knots, knots, 2), (SIZE, SIZE), interpolation=cv2.INTER_CUBIC)
    return field * dice.log_between(0.02, 0.1) * SIZE / knots * 0.3 * blob(dice, SIZE, 20)[..., None]


def small_things(dice: Dice) -> np.ndarray:
    """A mask of things as narrow as fingers, branches and distant people."""
    knots = dice.whole(7, 20), dice.whole(7, 20)
    field = cv2.resize(dice.normal(*knots), (CANVAS, CANVAS), interpolation=cv2.INTER_CUBIC)
    return np.clip((field - dice.between(0.3, 1.3)) * CANVAS / (2 * max(knots)) + 0.5, 0, 1)


class Layer:
    """A picture that drifts, shakes, zooms, turns and bends. `shutter` is the share of a frame's time that blurs it."""

    def __init__(self, dice: Dice, picture: np.ndarray, pace: float, count: int, shutter: float) -> None:
        drift = pace * dice.normal(2)
        if shutter > QUICK_SHUTTER and pace > 2:
            drift *= dice.between(3, 10) / np.hypot(*drift)
        velocity = np.tile(drift, (SIZE, SIZE, 1))
        if dice.chance(0.5):
            velocity += (GRID - SIZE / 2) @ (dice.normal(2, 2) * pace * 0.004)
        if dice.chance(0.45):
            knots = dice.whole(4, 9)
            field = cv2.resize(dice.normal(knots, knots, 2), (SIZE, SIZE), interpolation=cv2.INTER_CUBIC)
            velocity += field * pace * dice.between(0.1, 0.4) * (1 - 0.7 * shutter)
        if pace > 0 and dice.chance(0.35):
            velocity += flutter(dice) * (1 - 0.7 * shutter)
        shake = dice.between(0, 0.35) * pace * (1 - 0.8 * shutter)
        self.shifts = [
            cv2.transform(velocity, np.c_[age * np.eye(2), dice.normal(2) * shake * (age > 0)])
            for age in reversed(range(count))
        ]
        self.sharp = self.smeared = picture
        if np.hypot(*drift) * shutter > 0.7:
            kernel = streak(*drift * shutter)
            as_light = picture.shape[2] == 3 and dice.chance(0.5)
            self.smeared = (blurred_as_light if as_light else blurred)(picture, kernel)


def composed(pictures: list[np.ndarray]) -> np.ndarray:
    backdrop, *subjects = pictures
    for subject in subjects:
        backdrop = laid_over(cv2.cvtColor(subject, cv2.COLOR_RGBA2RGB), backdrop, np.clip(subject[..., 3], 0, 1))
    return backdrop


def changing_light(dice: Dice, count: int) -> np.ndarray:
    """Each frame's gains: a fade, exposure that hunts, flicker, or a change of colour."""
    ages = np.arange(count)[::-1, None]
    kind = dice.pick(["fade", "hunting", "flicker", "colour"])
    if kind == "fade":
        gains = np.maximum(1 + ages * dice.between(-0.08, 0.12), 0.05) * np.ones(3)
    elif kind == "hunting":
        gains = np.exp(dice.between(0.02, 0.25) * np.sin(ages * dice.between(0.2, 0.9) + dice.between(0, 7)) / GAMMA)
    elif kind == "flicker":
        gains = 1 + dice.between(0.003, 0.03) * dice.normal(count, 1)
    else:
        gains = np.exp(ages * dice.normal(3) * 0.012)
    return (gains / gains.max() * np.ones(3)).astype(np.float32)


def make_scene(dice: Dice, library: Library, count: int, scored: slice, slow_shutter: bool) -> Scene:
    """A quick shutter's slight blur belongs to the look of video, and so to the truth. A slow one's does not."""
    backdrop, drawn = backdrop_of(dice, library, count == 1)
    shutter = min(dice.between(0.7, 1.2), 1) if slow_shutter else dice.between(0.1, QUICK_SHUTTER) * dice.chance(0.4)
    pace = dice.pick([0, 0.3, 1, 3], [0.5, 0, 0, 6] if slow_shutter else [4, 2, 2, 1.5]) if count > 1 else 0
    layers = [Layer(dice, backdrop, pace, count, shutter)]
    if count > 1 and (dice.chance(0.3 if drawn or slow_shutter else 0.7) or slow_shutter and pace < 3):
        cover = small_things(dice) if not slow_shutter and dice.chance(0.3) else blob(dice, CANVAS, 1.5)
        subject = np.dstack([photograph(dice, library), cover])
        layers.append(Layer(dice, subject, 4 if slow_shutter else dice.pick([0.4, 1.5, 4]), count, shutter))
    gains = changing_light(dice, count) if count > 1 and dice.chance(0.1) else None

    def frame(index: int, sharp: bool) -> np.ndarray:
        picture = composed([moved(layer.sharp if sharp else layer.smeared, layer.shifts[index]) for layer in layers])
        return np.clip(picture if gains is None else picture * gains[index], 0, 1)

    exposed = [frame(index, False) for index in range(count)]
    truth = [frame(index, True) for index in range(count)[scored]] if slow_shutter else exposed[scored]
    if scored.start > 1 and dice.chance(0.03):
        before = photograph(dice, library)[:SIZE, :SIZE]
        cut = scored.start - dice.whole(0, 1)
        exposed[:cut] = [np.minimum(before * float(exposed[cut].mean() / (before.mean() + 0.01)), 1)] * cut
    return Scene(exposed, scored, truth, drawn)
