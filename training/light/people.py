"""Real people, cut out of the portraits among the pictures, in other places, skin tones and clothes."""
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from training.light.network import SIDE

LABELS = Path(__file__).with_name("portraits.txt")
CANVAS = 2 * SIDE
FACE_HEIGHT = 48  # in pixels, of a portrait as it is kept
LUMA = np.array([0.299, 0.587, 0.114], np.float32)


class Portrait(NamedTuple):
    layers: np.ndarray  # red, green, blue, the outline and the skin, from 0 to 1
    middle: np.ndarray  # of the face, in pixels
    tone: float  # the face's luma


def labels() -> dict[str, list[np.ndarray]]:
    """By a picture's name: the face, and then the outline's corners, as shares of its sides."""
    rows = (line.split() for line in LABELS.read_text().splitlines() if not line.startswith("#"))
    return {name: [np.array(point.split(","), float) / 100 for point in points] for name, *points in rows}


def portrait_of(picture: np.ndarray, label: list[np.ndarray]) -> Portrait:
    face, *corners = label
    scale = FACE_HEIGHT / (2 * face[3] * len(picture))
    rgb = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA).astype(np.float32) / 255
    size = np.array(rgb.shape[1::-1])
    outline = np.zeros(rgb.shape[:2], np.float32)
    cv2.fillPoly(outline, [(np.array(corners) * size).astype(np.int32)], (1,))
    down, across = np.indices(outline.shape)
    from_face = np.hypot((across / size[0] - face[0]) / face[2], (down / size[1] - face[1]) / face[3])
    # Skin is whatever has the face's colour, so the neck and the hands go with it.
    colour = (rgb + 0.02) / (rgb @ LUMA + 0.02)[..., None]
    unlike = np.linalg.norm(colour - np.median(colour[from_face < 0.8], axis=0), axis=2)
    skin = np.maximum(np.clip(2 - unlike / 0.15, 0, 1), np.clip(5 * (1.1 - from_face), 0, 1))
    layers = np.dstack([rgb, outline, outline * cv2.GaussianBlur(skin, (0, 0), 1)]).astype(np.float32)
    return Portrait(layers, face[:2] * size, float(np.median(rgb[from_face < 0.8] @ LUMA)))


def retoned(rgb: np.ndarray, tone: float, random: np.random.Generator) -> np.ndarray:
    """Pigment absorbs, so darker skin is also more saturated, and its sheen stands out more. Shade does neither."""
    wanted = np.clip(0.17 + 0.65 * random.random() ** 1.2, 0.35 * tone, max(1.35 * tone, 0.3))
    power = 1 + np.log(tone / wanted) * random.uniform(0.2, 0.8) if wanted < tone else 1
    flush = np.exp(random.normal(0, 0.035, 3))
    return np.asarray(wanted * flush * (rgb / tone) ** power, np.float32)


def clothes(cloth: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Mostly plain, often black or white. `cloth` is any picture, for the folds and the pattern."""
    level = random.choice([random.uniform(0.04, 0.2), random.uniform(0.2, 0.7), random.uniform(0.7, 0.95)])
    colour = level * (1 - random.random() ** 2 * random.random(3))
    folds = 1 + random.uniform(0.2, 1) * (cloth @ LUMA - cloth.mean())[..., None]
    pattern = random.random() ** 4
    return np.asarray((1 - pattern) * colour * folds + pattern * cloth, np.float32)


def posed(portrait: Portrait, cloth: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """The layers of a thumbnail, in bytes. A thumbnail is square, so a wide frame squeezes its people."""
    between = random.uniform
    height = CANVAS * np.exp(between(np.log(0.2), np.log(0.7)))
    squeeze = between(0.52, 1) if random.random() < 0.85 else between(1, 1.5)
    middle = CANVAS * np.array([between(0.28, 0.72), between(0.22, 0.58)])
    turn = cv2.getRotationMatrix2D((0, 0), between(-12, 12), height / FACE_HEIGHT)[:, :2]
    turn[0] *= squeeze * random.choice([-1, 1])
    move = np.column_stack([turn, middle - turn @ portrait.middle])
    layers = cv2.resize(cv2.warpAffine(portrait.layers, move, (CANVAS, CANVAS)), (SIDE, SIDE),
                        interpolation=cv2.INTER_AREA)
    rgb, outline, skin = layers[..., :3], layers[..., 3:4], layers[..., 4:]
    rgb = rgb * between(0.7, 1.2) * (1 - skin) + retoned(rgb, portrait.tone, random) * skin

    # Many portraits end at the neck, so a drawn body goes on from there.
    down, across = (np.indices((SIDE, SIDE, 1))[:2] * CANVAS / SIDE - middle[::-1, None, None, None]) / height
    from_body = np.hypot(across / (squeeze * between(1, 1.5)), np.minimum(down - 1.5, 0) / between(0.8, 1))
    body = np.clip((1 - from_body) * height / 2, 0, 1)
    if random.random() < 0.6:
        below_collar = np.clip((down + abs(across) / squeeze - between(0.75, 1.1)) * height / 2, 0, 1)
        outline = outline * (1 - below_collar * (down > 0.55))
    whole = outline + body * (1 - outline)
    rgb = (rgb * outline + clothes(cloth, random) * (whole - outline)) / np.maximum(whole, 1e-3)
    return np.asarray(255 * np.dstack([rgb, whole, skin * outline]).clip(0, 1) + 0.5, np.uint8)
