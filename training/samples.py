"""Training samples: a late frame of a filmed clip, what the engine makes of the clip up to there, and the truth."""
from pathlib import Path

import cv2
import numpy as np

from training import cameras, small_sources
from training.bridge import LEVEL, TILE, TILE_FEATURES, Engine
from training.codecs import Planes, rounded
from training.dice import Dice
from training.library import SIZE, Library, load_libraries
from training.optics import smooth
from training.overlays import make_overlay
from training.scenes import make_scene
from training.shoot import Format, Shoot

HALF = SIZE // 2
SAMPLE = np.dtype(
    [
        ("frame", np.uint8, (HALF, HALF, 6)),
        ("soft", np.uint8, (HALF, HALF, 6)),
        ("mean", np.int16, (HALF, HALF, 6)),
        ("truth", np.int16, (HALF, HALF, 6)),
        ("variance", np.int16, (SIZE // 4, SIZE // 4, 2)),
        ("motion", np.int16, (SIZE // 8, SIZE // 8, 2)),
        ("features", np.float16, ((SIZE // TILE) ** 2, TILE_FEATURES)),
        ("blur_and_noise", np.float32, 2),
        ("errors", np.float32, 2),  # the frame's mean squares, in luma and chroma
        ("camera", "U16"),
    ]
)
# Samples come in groups: two frames in a row of one clip, single frames of others, and stills.
GROUP = 8
CONSECUTIVE, SINGLE, STILLS = (0, 1), (2, 3, 4), (5, 6, 7)
HELD_OUT = 100  # the first groups are made from other pictures, and only judge
SLOW_SHUTTER_SHARE = 0.2  # of which about a third is kept
SIMULATORS = {"restore": cameras.shares_of, "upscale": small_sources.shares_of}


def unshuffled(frame: Planes) -> np.ndarray:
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


def film(dice: Dice, library: Library, task: str, still: bool, scored: int) -> tuple[Shoot, str]:
    """A shoot that has been through a camera, and that camera's name."""
    slow = not still and task == "restore" and dice.chance(SLOW_SHUTTER_SHARE)
    count = 1 if still else dice.pick([2, 4, 7, 10], [0, 1, 3, 1] if slow else [0.8, 1.5, 4, 4])
    # An encoder treats a clip's last frame unlike the others, so some are filmed beyond those that are scored.
    beyond = 0 if still else dice.whole(0, 2)
    scene = make_scene(dice, library, count + beyond, slice(count - scored, count), slow)
    form = Format(full_range=dice.chance(0.7 if still else 0.25), grey=dice.chance(0.35 if still else 0.1))
    shoot = Shoot(dice, scene, form, make_overlay(dice, library) if dice.chance(0.24 if still else 0.12) else None)
    shares = SIMULATORS[task](still, scene.drawn)
    camera = cameras.slow_shutter if slow else dice.pick(list(shares), list(shares.values()))
    camera(shoot)
    shoot.paint()
    if task == "restore" and dice.chance(0.06):
        shoot.shift_blocks()
    return shoot, camera.__name__


def samples_of(engine: Engine, shoot: Shoot, camera: str) -> list[tuple[object, ...]]:
    """None of a slow shutter that the engine has not noticed, since a network that guesses at one does harm."""
    samples: list[tuple[object, ...]] = []
    scored = shoot.scene.scored
    engine.start_clip(shoot.enlargement, 12 if shoot.dice.chance(0.1) else 1)
    for index, planes in enumerate(rounded(shoot.clip[:scored.stop])):
        deblurred = engine.add(planes)
        if index < scored.start:
            continue
        if camera == cameras.slow_shutter.__name__ and not deblurred:
            return []
        true_planes = [plane.astype(np.float32) for plane in shoot.truth[index - scored.start]]
        frame, truth = unshuffled(planes), unshuffled(true_planes)
        squares = (frame - truth) ** 2
        samples.append(
            (
                frame,
                unshuffled(rounded(shoot.soft)[index - scored.start]),
                engine.input("mean"),
                np.rint((truth - 128) * LEVEL),
                engine.input("variance"),
                engine.input("motion"),
                engine.features(),
                blur_and_noise(planes[0], true_planes[0]),
                (squares[..., :4].mean(), squares[..., 4:].mean()),
                camera,
            )
        )
    return samples


def make_group(engine: Engine, library: Library, task: str, seed: int, group: int) -> list[tuple[object, ...]]:
    samples = []
    for place in (CONSECUTIVE[0], *SINGLE, *STILLS):
        scored = len(CONSECUTIVE) if place in CONSECUTIVE else 1
        dice = Dice(1 if group < HELD_OUT else seed, group, place)
        while not (made := samples_of(engine, *film(dice, library, task, place in STILLS, scored))):
            pass
        samples += made
    return samples


def make_samples(folder: Path, engine: Engine, task: str, seed: int, groups: int, path: Path) -> np.ndarray:
    """By group and place. Each has a seed of its own, so an interrupted run goes on where it stopped."""
    cv2.setNumThreads(1)
    with path.open("ab") as file:
        made = file.tell() // (GROUP * SAMPLE.itemsize)
        file.truncate(made * GROUP * SAMPLE.itemsize)
        if made < groups:
            trained, held_out = load_libraries(folder)
        for group in range(made, groups):
            library = held_out if group < HELD_OUT else trained
            file.write(np.array(make_group(engine, library, task, seed, group), SAMPLE).tobytes())
            if group % 200 == 0:
                print(f"{task}: sample {group * GROUP} of {groups * GROUP}", flush=True)
    return np.asarray(np.memmap(path, SAMPLE, "r", shape=(groups, GROUP)))
