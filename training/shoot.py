"""A scene on its way through a camera and a codec. Each method is one thing that can happen to it."""
from dataclasses import dataclass, replace
from typing import Callable

import cv2
import numpy as np

from training import codecs
from training.codecs import Clip, Planes, rounded
from training.dice import Dice
from training.library import SIZE
from training.optics import GAMMA, blurred, raised, resampled, smooth
from training.overlays import Overlay
from training.scenes import Scene

RGB_TO_YUV = np.array([[0.299, 0.587, 0.114], [-0.168736, -0.331264, 0.5], [0.5, -0.418688, -0.081312]], np.float32)
VIDEO_CODECS = {"h264": 54, "mjpeg": 22, "jpeg": 6, "hevc": 5, "vp9": 5, "mpeg2video": 5, "mpeg4": 3.0}
STILL_CODECS = {"jpeg": 8, "h264": 2, "mjpeg": 2, "vp9": 0.5}


def halved(plane: np.ndarray) -> np.ndarray:
    return cv2.resize(plane, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


@dataclass(frozen=True)
class Format:
    full_range: bool
    grey: bool

    def planes(self, rgb: np.ndarray) -> Planes:
        """4:2:0 in 8-bit units, not yet rounded."""
        scales, zeros = ([255, 255, 255], [0, 128, 128]) if self.full_range else ([219, 224, 224], [16, 128, 128])
        matrix = RGB_TO_YUV * np.array(scales)[:, None] * ([[1], [0], [0]] if self.grey else 1)
        luma, *chroma = cv2.split(cv2.transform(rgb, np.c_[matrix, zeros]))
        return [luma, *map(halved, chroma)]


class Shoot:
    """`clip` takes all the damage. `soft` has the scored frames with its blur alone, and `truth` has them with none."""

    def __init__(self, dice: Dice, scene: Scene, form: Format, overlay: Overlay | None = None) -> None:
        self.dice, self.scene, self.form, self.overlay = dice, scene, form, overlay
        self.truth = [form.planes(rgb) for rgb in scene.truth]
        self.clip: Clip = []
        self.soft: Clip = []
        self.enlargement = (1.0, 1.0)

    def change_scene(self, change: Callable[[np.ndarray], np.ndarray]) -> None:
        self.scene = replace(self.scene, exposed=[change(rgb) for rgb in self.scene.exposed])

    def change_frames(self, change: Callable[[Planes], Planes], truth_too: bool = False) -> None:
        self.clip, self.soft = ([change(frame) for frame in frames] for frames in (self.clip, self.soft))
        self.truth = [change(frame) for frame in self.truth] if truth_too else self.truth

    def record(self) -> None:
        """As a perfect camera would."""
        self.clip = [self.form.planes(rgb) for rgb in self.scene.exposed]
        self.soft = self.clip[self.scene.scored]

    def expose(self, kernel: np.ndarray | None, electrons: float) -> None:
        """Blurs light, counts it behind a Bayer mosaic, and develops it."""
        dice, shape = self.dice, self.scene.exposed[0].shape[:2]
        demosaic = dice.pick([cv2.COLOR_BayerBG2RGB_EA, cv2.COLOR_BayerBG2RGB], [3, 1])
        read_noise, step = dice.between(1, 3), np.full(shape, 1 / electrons, np.float32)
        if dice.chance(0.35):
            step[::2, ::2] *= dice.between(1, 2.2)
            step[1::2, 1::2] *= dice.between(1, 2.2)

        def mosaic_of(rgb: np.ndarray) -> np.ndarray:
            light = raised(rgb, GAMMA) if kernel is None else blurred(raised(rgb, GAMMA), kernel)
            mosaic = light[..., 1].copy()
            mosaic[::2, ::2], mosaic[1::2, 1::2] = light[::2, ::2, 0], light[1::2, 1::2, 2]
            return np.maximum(mosaic, 0)

        def developed(mosaic: np.ndarray) -> Planes:
            codes = (raised(np.minimum(mosaic, 1), 1 / GAMMA) * 65535).astype(np.uint16)
            return self.form.planes(cv2.cvtColor(codes, demosaic) * np.float32(1 / 65535))

        mosaics = [mosaic_of(rgb) for rgb in self.scene.exposed]
        self.soft = [developed(mosaic) for mosaic in mosaics[self.scene.scored]]
        self.clip = [
            developed(mosaic + np.sqrt(mosaic * step + (read_noise * step) ** 2) * dice.normal(*shape))
            for mosaic in mosaics
        ]

    def add_grain(self, level: float, coarse: bool) -> None:
        """White noise; or the clumps and blotches that a camera's own denoiser leaves, stronger at some brightness."""
        dice = self.dice

        def texture(plane: np.ndarray, clump: float, blotch: float) -> np.ndarray:
            white = dice.normal(*plane.shape)
            if clump == 0:
                return white
            grain = smooth(white, clump) + blotch * smooth(white, 2.5 * clump)
            return grain / grain.std()

        luma_shape = (dice.between(0.4, 1.2), dice.between(0, 1.2)) if coarse else (0, 0)
        chroma_shape = (dice.log_between(0.45, 2.2), dice.between(0, 2)) if coarse else (0, 0)
        chroma_level = 0 if self.form.grey else level * dice.log_between(0.3, 1.3)
        tilt = dice.between(-1.2, 0.5) if coarse else 0
        self.clip = [
            [
                luma + texture(luma, *luma_shape) * level * (1 + tilt * (luma - 110) / 255),
                *(plane + texture(plane, *chroma_shape) * chroma_level for plane in chroma),
            ]
            for luma, *chroma in self.clip
        ]

    def process_in_camera(self) -> None:
        """Hides noise by smearing it, in space and perhaps in time, then sharpens what is left."""
        dice = self.dice
        reach, threshold, bilateral = dice.between(0.7, 2.2), dice.between(4, 16), dice.chance(0.35)
        smear, amount = dice.pick([0, dice.between(0.5, 1), 1], [1, 1, 2]), dice.between(0.2, 1.9)
        halo_width = dice.between(0.8, 1.2) if dice.chance(0.7) else dice.between(1.2, 2)
        chroma_blur, memory = dice.between(0.5, 1.5) * dice.chance(0.4), dice.between(0.3, 0.7) * dice.chance(0.2)
        for index in range(1, len(self.clip) if memory else 0):
            (luma, *chroma), before = self.clip[index], self.clip[index - 1][0]
            self.clip[index] = [luma + memory * (before - luma) * np.exp(-((before - luma) / threshold) ** 2), *chroma]

        def process(frame: Planes) -> Planes:
            luma, *chroma = frame
            if bilateral:
                change = cv2.bilateralFilter(luma, 5, threshold, reach) - luma
            else:
                change = smooth(luma, reach) - luma
                change = np.sign(change) * np.maximum(np.minimum(np.abs(change), 2 * threshold - np.abs(change)), 0)
            luma = luma + smear * change
            chroma = [smooth(plane, chroma_blur) if chroma_blur else plane for plane in chroma]
            return [luma + amount * (luma - smooth(luma, halo_width)), *chroma]

        self.change_frames(process)

    def paint(self) -> None:
        """Puts on the overlay, if there is one and that has not been done."""
        if self.overlay is None:
            return
        (rgb, cover), self.overlay = self.overlay, None
        paints, covers = rounded([self.form.planes(rgb)])[0], [cover, halved(cover), halved(cover)]
        self.change_frames(
            lambda frame: [plane * (1 - part) + paint * part for plane, paint, part in zip(frame, paints, covers)], True
        )

    def resize(self, width: int, height: int, method: str) -> None:
        self.change_frames(
            lambda frame: [resampled(plane, width // by, height // by, method) for plane, by in zip(frame, (1, 2, 2))]
        )

    def compress(self, shares: dict[str, float] | None = None, hard_share: float = 0.12) -> None:
        """Perhaps twice, as when a clip has been sent on."""
        usual = VIDEO_CODECS if len(self.clip) > 1 else STILL_CODECS
        self.clip = codecs.compressed(self.dice, rounded(self.clip), shares or usual, self.dice.chance(hard_share))
        if self.dice.chance(0.07):
            self.clip = codecs.compressed(self.dice, self.clip, usual, False)

    def shift_blocks(self) -> None:
        """As cropping does to a codec's grid."""
        down, across = self.dice.whole(0, 3), self.dice.whole(0, 3)

        def shifted(plane: np.ndarray, by: int) -> np.ndarray:
            return np.pad(plane, [(by * down, 0), (by * across, 0)], "reflect")[:len(plane), :plane.shape[1]]

        self.change_frames(lambda frame: [shifted(plane, 2 * len(plane) // SIZE) for plane in frame], True)
