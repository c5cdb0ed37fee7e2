"""What photographs lack: print, codes, regular patterns, flat shapes and points of light. All are RGB from 0 to 1."""
import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from training.dice import Dice
from training.library import CANVAS, Library
from training.optics import smooth

LETTERS = list("eeeeeetttttaaaaoooiiiinnnnssshhhrrrddllcumwfgypbvkjxqz")
OTHERS = list("ABCDEFGHIJKLMNOPQRSTUVWXYZ01234567890123456789.,:-/%()")
DOWN, ACROSS = np.mgrid[:CANVAS, :CANVAS].astype(np.float32)


def words(dice: Dice, length: int) -> str:
    others = dice.pick([0.06, 0.3, 1], [6, 2, 1])
    letters = np.where(
        dice.generator.random(length) < others,
        dice.generator.choice(OTHERS, length),
        dice.generator.choice(LETTERS, length),
    )
    return "".join(np.where(dice.generator.random(length) < 0.17, " ", letters))


def lettering(dice: Dice, library: Library, side: int, height: float, rows: int, top: int = 0) -> np.ndarray:
    """A square mask with rows of text, which is hinted as on a screen, smooth as in print, or made of whole pixels."""
    zoom = dice.pick([1, 2, 1 / 2 if height > 16 else 1], [3, 4, 1])
    font = ImageFont.truetype(
        dice.pick(dice.pick(library.font_families)), round(height * zoom), layout_engine=ImageFont.Layout.BASIC
    )
    page = Image.new("L", (round(side * zoom),) * 2)
    draw, pitch = ImageDraw.Draw(page), height * dice.between(1.1, 1.8)
    draw.fontmode = "1" if zoom < 1 or dice.chance(0.08) else "L"
    left = dice.between(-20, 50)
    for row in range(min(rows, int((side - top) / pitch) + 1)):
        text = words(dice, int(side / height * dice.between(1.2, 2.2)))
        draw.text((round(left * zoom), round((top + row * pitch) * zoom)), text, 255, font)
    return cv2.resize(np.asarray(page, np.float32) / 255, (side, side), interpolation=cv2.INTER_AREA)


def colour(dice: Dice, low: float = 0, high: float = 1) -> np.ndarray:
    tint = dice.normal(3) * dice.pick([0, 0.04, 0.25])
    return np.clip(dice.between(low, high) + tint, 0, 1).astype(np.float32)


def inked(dice: Dice, mask: np.ndarray) -> np.ndarray:
    if dice.chance(0.3):
        ink, paper = np.zeros(3, np.float32), np.ones(3, np.float32)
    else:
        ink, paper = colour(dice, 0, 0.4), colour(dice, 0.55, 1)
    ink, paper = (paper, ink) if dice.chance(0.25) else (ink, paper)
    return paper + mask.astype(np.float32)[..., None] * (ink - paper)


def tilted(dice: Dice, mask: np.ndarray, degrees: float) -> np.ndarray:
    turn = cv2.getRotationMatrix2D((CANVAS / 2, CANVAS / 2), dice.between(-degrees, degrees), dice.between(0.9, 1.2))
    moved = cv2.warpAffine(mask, turn, (CANVAS, CANVAS), flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REFLECT)
    return np.clip(moved, 0, 1)


def blank(dice: Dice) -> np.ndarray:
    """As between scenes, or behind a slide: black, white, a colour, or a gentle slope."""
    paint = dice.pick([np.zeros(3), np.ones(3), colour(dice)], [2, 1, 4])
    slope = dice.normal(2) * dice.log_between(0.02, 0.3) / CANVAS * dice.chance(0.3)
    return np.clip(paint + (ACROSS * slope[0] + DOWN * slope[1])[..., None], 0, 1).astype(np.float32)


def page(dice: Dice, library: Library) -> np.ndarray:
    mask = lettering(dice, library, CANVAS, dice.log_between(8, 17 if dice.chance(0.7) else 40), CANVAS)
    return inked(dice, tilted(dice, mask, 12) if dice.chance(0.3) else mask)


def code(dice: Dice) -> np.ndarray:
    """A QR code, a bar code or a chequerboard."""
    cell = dice.whole(1, 10)
    kind, count = dice.pick(["square", "bars", "chequers"], [3, 1, 2]), CANVAS // cell + 2
    cells = dice.generator.integers(0, 2, (count if kind == "square" else 1, count)) * np.ones((count, 1))
    cells = np.indices((count, count)).sum(0) % 2 if kind == "chequers" else cells
    top, left = (dice.whole(0, cell - 1) * dice.chance(0.6) for _ in range(2))
    mask = np.kron(cells, np.ones((cell, cell)))[top:top + CANVAS, left:left + CANVAS].astype(np.float32)
    return tilted(dice, mask, 45) if cell > 2 and dice.chance(0.35) else mask


def grating(dice: Dice) -> np.ndarray:
    """Stripes, thin lines, a weave or rings, as of cloth, blinds, tiles and test charts."""
    angle = dice.pick([0, np.pi / 2, dice.between(0, np.pi)], [1, 1, 3])
    period = dice.whole(2, 8) if dice.chance(0.25) else dice.log_between(2.4, 20)
    bend = dice.pick([0, dice.between(-1, 1) / (3 * CANVAS)])
    hardness, level = dice.pick([1, max(period / 3, 1)]), dice.pick([0, dice.between(0, 0.9)])

    def wave(turn: float) -> np.ndarray:
        along = ACROSS * np.float32(np.cos(turn)) + DOWN * np.float32(np.sin(turn))
        along += bend * ((ACROSS - CANVAS / 2) ** 2 + (DOWN - CANVAS / 2) ** 2)
        return np.clip((np.cos(2 * np.pi / period * along) - level) * hardness / 2 + 0.5, 0, 1)

    return np.maximum(wave(angle), wave(angle + np.pi / 2)) if dice.chance(0.35) else wave(angle)


def shapes(dice: Dice) -> np.ndarray:
    """Flat colours and outlines on a gentle slope, as in slides and cartoons."""
    side = 2 * CANVAS
    slope = np.linspace(0, dice.pick([0, 0.05, 0.4]), side, dtype=np.float32)[:, None, None]
    sheet = (np.clip(colour(dice) + slope, 0, 1) * 255).astype(np.uint8).repeat(side, 1)
    for _ in range(dice.whole(2, 16)):
        centre, axes = dice.generator.integers(0, side, 2).tolist(), dice.generator.integers(4, side // 2, 2).tolist()
        outline = cv2.ellipse2Poly(centre, axes, dice.whole(0, 180), 0, 360, dice.pick([2, 60, 90, 120]))
        if dice.chance(0.7):
            cv2.fillPoly(sheet, [np.array(outline)], (255 * colour(dice)).tolist(), cv2.LINE_AA)
        if dice.chance(0.5):
            ink = (255 * colour(dice, 0, 0.3)).tolist()
            cv2.polylines(sheet, [np.array(outline)], True, ink, dice.whole(1, 6), cv2.LINE_AA)
    picture = sheet / np.float32(255)
    # An edge as sharp as a pixel has steps where it slants, which a network would learn to put back.
    picture = smooth(picture, dice.between(1.1, 1.5)) if dice.chance(0.9) else picture
    return cv2.resize(picture, (CANVAS, CANVAS), interpolation=cv2.INTER_AREA)


def points_of_light(dice: Dice) -> np.ndarray:
    """To be added to a dark picture: stars and distant lamps."""
    lights, count = np.zeros((CANVAS, CANVAS, 3), np.float32), round(dice.log_between(6, 150))
    rows, columns = dice.generator.integers(0, CANVAS, (2, count))
    lights[rows, columns] = np.exp(dice.generator.uniform(-2, 1.5, (count, 1)) + 0.15 * dice.normal(count, 3))
    return cv2.GaussianBlur(lights, (0, 0), dice.between(0.45, 1.1))
