"""Makes the samples, fits the networks, and writes their weights and the tests' example into the project."""
import argparse
from pathlib import Path

import numpy as np
import torch

from training import fingerprint
from training.bridge import Engine
from training.example import clip_bytes, example_clip, result_bytes
from training.export import export
from training.fit import Run, fit, save
from training.network import SHAPES, Network
from training.samples import HELD_OUT, make_samples

PROJECT = Path(__file__).resolve().parent.parent
GROUPS = 3600
RUNS = {
    "restore-fast": Run("restored", steps=120_000, peak_rate=3e-3, stills=2),
    "restore-best": Run("restored", steps=400_000, peak_rate=2e-3, stills=3, halo_weight=4),
    "upscale-fast": Run("restored", steps=120_000, peak_rate=3e-3, stills=2),
    "upscale-best": Run("restored", steps=300_000, peak_rate=2e-3, stills=2),
}
DENOISING = Run("denoised", steps=3000, peak_rate=3e-3, stills=4)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/train", description=__doc__)
    parser.add_argument("pictures", type=Path, help="a folder of sharp PNG or WebP pictures")
    parser.add_argument("--only", action="append", choices=RUNS, help="train this network alone; may be repeated")
    parser.add_argument("--refine", action="store_true", help="start from the weights in training/checkpoints")
    parser.add_argument("--seed", type=int, default=1, help="of the samples; refine on others than were trained on")
    parser.add_argument("--share", type=float, default=1, help="of the usual steps and, below 0.1, of the samples")
    parser.add_argument("--work", type=Path, default=PROJECT / "build/training", help="for samples and progress")
    parser.add_argument("--engine", type=Path, default=PROJECT / "build/training/libwhet_training.so",
                        help="the library built from bridge.cpp")
    arguments = parser.parse_args()
    if not arguments.pictures.is_dir():
        parser.error(f"{arguments.pictures} is not a folder")
    if arguments.share <= 0:
        parser.error("--share must be above 0")
    return arguments


def train(name: str, samples: np.ndarray, samples_mark: str, arguments: argparse.Namespace) -> Network:
    torch.manual_seed(0)
    network, shipped = Network(SHAPES[name.split("-")[1]]), PROJECT / f"training/checkpoints/{name}.pt"
    if arguments.refine:
        network.load_state_dict(torch.load(shipped))
    else:
        network.conditioning.standardise_by(torch.from_numpy(samples["features"][:300].astype(np.float32)))
    runs = [RUNS[name].shortened(arguments.share), DENOISING.shortened(min(10 * arguments.share, 1))]
    start = fingerprint.fingerprint([shipped]) if arguments.refine else None
    mark = fingerprint.of_fitting(samples_mark, len(samples), start, runs)
    for run in runs:
        print(f"{name}, {run.output}", flush=True)
        fit(network, run, samples, fingerprint.fresh_path(arguments.work, f"{name}-{run.output}", mark, ".pt"))
    save(network.state_dict(), shipped)
    return network


def main() -> None:
    arguments = parse_arguments()
    arguments.work.mkdir(parents=True, exist_ok=True)
    engine = Engine(arguments.engine)
    mark = fingerprint.of_samples(arguments.pictures, arguments.engine, arguments.seed)
    groups = HELD_OUT + max(round((GROUPS - HELD_OUT) * min(10 * arguments.share, 1)), 1)
    (PROJECT / "tests/restore/example/clip.yuv").write_bytes(clip_bytes(example_clip()))
    for name in arguments.only or RUNS:
        task = name.split("-")[0]
        path = fingerprint.fresh_path(arguments.work, task, mark, ".samples")
        samples = make_samples(arguments.pictures, engine, task, arguments.seed, groups, path)
        network = train(name, samples, mark, arguments)
        (PROJECT / f"resources/models/{name}.bin").write_bytes(export(network))
        (PROJECT / f"tests/restore/example/{name}.yuv").write_bytes(result_bytes(network, engine, task))


if __name__ == "__main__":
    main()
