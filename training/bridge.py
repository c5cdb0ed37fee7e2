"""The engine's running mean, motion deblurring and survey, through bridge.cpp."""
import ctypes
from pathlib import Path

import numpy as np

from training.codecs import Planes, packed

LEVEL = 64  # the engine's steps in one 8-bit level
TILE = 32
TILE_FEATURES = 82
VARIANCE_FEATURE = 69
# The level and the channels of each tensor that a network may start from.
INPUTS = {"mean": (1, 6), "frame_less_mean": (1, 6), "variance": (2, 2), "motion": (3, 2)}


class Engine:
    def __init__(self, library: Path) -> None:
        self.library = ctypes.CDLL(str(library.resolve()))
        self.height, self.width = 0, 0
        if (self.library.tile_features(), self.library.variance_feature()) != (TILE_FEATURES, VARIANCE_FEATURE):
            raise SystemExit("the engine's survey has other features than training/bridge.py expects")

    def start_clip(self, enlargement: tuple[float, float], easing_frames: int = 1) -> None:
        self.library.start_clip(easing_frames, *map(ctypes.c_float, enlargement))

    def add(self, frame: Planes) -> bool:
        """Whether blur from motion was undone in it."""
        self.height, self.width = frame[0].shape
        return bool(self.library.add_frame(packed(frame).ctypes, self.width, self.height))

    def input(self, name: str) -> np.ndarray:
        """In the networks' fixed point, with the channels last."""
        level, channels = INPUTS[name]
        tensor = np.empty((self.height >> level, self.width >> level, channels), np.int16)
        self.library.read_input(name.encode(), tensor.ctypes)
        return tensor

    def features(self) -> np.ndarray:
        """A row for each tile."""
        features = np.empty((TILE_FEATURES, self.height // TILE * (self.width // TILE)), np.float32)
        self.library.read_features(features.ctypes)
        return features.T
