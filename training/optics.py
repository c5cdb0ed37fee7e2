"""Kernels of blur, and resampling."""
import functools

import cv2
import numpy as np

from training.dice import Dice

GAMMA = 2.2


def smooth(picture: np.ndarray, sigma: float, sigma_down: float | None = None) -> np.ndarray:
    return cv2.GaussianBlur(picture, (0, 0), sigma, sigmaY=sigma_down or sigma, borderType=cv2.BORDER_REFLECT)


def normalised(kernel: np.ndarray) -> np.ndarray:
    return (kernel / kernel.sum()).astype(np.float32)


def disc(radius: float) -> np.ndarray:
    reach = int(radius + 1)
    return normalised(np.clip(radius + 0.5 - np.hypot(*np.ogrid[-reach:reach + 1, -reach:reach + 1]), 0, 1))


def streak(across: float, down: float) -> np.ndarray:
    """What a point becomes that moves so far while the shutter is open."""
    reach = int(max(abs(across), abs(down)) / 2 + 1)
    places, times = np.arange(-reach, reach + 1)[:, None], np.linspace(-0.5, 0.5, 48)
    rows, columns = (np.maximum(1 - np.abs(places - times * length), 0) for length in (down, across))
    return normalised(rows @ columns.T)


def point_spread(dice: Dice, widest: float) -> np.ndarray:
    """A soft lens, perhaps astigmatic or glaring; defocus; or shake."""
    kind = dice.pick(["soft", "glaring", "defocus", "shake"], [6, 1.2, 2.2, 0.5])
    sigma = dice.log_between(0.55, widest) if dice.chance(0.5) else dice.between(0.45, max(0.75 * widest, 0.7))
    angle, stretch = dice.between(0, np.pi), dice.between(1, 1.35) if dice.chance(0.2) else 1
    if kind == "shake":
        return normalised(smooth(np.pad(streak(4 * sigma * np.cos(angle), 4 * sigma * np.sin(angle)), 1), 0.45))
    if kind == "defocus":
        kernel = disc(1.6 * sigma + 0.5)
        return normalised(smooth(np.pad(kernel, 1), dice.between(0.3, 0.7))) if dice.chance(0.3) else kernel
    reach = int(3.2 * sigma * (2 if kind == "glaring" else 1) + 1)
    y, x = np.mgrid[-reach:reach + 1, -reach:reach + 1]
    along, across = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    radius = np.hypot(along / stretch, across * stretch)
    if kind == "glaring":
        return normalised((1 + (radius / sigma) ** 2 / 1.5) ** -dice.between(1.8, 3))
    return normalised(np.exp(-0.5 * (radius / sigma) ** 2))


def blurred(picture: np.ndarray, kernel: np.ndarray) -> np.ndarray:
    """As a sum of separable filters where that is the quicker way."""
    columns, weights, rows = np.linalg.svd(kernel)
    rank = int((weights > 0.004 * weights[0]).sum())
    if rank > 1 and kernel.size < 100 or rank > 5:
        return cv2.filter2D(picture, -1, kernel, borderType=cv2.BORDER_REFLECT)
    weights /= (columns[:, :rank] * weights[:rank] @ rows[:rank]).sum()
    return functools.reduce(
        cv2.add,
        (
            cv2.sepFilter2D(picture, -1, rows[at] * weights[at], columns[:, at].copy(), borderType=cv2.BORDER_REFLECT)
            for at in range(rank)
        ),
    )


def raised(picture: np.ndarray, power: float) -> np.ndarray:
    return np.maximum(picture, np.float32(1e-9)) ** np.float32(power)


def blurred_as_light(picture: np.ndarray, kernel: np.ndarray) -> np.ndarray:
    return raised(blurred(raised(picture, GAMMA), kernel), 1 / GAMMA)


@functools.cache
def resampling_matrix(source: int, target: int, method: str) -> np.ndarray:
    """OpenCV's own resizing does not widen its kernel when it reduces, as players and editors do."""
    centres, step = (np.arange(target)[:, None] + 0.5) * source / target - 0.5, max(source / target, 1)
    distance = np.abs(centres - np.arange(source)) / step
    if method == "area":
        weights = np.clip((0.5 - distance) * step + 0.5, 0, 1)
    elif method == "linear":
        weights = np.maximum(1 - distance, 0)
    elif method == "lanczos":
        weights = np.sinc(distance) * np.sinc(distance / 3) * (distance < 3)
    else:
        a = -0.5 if method == "cubic" else -0.62
        weights = np.where(
            distance < 1,
            ((a + 2) * distance - a - 3) * distance**2 + 1,
            a * (distance - 1) * (distance - 2) ** 2 * (distance < 2),
        )
    return (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32)


def resampled(plane: np.ndarray, width: int, height: int, method: str) -> np.ndarray:
    down, across = resampling_matrix(len(plane), height, method), resampling_matrix(plane.shape[1], width, method)
    return down @ plane.astype(np.float32) @ across.T
