"""Fits `light`'s network, and writes its weights into the project."""
import argparse
from pathlib import Path

import cv2
import torch

from training.light.fit import fit
from training.light.network import export
from training.light.samples import Simulator

WEIGHTS = Path(__file__).resolve().parents[2] / "resources/models/light.bin"
HELD_OUT_EVERY = 10


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/python training.light", description=__doc__)
    parser.add_argument("pictures", type=Path, help="a folder of well-lit PNG or WebP pictures")
    parser.add_argument("--steps", type=int, default=7000)
    arguments = parser.parse_args()
    paths = sorted(path for pattern in ("*.png", "*.webp") for path in arguments.pictures.glob(pattern))
    if len(paths) < HELD_OUT_EVERY:
        parser.error(f"{arguments.pictures} has fewer than {HELD_OUT_EVERY} pictures")

    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    held_out = paths[::HELD_OUT_EVERY]
    training = [path for path in paths if path not in held_out]
    WEIGHTS.write_bytes(export(fit(Simulator(training, 1), Simulator(held_out, 2), arguments.steps)))


if __name__ == "__main__":
    main()
