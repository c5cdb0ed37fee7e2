"""Masks, from 0 to 1: what stands against the light, and what shines or is held up in a dim room."""
import cv2
import numpy as np

CANVAS = 256
WHITE = (255,)


def ellipse(canvas: np.ndarray, x: float, y: float, across: float, down: float, angle: float = 0) -> None:
    cv2.ellipse(canvas, ((x * CANVAS, y * CANVAS), (2 * across * CANVAS, 2 * down * CANVAS), angle), WHITE, -1)


def box(canvas: np.ndarray, x: float, y: float, across: float, down: float, angle: float = 0) -> None:
    corners = cv2.boxPoints(((x * CANVAS, y * CANVAS), (2 * across * CANVAS, 2 * down * CANVAS), angle))
    cv2.fillPoly(canvas, [corners.astype(np.int32)], WHITE)


def finished(canvas: np.ndarray, side: int, softness: float) -> np.ndarray:
    small = cv2.resize(canvas, (side, side), interpolation=cv2.INTER_AREA).astype(np.float32) / 255
    return cv2.GaussianBlur(small, (0, 0), softness)


def subject(random: np.random.Generator, side: int) -> np.ndarray:
    """Its outline, and the faces within that."""
    (canvas, faces), between = np.zeros((2, CANVAS, CANVAS), np.uint8), random.uniform
    kind = random.choice(["people", "things", "room"], p=[0.5, 0.3, 0.2])
    if kind == "people":
        for _ in range(random.choice([1, 1, 1, 2])):
            x, y, size, squeeze = between(0.25, 0.75), between(0.15, 0.6), between(0.14, 0.36), between(0.45, 1)
            ellipse(canvas, x, y, squeeze * size, size, between(-15, 15))
            hair = between(0, 0.25) * size
            ellipse(faces, x, y + hair, squeeze * (size - hair), size - hair)
            box(canvas, x, y + size, 0.5 * squeeze * size, size)
            ellipse(canvas, x, y + 1.1 * size + 0.5, between(2, 3) * squeeze * size, 0.5)
    elif kind == "things":
        for _ in range(random.choice([1, 1, 2, 3])):
            draw = ellipse if random.random() < 0.7 else box
            draw(canvas, between(0.25, 0.75), between(0.35, 0.9), between(0.15, 0.4), between(0.2, 0.5),
                 between(-30, 30))
    else:
        for _ in range(random.choice([1, 2])):
            box(canvas, between(0.1, 0.9), between(0, 0.45), between(0.22, 0.7), between(0.25, 0.45), between(-8, 8))
        np.invert(canvas, out=canvas)
    softness = random.choice([0.3, 0.3, 0.6, 1.2])
    return np.stack([finished(canvas, side, softness), finished(faces, side, softness)])


def lamps(random: np.random.Generator, side: int) -> np.ndarray:
    canvas, between = np.zeros((CANVAS, CANVAS), np.uint8), random.uniform
    if random.random() < 0.3:
        box(canvas, between(0, 1), between(0.2, 1), between(0.08, 0.24), between(0.1, 0.28), between(-25, 25))
        return finished(canvas, side, 0.4)[None]
    for _ in range(random.choice([1, 1, 2, 3])):
        draw = ellipse if random.random() < 0.6 else box
        size = between(0.02, 0.11)
        draw(canvas, between(0, 1), between(0, 0.8), size, size * between(0.5, 1.6), between(-30, 30))
    shape = finished(canvas, side, 0.4)
    return np.maximum(shape, between(0, 1) ** 2 * cv2.GaussianBlur(shape, (0, 0), between(1, 4)))[None]
