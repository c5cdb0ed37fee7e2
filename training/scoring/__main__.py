"""Films sharp clips with simulated cameras, and prints how much nearer the truth Whet brings them, in Markdown."""
import argparse
from pathlib import Path
from typing import Iterator

import numpy as np

from training.codecs import Clip
from training.scoring.cameras import FULL_SIZE, HALF_SIZE, Camera
from training.scoring.clips import FRAMES, psnr_of, scene_of, through_ffmpeg, through_whet

DENOISERS = [
    *(("nlmeans", f"s={strength}:p=5:r=7") for strength in (2, 4)),
    *(("fftdnoiz", f"sigma={sigma}:prev=1:next=1") for sigma in (3, 6, 12)),
]
SHARPENERS = ["5:5:0", "5:5:0.5", "5:5:2", "7:7:1.25", "7:7:2", "9:9:2", "13:13:0.75", "13:13:1.25"]
RESTORING: list[list[str]] = [[], ["-f", "restore=effort=fast"]]
Scenes = list[list[np.ndarray]]


def shown(figures: np.ndarray) -> str:
    return " / ".join(f"{figure:+.2f}" for figure in figures)


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))


def by_ffmpeg(clip: Clip) -> Iterator[Clip]:
    yield clip
    for name, settings in DENOISERS:
        denoised = through_ffmpeg(clip, name, settings)
        yield from (through_ffmpeg(denoised, "unsharp", setting) for setting in SHARPENERS)


def restoring_gains(program: Path, camera: Camera, scenes: Scenes) -> np.ndarray:
    """Rows for the default, for `fast`, and for FFmpeg's filters at their best for each figure."""
    gains = []
    for clip, truth in map(camera.film, scenes):
        ours = [through_whet(program, clip, options, 1) for options in RESTORING]
        scores = [psnr_of(result, truth) for results in (ours, by_ffmpeg(clip)) for result in results]
        gains.append(np.array(scores) - psnr_of(clip, truth))
    means = np.mean(gains, 0)
    return np.vstack([means[:2], means[2:].max(0)])


def enlarging_gains(program: Path, camera: Camera, scenes: Scenes) -> np.ndarray:
    """Over Lanczos: rows for `best`, for `fast`, and for restoring after Lanczos."""
    chains = ["scale=factor=2", "upscale", "upscale=effort=fast", "scale=factor=2,restore"]
    scores = [
        [psnr_of(through_whet(program, clip, ["-f", chain], 2), truth) for chain in chains]
        for clip, truth in map(camera.film, scenes)
    ]
    means = np.mean(scores, 0)
    return means[1:] - means[0]


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/score", description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER", help="of sharp, clean clips")
    parser.add_argument("--only", choices=["restore", "upscale"])
    parser.add_argument("--program", type=Path, default=Path(__file__).resolve().parents[2] / "build/whet")
    arguments = parser.parse_args()
    for folder in arguments.folders:
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    paths = [path for folder in arguments.folders for path in sorted(folder.iterdir()) if path.is_file()]
    scenes = [scene for scene in map(scene_of, paths) if scene]
    if not scenes:
        parser.error(f"found no clip of at least {FRAMES} frames and 96 pixels a side")

    print(f"{len(scenes)} clips of {len(paths)} files. Figures are dB gained in luma / chroma / steadiness.")
    if arguments.only != "upscale":
        print_heading("camera", "`best`", "`fast`", "FFmpeg's best")
        leads = []
        for name, camera in FULL_SIZE.items():
            gains = restoring_gains(arguments.program, camera, scenes)
            leads.append(gains[0, 0] - gains[2, 0])
            print_row(name, *map(shown, gains))
        print(f"\nWith no settings, luma leads FFmpeg's best by {np.mean(leads):.1f} dB.")
    if arguments.only != "restore":
        print_heading("source, at half the size", "`best`", "`fast`", "`scale,restore`")
        for name, camera in HALF_SIZE.items():
            print_row(name, *map(shown, enlarging_gains(arguments.program, camera, scenes)))


if __name__ == "__main__":
    main()
