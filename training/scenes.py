"""True pictures in motion. A scene is a list of RGB frames, with values from 0 to 1."""
import string
from pathlib import Path

import cv2
import numpy as np

from training.dice import Dice

SIZE = 192
GRID = np.dstack(np.meshgrid(np.arange(SIZE), np.arange(SIZE))).astype(np.float32)
Scene = list[np.ndarray]


def load_pictures(folder: Path) -> list[np.ndarray]:
    paths = [path for path in sorted(folder.iterdir()) if path.suffix in (".png", ".webp")]
    pictures = [cv2.imread(str(path), cv2.IMREAD_COLOR) for path in paths]
    usable = [
        picture[..., ::-1].copy() for picture in pictures if picture is not None and min(picture.shape[:2]) >= 2 * SIZE
    ]
    if not usable:
        raise SystemExit(f"{folder} holds no PNG or WebP picture of at least {2 * SIZE} pixels a side")
    return usable


def varied(dice: Dice, picture: np.ndarray) -> np.ndarray:
    """A part of the picture, with room to move in, at another size, turn and exposure."""
    side = SIZE + 64
    taken = min(round(side * (1 if dice.chance(0.55) else dice.between(1.1, 2))), *picture.shape[:2])
    top, left = (dice.whole(0, length - taken) for length in picture.shape[:2])
    part = cv2.resize(picture[top:top + taken, left:left + taken], (side, side), interpolation=cv2.INTER_AREA)
    part = np.rot90(part[:, :: dice.pick([1, -1])], dice.whole(0, 3))
    if dice.chance(0.2):
        part = part[..., dice.generator.permutation(3)]
    light = part.astype(np.float32) / 255
    if dice.chance(0.5):
        grey = light.mean(axis=2, keepdims=True)
        light = (grey + dice.between(0.4, 1) * (light - grey)) * dice.between(0.55, 1) + dice.between(0, 0.08)
    return np.ascontiguousarray(np.clip(light, 0, 1))


def displacements(dice: Dice, count: int, pace: float) -> list[np.ndarray]:
    """For each frame, how far each pixel lies from where it ends: drift, shake, zoom, turn and bending."""
    velocity = pace * dice.normal(2) + np.zeros_like(GRID)
    if dice.chance(0.5):
        velocity += (GRID - SIZE / 2) @ (dice.normal(2, 2) * pace * 0.004)
    if dice.chance(0.4):
        velocity += cv2.resize(dice.normal(5, 5, 2), (SIZE, SIZE), interpolation=cv2.INTER_CUBIC) * pace * 0.35
    return [velocity * age + dice.normal(2) * 0.25 * pace * (age > 0) for age in reversed(range(count))]


def moved(picture: np.ndarray, displacement: np.ndarray) -> np.ndarray:
    margin = (len(picture) - SIZE) // 2
    if not displacement.any():
        return picture[margin:margin + SIZE, margin:margin + SIZE]
    return cv2.remap(picture, GRID + displacement + margin, None, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REFLECT)


def blob(dice: Dice, side: int, softness: float) -> np.ndarray:
    """A mask that covers a random, rounded part of a square."""
    field = cv2.resize(dice.normal(4, 4), (side, side), interpolation=cv2.INTER_CUBIC)
    level = np.quantile(field[::8, ::8], dice.between(0.4, 0.85))
    return np.clip((field - level) * side / 4 / softness + 0.5, 0, 1).astype(np.float32)


def make_scene(dice: Dice, pictures: list[np.ndarray], count: int, shallow: bool) -> Scene:
    """In a `shallow` one, part of the truth is out of focus, and is meant to stay so."""
    backdrop = varied(dice, dice.pick(pictures))
    if shallow:
        soft = cv2.GaussianBlur(backdrop, (0, 0), dice.log_between(0.6, 2.8))
        focus = blob(dice, len(backdrop), dice.log_between(1.5, 40))
        backdrop = cv2.blendLinear(backdrop, soft, focus, 1 - focus)
    pace = dice.pick([0, 0.3, 1, 3], [4, 2, 2, 1.5])
    frames = [moved(backdrop, shift) for shift in displacements(dice, count, pace)]
    if count > 1 and dice.chance(0.65):
        subject = varied(dice, dice.pick(pictures))
        subject = np.dstack([subject, blob(dice, len(subject), 1.5)])
        for index, shift in enumerate(displacements(dice, count, dice.pick([0.4, 1.5, 5]))):
            layer = moved(subject, shift)
            cover = np.clip(layer[..., 3], 0, 1)
            frames[index] = cv2.blendLinear(np.ascontiguousarray(layer[..., :3]), frames[index], cover, 1 - cover)
    return [np.clip(frame, 0, 1) for frame in frames]


def overlay(dice: Dice) -> tuple[np.ndarray, np.ndarray]:
    """The luma and the mask of something put on the picture after filming: a caption, a panel or a black bar."""
    shade, mask = np.zeros((2, SIZE, SIZE), np.uint8)
    if dice.chance(0.35):
        mask[:dice.whole(8, 70)] = 255
        mask = np.rot90(mask, dice.whole(0, 3)).copy()
        return shade + dice.pick([0, 16, dice.whole(0, 255)]), mask / np.float32(255)
    size, top, line = dice.between(0.4, 1.1), dice.whole(10, SIZE), dice.pick([cv2.LINE_8, cv2.LINE_AA])
    for row in range(dice.whole(1, 3)):
        words = "".join(dice.pick(string.ascii_letters + string.digits + " " * 10) for _ in range(24))
        place, weight = (dice.whole(-40, 40), top + round(32 * size * row)), dice.whole(1, 2)
        cv2.putText(mask, words, place, cv2.FONT_HERSHEY_SIMPLEX, size, 255, weight + dice.pick([0, 3, 4]), line)
        cv2.putText(shade, words, place, cv2.FONT_HERSHEY_SIMPLEX, size, 255, weight, line)
    return shade, mask / np.float32(255)
