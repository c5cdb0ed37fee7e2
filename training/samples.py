"""Training samples: the last frame of a filmed clip, what the engine makes of the clip, and the truth."""
from pathlib import Path

import cv2
import numpy as np

from training.bridge import CELL, LEVEL, TILE, TILE_FEATURES, Engine
from training.cameras import film, smooth
from training.codecs import Clip, Planes
from training.dice import Dice
from training.scenes import SIZE, load_pictures

HALF = SIZE // 2
SAMPLE = np.dtype(
    [
        ("frame", np.uint8, (HALF, HALF, 6)),
        ("mean", np.int16, (HALF, HALF, 6)),
        ("truth", np.int16, (HALF, HALF, 6)),
        ("variance", np.float16, (SIZE // CELL, SIZE // CELL)),
        ("features", np.float16, ((SIZE // TILE) ** 2, TILE_FEATURES)),
        ("blur_and_noise", np.float32, 2),
        ("errors", np.float32, 2),  # the frame's mean squares, in luma and chroma
        ("made", np.bool_),
    ]
)


def folded(frame: Planes) -> np.ndarray:
    """Six channels at half the size: luma's four phases, U and V."""
    luma, blue, red = frame
    return np.dstack([luma[::2, ::2], luma[::2, 1::2], luma[1::2, ::2], luma[1::2, 1::2], blue, red])


def blur_and_noise(luma: np.ndarray, truth: np.ndarray) -> tuple[float, float]:
    """The Gaussian that best turns the truth into the frame, and the size of what it leaves unexplained."""

    def left(sigma: float) -> float:
        return float(np.std(luma - (smooth(truth, sigma) if sigma > 0 else truth)))

    best, noise = 0.0, left(0)
    for sigma in 0.4 * 1.2 ** np.arange(17):
        if (tried := left(sigma)) > noise:
            break
        best, noise = float(sigma), tried
    return best, noise


def film_sample(pictures: list[np.ndarray], index: int) -> tuple[Clip, Planes]:
    """Every other one is a still. A sixth of the clips and a third of the stills have a shallow focus."""
    return film(Dice(1, index), pictures, still=index % 2 == 1, shallow=index % 12 in (0, 1, 7))


def make_sample(engine: Engine, clip: Clip, truth: Planes) -> tuple[object, ...]:
    mean, variance, features = engine.merge_and_survey(clip)
    frame, aim = folded(clip[-1]), folded(truth)
    squares = (frame - aim) ** 2
    return (
        frame,
        folded(mean),
        np.rint((aim - 128) * LEVEL),
        variance,
        features,
        blur_and_noise(clip[-1][0], truth[0]),
        (squares[..., :4].mean(), squares[..., 4:].mean()),
        True,
    )


def make_samples(folder: Path, engine: Engine, count: int, path: Path) -> np.ndarray:
    """Each has a seed of its own, so an interrupted run goes on where it stopped."""
    cv2.setNumThreads(1)
    samples = np.lib.format.open_memmap(path, "r+" if path.exists() else "w+", SAMPLE, (count,))
    missing = np.flatnonzero(~samples["made"])
    pictures = load_pictures(folder) if len(missing) else []
    for index in missing:
        samples[index] = make_sample(engine, *film_sample(pictures, index))
        if index % 1000 == 0:
            print(f"sample {index} of {len(samples)}", flush=True)
    return samples
