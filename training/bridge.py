"""The engine's running mean and survey, through bridge.cpp."""
import ctypes
from pathlib import Path

import numpy as np

from training.codecs import Clip, Planes, packed, unpacked

LEVEL = 64  # the engine's steps in one 8-bit level
CELL = 4
TILE = 32
TILE_FEATURES = 75


class Engine:
    def __init__(self, library: Path) -> None:
        self.library = ctypes.CDLL(str(library.resolve()))

    def merge_and_survey(self, clip: Clip) -> tuple[Planes, np.ndarray, np.ndarray]:
        """At the last frame: the mean in the engine's fixed point, each cell's variance, and each tile's features."""
        height, width = clip[0][0].shape
        frames = np.array([packed(frame) for frame in clip], np.uint8)
        mean = np.empty(frames.shape[1:], np.int16)
        variance = np.empty((height // CELL, width // CELL), np.float32)
        features = np.empty((TILE_FEATURES, height // TILE * (width // TILE)), np.float32)
        self.library.merge_and_survey(
            frames.ctypes, len(clip), width, height, mean.ctypes, variance.ctypes, features.ctypes
        )
        return unpacked(mean), variance, features.T
