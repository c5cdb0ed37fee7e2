"""What is put on a picture after filming, and so is sharp and free of noise: bars, masks, captions, logos, slides."""
import cv2
import numpy as np

from training import drawings
from training.dice import Dice
from training.library import SIZE, Library
from training.scenes import blob, photograph

BLACK, WHITE = np.zeros(3, np.float32), np.ones(3, np.float32)
Overlay = tuple[np.ndarray, np.ndarray]  # RGB, and how far it covers each pixel


def flat(colour: np.ndarray) -> np.ndarray:
    return np.full((SIZE, SIZE, 3), colour, np.float32)


def fill(dice: Dice) -> np.ndarray:
    return flat(dice.pick([BLACK, WHITE, drawings.colour(dice)], [6, 1, 2]))


def bars(dice: Dice, library: Library) -> Overlay:
    cover, step = np.zeros((SIZE, SIZE), np.float32), dice.pick([1, 2, 8])
    for side in dice.pick([[0], [0, 2], [0, 1], [0, 1, 2, 3]], [3, 3, 1, 1]):
        np.rot90(cover, side)[:step * dice.whole(1, 50 // step)] = 1
    return fill(dice), np.rot90(cover, dice.whole(0, 3)).copy()


def mask(dice: Dice, library: Library) -> Overlay:
    """A rounded frame, boxes that hide something, or the lines between a call's panes."""
    if dice.chance(0.4):
        cover = 1 - blob(dice, SIZE, 0.5, central=True) if dice.chance(0.5) else blob(dice, SIZE, 0.5)
        return fill(dice), np.rint(cover) if dice.chance(0.5) else cover
    cover = np.zeros((SIZE, SIZE), np.float32)
    for _ in range(dice.whole(1, 4)):
        corner, size = dice.generator.integers(-30, SIZE - 20, 2), dice.generator.integers(12, 110, 2)
        width = dice.pick([-1, dice.whole(1, 6)])
        cv2.rectangle(cover, corner.tolist(), (corner + size * (1 if width < 0 else 2)).tolist(), [1], width)
    return fill(dice), cover


def caption(dice: Dice, library: Library) -> Overlay:
    """Bare, outlined, with a shadow or in a box."""
    ink = drawings.lettering(dice, library, SIZE, dice.log_between(9, 36), dice.whole(1, 3), dice.whole(0, SIZE - 25))
    style, reach = dice.pick(["bare", "outline", "shadow", "box"], [2, 3, 1, 2]), dice.whole(1, 3)
    backing = ink
    if style == "outline":
        backing = cv2.dilate(ink, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * reach + 1,) * 2))
    elif style == "shadow":
        backing = np.roll(ink, (reach, reach), (0, 1))
    elif style == "box":
        backing = cv2.dilate(np.ceil(ink), np.ones((15, 41))) * dice.pick([1, dice.between(0.5, 0.9)])
    front = dice.pick([WHITE, drawings.colour(dice, 0.6, 1)])
    back = dice.pick([BLACK, drawings.colour(dice, 0, 0.3)], [3, 1])
    front, back = (back, front) if dice.chance(0.15) else (front, back)
    cover = np.maximum(ink, backing)
    return flat(back) + (ink / np.maximum(cover, 1e-3))[..., None] * (flat(front) - flat(back)), cover


def inset(dice: Dice, library: Library) -> Overlay:
    """A logo, a slide or another picture, in a corner or along a side."""
    kind = dice.pick(["page", "shapes", "code", "photograph"], [3, 3, 1, 1])
    if kind == "page":
        picture = drawings.page(dice, library)
    elif kind == "code":
        picture = drawings.inked(dice, drawings.code(dice))
    else:
        picture = drawings.shapes(dice) if kind == "shapes" else photograph(dice, library)
    cover, margin = np.zeros((SIZE, SIZE), np.float32), dice.whole(0, 12) * dice.chance(0.5)
    cover[margin:dice.whole(30, 80), margin:dice.pick([SIZE, dice.whole(30, 90)])] = 1
    return picture[:SIZE, :SIZE], np.rot90(cover, dice.whole(0, 3)).copy()


def make_overlay(dice: Dice, library: Library) -> Overlay:
    return dice.pick([bars, mask, caption, inset], [3, 2, 4, 1.5])(dice, library)
