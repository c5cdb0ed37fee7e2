"""Fixed cameras and codecs. They are made of the simulator's parts, but the clips that they film are real."""
from dataclasses import dataclass
from typing import Callable

import cv2
import numpy as np

from training import codecs
from training.codecs import Clip, rounded
from training.dice import Dice
from training.optics import disc
from training.scenes import Scene
from training.shoot import Format, Shoot

Codec = Callable[[Clip], Clip]


def lens(sigma: float) -> np.ndarray:
    bell = cv2.getGaussianKernel(2 * round(3.5 * sigma) + 1, sigma, cv2.CV_32F)
    return bell @ bell.T


def h264(crf: float) -> Codec:
    return lambda clip: codecs.h264(clip, crf, "veryfast", False)


def quantised(codec: str, quantiser: int) -> Codec:
    return lambda clip: codecs.quantised(clip, codec, quantiser)


@dataclass(frozen=True)
class Camera:
    blur: np.ndarray | None = None  # without it, the sensor is perfect too
    electrons: float = 0
    codec: Codec = rounded
    processes: bool = False
    halves: bool = False
    enlarges: bool = False

    def film(self, frames: list[np.ndarray]) -> tuple[Clip, Clip]:
        """The clip, and its truth."""
        shoot = Shoot(Dice(4), Scene(frames, slice(0), frames, False), Format(full_range=False, grey=False))
        height, width = frames[0].shape[:2]
        if self.blur is None:
            shoot.record()
        else:
            shoot.expose(self.blur, self.electrons)
        if self.processes:
            shoot.process_in_camera()
        if self.halves:
            shoot.resize(width // 2, height // 2, "cubic")
        shoot.clip = self.codec(rounded(shoot.clip))
        if self.enlarges:
            shoot.resize(width, height, "cubic")
        return rounded(shoot.clip), rounded(shoot.truth)


FULL_SIZE = {
    "soft lens, MJPEG": Camera(lens(0.9), 1500, quantised("mjpeg", 3)),
    "soft lens in dim light, MJPEG": Camera(lens(1.1), 120, quantised("mjpeg", 4)),
    "in-camera denoising and sharpening, H.264": Camera(lens(0.6), 300, h264(26), processes=True),
    "defocus of radius 2.5": Camera(disc(2.5), 600),
    "noisy, H.264": Camera(lens(0.8), 200, h264(20)),
    "very soft, H.264": Camera(lens(1.3), 3000, h264(25)),
    "halved, H.264, enlarged again": Camera(lens(0.7), 1000, h264(24), halves=True, enlarges=True),
}
HALF_SIZE = {
    "clean": Camera(halves=True),
    "web clip, H.264 at CRF 20": Camera(codec=h264(20), halves=True),
    "starved web clip, CRF 27": Camera(codec=h264(27), halves=True),
    "webcam, MJPEG": Camera(lens(1.2), 200, quantised("mjpeg", 3), halves=True),
    "DVD, MPEG-2": Camera(lens(1.3), 3000, quantised("mpeg2video", 3), halves=True),
    "very soft upload, H.264": Camera(lens(3), 8000, h264(20), halves=True),
}
