"""Simulated cameras: optics, sensor, the processing inside, the codec, and what happens to the picture afterwards.

The networks know only the damage that is made here, so every choice is drawn from a wide range.
"""
from dataclasses import dataclass

import cv2
import numpy as np

from training import codecs
from training.codecs import Clip, Planes
from training.dice import Dice
from training.scenes import SIZE, Scene, blob, make_scene, overlay

GAMMA = 2.2
RGB_TO_YUV = np.array([[0.299, 0.587, 0.114], [-0.168736, -0.331264, 0.5], [0.5, -0.418688, -0.081312]], np.float32)


@dataclass(frozen=True)
class Format:
    full_range: bool
    grey: bool

    def planes(self, rgb: np.ndarray) -> Planes:
        """4:2:0 in 8-bit units, not yet rounded."""
        scales, zeros = ([255, 255, 255], [0, 128, 128]) if self.full_range else ([219, 224, 224], [16, 128, 128])
        matrix = RGB_TO_YUV * np.array(scales)[:, None] * ([[1], [0], [0]] if self.grey else 1)
        luma, *chroma = cv2.split(cv2.transform(rgb, np.c_[matrix, zeros]))
        return [luma, *(cv2.resize(plane, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA) for plane in chroma)]


def rounded(clip: Clip) -> Clip:
    return [[np.clip(np.rint(plane), 0, 255).astype(np.uint8) for plane in frame] for frame in clip]


def smooth(picture: np.ndarray, sigma: float) -> np.ndarray:
    return cv2.GaussianBlur(picture, (0, 0), sigma, borderType=cv2.BORDER_REFLECT)


def point_spread(dice: Dice, widest: float) -> np.ndarray:
    """A soft lens, perhaps astigmatic or glaring; defocus; or shake."""
    kind = dice.pick(["soft", "glaring", "defocus", "shake"], [6, 1.3, 2.2, 0.5])
    sigma = dice.log_between(0.55, widest) if dice.chance(0.5) else dice.between(0.45, 0.75 * widest)
    reach = int(3.5 * sigma * (2 if kind == "glaring" else 1) + 2)
    y, x = np.mgrid[-reach:reach + 1, -reach:reach + 1]
    angle, stretch = dice.between(0, np.pi), dice.between(1, 1.35) if dice.chance(0.25) else 1
    along, across = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    radius = np.hypot(along / stretch, across * stretch)
    if kind == "defocus":
        kernel = np.clip(1.6 * sigma + 0.5 + 0.5 - radius, 0, 1)
        kernel = smooth(kernel, dice.between(0.3, 0.7)) if dice.chance(0.3) else kernel
    elif kind == "shake":
        kernel = np.clip(2 * sigma + 0.5 - np.abs(along), 0, 1) * np.exp(-0.5 * (across / dice.between(0.45, 0.8)) ** 2)
    elif kind == "glaring":
        kernel = (1 + (radius / sigma) ** 2 / 1.5) ** -dice.between(1.8, 3)
    else:
        kernel = np.exp(-0.5 * (radius / sigma) ** 2)
    return (kernel / kernel.sum()).astype(np.float32)


def blurred(picture: np.ndarray, kernel: np.ndarray) -> np.ndarray:
    weights, (column, *_), (row, *_) = (lambda u, s, v: (s, u.T, v))(*np.linalg.svd(kernel))
    if weights[1] < 1e-5 * weights[0]:
        return cv2.sepFilter2D(picture, -1, row * weights[0], column, borderType=cv2.BORDER_REFLECT)
    return cv2.filter2D(picture, -1, kernel, borderType=cv2.BORDER_REFLECT)


def expose(dice: Dice, scene: Scene, kernel: np.ndarray | None, electrons: float) -> Scene:
    """Blurs light, counts it behind a Bayer mosaic, and develops it."""
    demosaic = dice.pick([cv2.COLOR_BayerBG2RGB_EA, cv2.COLOR_BayerBG2RGB], [3, 1])
    read_noise, balance = dice.between(1, 3), np.ones((SIZE, SIZE), np.float32)
    if dice.chance(0.4):
        balance[::2, ::2], balance[1::2, 1::2] = dice.between(1, 2.2), dice.between(1, 2.2)
    step = balance / np.float32(electrons)
    developed = []
    for rgb in scene:
        light = cv2.pow(rgb + 1e-6, GAMMA)
        light = light if kernel is None else blurred(light, kernel)
        mosaic = light[..., 1].copy()
        mosaic[::2, ::2], mosaic[1::2, 1::2] = light[::2, ::2, 0], light[1::2, 1::2, 2]
        mosaic += np.sqrt(np.maximum(mosaic, 0) * step + (read_noise * step) ** 2) * dice.normal(SIZE, SIZE)
        codes = (cv2.pow(np.clip(mosaic, 1e-9, 1), 1 / GAMMA) * 65535).astype(np.uint16)
        developed.append(cv2.cvtColor(codes, demosaic) / np.float32(65535))
    return developed


def add_grain(dice: Dice, clip: Clip, level: float, coarse: bool, grey: bool) -> Clip:
    """White noise; or the clumps and blotches that a camera's own denoiser leaves, stronger at some brightness."""

    def texture(side: int, clump: float, blotch: float) -> np.ndarray:
        white = dice.normal(side, side)
        if clump == 0:
            return white
        grain = smooth(white, clump) * clump + blotch * smooth(white, 2.5 * clump) * clump
        return grain / grain.std()

    luma_shape = (dice.between(0.4, 1.2), dice.between(0, 1.2)) if coarse else (0, 0)
    chroma_shape = (dice.log_between(0.45, 2.2), dice.between(0, 2)) if coarse else (0, 0)
    chroma_level = 0 if grey else level * dice.log_between(0.3, 1.3)
    tilt = dice.between(-1.2, 0.5) if coarse else 0
    return [
        [
            luma + texture(len(luma), *luma_shape) * level * (1 + tilt * (luma - 110) / 255),
            *(plane + texture(len(plane), *chroma_shape) * chroma_level for plane in chroma),
        ]
        for luma, *chroma in clip
    ]


def process_in_camera(dice: Dice, clip: Clip) -> Clip:
    """Hides noise by smearing it, in space and perhaps in time, then sharpens what is left."""
    reach, threshold, bilateral = dice.between(0.7, 2.2), dice.between(4, 16), dice.chance(0.35)
    smear = dice.pick([0, dice.between(0.5, 1), 1], [1, 1, 2])
    halo_width, amount = dice.between(0.8, 1.2) if dice.chance(0.7) else dice.between(1.2, 2), dice.between(0.2, 1.9)
    chroma_blur, memory = dice.between(0.5, 1.5) * dice.chance(0.4), dice.between(0.3, 0.7) * dice.chance(0.2)
    processed, previous = [], clip[0][0]
    for luma, *chroma in clip:
        previous = luma = luma + memory * (previous - luma) * np.exp(-(((previous - luma) / threshold) ** 2))
        if bilateral:
            change = cv2.bilateralFilter(luma, 5, threshold, reach) - luma
        else:
            change = smooth(luma, reach) - luma
            change = np.sign(change) * np.clip(np.minimum(np.abs(change), 2 * threshold - np.abs(change)), 0, None)
        luma = luma + smear * change
        luma = luma + amount * (luma - smooth(luma, halo_width))
        processed.append([luma, *(smooth(plane, chroma_blur) if chroma_blur else plane for plane in chroma)])
    return processed


def resized(clip: Clip, side: int, method: str) -> Clip:
    def resize(plane: np.ndarray, length: int) -> np.ndarray:
        if method == "area":
            return cv2.resize(plane.astype(np.float32), (length, length), interpolation=cv2.INTER_AREA)
        matrix = resampling_matrix(len(plane), length, method)
        return matrix @ plane.astype(np.float32) @ matrix.T

    return [[resize(luma, side), *(resize(plane, side // 2) for plane in chroma)] for luma, *chroma in clip]


def resampling_matrix(source: int, target: int, method: str) -> np.ndarray:
    """OpenCV's own resizing does not widen its kernel when it reduces, as players and editors do."""
    centres = (np.arange(target, dtype=np.float32)[:, None] + 0.5) * source / target - 0.5
    distance = np.abs(centres - np.arange(source, dtype=np.float32)) / max(source / target, 1)
    if method == "linear":
        weights = np.maximum(1 - distance, 0)
    elif method == "lanczos":
        weights = np.sinc(distance) * np.sinc(distance / 3) * (distance < 3)
    else:
        a = -0.5 if method == "cubic" else -0.65
        weights = np.where(
            distance < 1,
            ((a + 2) * distance - a - 3) * distance**2 + 1,
            a * (distance - 1) * (distance - 2) ** 2 * (distance < 2),
        )
    return (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32)


def compress(dice: Dice, clip: Clip, share: float) -> Clip:
    clip = rounded(clip)
    if not dice.chance(share):
        return clip
    codec = dice.pick(["h264", "mjpeg", "jpeg", "mpeg4"], [6, 2.5, 0.8, 0.6] if len(clip) > 1 else [1, 1, 4, 0])
    if codec == "h264":
        return codecs.h264(
            clip, dice.between(17, 30), dice.pick(["veryfast", "superfast", "faster"], [4, 1, 1]), dice.chance(0.2)
        )
    if codec == "jpeg":
        return codecs.jpeg(clip, dice.whole(55, 96))
    return (codecs.mjpeg if codec == "mjpeg" else codecs.mpeg4)(clip, dice.whole(2, 7))


def transmit(dice: Dice, clip: Clip, enlarged: bool, coded_share: float) -> Clip:
    """Through a codec, perhaps at a smaller size, as in a call or under digital zoom."""
    if not enlarged:
        return compress(dice, clip, coded_share)
    side = 2 * round(SIZE / 2 / dice.pick([2, dice.between(1.25, 2), dice.between(2, 4)], [2, 1, 1.2]))
    small = compress(
        dice, resized(clip, side, dice.pick(["area", "cubic", "linear", "lanczos"], [3, 3, 1, 1])), coded_share
    )
    return rounded(resized(small, SIZE, dice.pick(["cubic", "crisp cubic", "linear", "lanczos"], [2, 2, 1, 1])))


def video_camera(dice: Dice, scene: Scene, form: Format) -> Clip:
    enlarged, processed = dice.chance(0.17), dice.chance(0.24)
    kernel = (
        None if dice.chance(0.05) else point_spread(dice, 1.2 if enlarged or processed and dice.chance(0.7) else 2.1)
    )
    clip = [form.planes(rgb) for rgb in expose(dice, scene, kernel, dice.log_between(70, 6000))]
    if dice.chance(0.1):
        clip = add_grain(dice, clip, dice.log_between(0.7, 5), True, form.grey)
    return transmit(dice, process_in_camera(dice, clip) if processed else clip, enlarged, 0.85)


def softened(dice: Dice, scene: Scene, form: Format) -> Clip:
    """Blur of the finished picture, as from scanning, scaling or a large sensor; perhaps in part of it only."""
    enlarged = dice.chance(0.22)
    sharp = clip = [form.planes(rgb) for rgb in scene]
    if not enlarged or dice.chance(0.4):
        kernel = point_spread(dice, 1.5 if enlarged else 2.6)
        clip = [form.planes(blurred(rgb, kernel)) for rgb in scene]
    if not enlarged and dice.chance(0.12):
        mask = blob(dice, SIZE, dice.log_between(1, 30))
        masks = [mask, mask[::2, ::2], mask[::2, ::2]]
        clip = [[soft + part * (true - soft) for soft, true, part in zip(*pair, masks)] for pair in zip(clip, sharp)]
    if dice.chance(0.5 if enlarged else 0.95):
        clip = add_grain(
            dice,
            clip,
            dice.log_between(0.5, 3) if dice.chance(0.6) else dice.log_between(2, 12),
            dice.chance(0.25),
            form.grey,
        )
    return transmit(dice, process_in_camera(dice, clip) if dice.chance(0.06) else clip, enlarged, 0.28)


def heavily_blurred(dice: Dice, scene: Scene, form: Format) -> Clip:
    sigma = dice.between(2.5, 7)
    clip = [form.planes(smooth(rgb, sigma)) for rgb in scene]
    return compress(dice, add_grain(dice, clip, dice.log_between(0.4, 3), dice.chance(0.2), form.grey), 0.25)


def noisy(dice: Dice, scene: Scene, form: Format) -> Clip:
    """In focus. Such a camera's truth is often no sharper than its pictures, and the noise is coarse."""
    coarse = dice.chance(0.65)
    clip = add_grain(
        dice, [form.planes(rgb) for rgb in scene], dice.log_between(1.2, 9 if coarse else 20), coarse, form.grey
    )
    return rounded(clip) if dice.chance(0.6) else codecs.jpeg(rounded(clip), dice.whole(85, 98))


def good(dice: Dice, scene: Scene, form: Format) -> Clip:
    clip = [form.planes(rgb) for rgb in scene]
    if dice.chance(0.4):
        return rounded(add_grain(dice, clip, dice.between(0.3, 2.5), False, form.grey))
    return codecs.h264(rounded(clip), dice.between(12, 23), "veryfast", False) if dice.chance(0.4) else rounded(clip)


VIDEO_SHARES = {video_camera: 72, softened: 12, heavily_blurred: 1, noisy: 7, good: 8}
STILL_SHARES = {video_camera: 8, softened: 54, heavily_blurred: 9, noisy: 17, good: 12}


def film(dice: Dice, pictures: list[np.ndarray], still: bool, shallow: bool) -> tuple[Clip, Planes]:
    """A damaged clip, and the truth of its last frame."""
    count = 1 if still else dice.pick([2, 4, 7, 10], [1, 1.5, 3, 4])
    # An encoder treats a clip's last frame unlike the others, so some are filmed beyond the one that is kept.
    beyond = 0 if still else dice.whole(0, 2)
    scene = make_scene(dice, pictures, count + beyond, shallow)
    form = Format(full_range=dice.chance(0.7 if still else 0.25), grey=dice.chance(0.4 if still else 0.07))
    shares = STILL_SHARES if still else VIDEO_SHARES
    clip = dice.pick(list(shares), list(shares.values()))(dice, scene, form)[:count]
    truth = form.planes(scene[count - 1])
    if dice.chance(0.09):
        shade, mask = overlay(dice)
        covers: list[tuple[np.ndarray | np.float32, np.ndarray]] = [
            (shade, mask),
            *[(np.float32(128), cv2.resize(mask, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))] * 2,
        ]
        *clip, truth = (
            [plane + part * (paint - plane.astype(np.float32)) for plane, (paint, part) in zip(frame, covers)]
            for frame in [*clip, truth]
        )
    return rounded(clip), truth
