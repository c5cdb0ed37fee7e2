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


def things(random: np.random.Generator, side: int) -> np.ndarray:
    """Objects, or a whole room but for its windows."""
    canvas, between = np.zeros((CANVAS, CANVAS), np.uint8), random.uniform
    if random.random() < 0.7:
        for _ in range(random.choice([1, 1, 2, 3])):
            draw = ellipse if random.random() < 0.7 else box
            draw(canvas, between(0.25, 0.75), between(0.35, 0.9), between(0.15, 0.4), between(0.2, 0.5),
                 between(-30, 30))
    else:
        for _ in range(random.choice([1, 2])):
            box(canvas, between(0.1, 0.9), between(0, 0.45), between(0.22, 0.7), between(0.25, 0.45), between(-8, 8))
        np.invert(canvas, out=canvas)
    return finished(canvas, side, random.choice([0.3, 0.3, 0.6, 1.2]))[None]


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


def newcomer(random: np.random.Generator, side: int) -> np.ndarray:
    """As much of a thing as can come into view from one frame to the next, or a line along an edge."""
    canvas, between = np.zeros((CANVAS, CANVAS), np.uint8), random.uniform
    if random.random() < 0.15:
        box(canvas, 0.5, int(random.integers(2)), between(0.2, 0.6), between(0.004, 0.015))
    else:
        draw = ellipse if random.random() < 0.6 else box
        draw(canvas, between(0, 1), between(0, 1), between(0.02, 0.1), between(0.02, 0.07), between(-30, 30))
    return finished(np.rot90(canvas, random.integers(2)).copy(), side, 0.4)[None]
