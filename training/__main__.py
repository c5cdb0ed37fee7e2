"""Makes the samples, fits both networks, and writes their weights and the tests' example into the project."""
import argparse
from pathlib import Path

from training.bridge import Engine
from training.example import clip_bytes, example_clip, restored_bytes
from training.export import export
from training.fit import Schedule, fit
from training.network import SHAPES
from training.samples import make_samples

PROJECT = Path(__file__).resolve().parent.parent
SAMPLES = 24_000
SCHEDULES = {
    "fast": Schedule(steps=40_000, peak_rate=3e-3, intruders_from=28_000),
    "best": Schedule(steps=70_000, peak_rate=2e-3, intruders_from=42_000),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/train", description=__doc__)
    parser.add_argument("pictures", type=Path, help="a folder of sharp PNG or WebP pictures")
    parser.add_argument("--work", type=Path, required=True, help="where samples and checkpoints are kept")
    parser.add_argument("--engine", type=Path, required=True, help="the library built from bridge.cpp")
    arguments = parser.parse_args()
    if not arguments.pictures.is_dir():
        parser.error(f"{arguments.pictures} is not a folder")

    arguments.work.mkdir(parents=True, exist_ok=True)
    engine, clip = Engine(arguments.engine), example_clip()
    samples = make_samples(arguments.pictures, engine, SAMPLES, arguments.work / "samples.npy")
    (PROJECT / "tests/restore/example/clip.yuv").write_bytes(clip_bytes(clip))
    for name, schedule in SCHEDULES.items():
        network = fit(SHAPES[name], schedule, samples, arguments.work / f"{name}.pt")
        (PROJECT / f"resources/models/restore-{name}.bin").write_bytes(export(network))
        (PROJECT / f"tests/restore/example/{name}.yuv").write_bytes(restored_bytes(network, engine, clip))


if __name__ == "__main__":
    main()
