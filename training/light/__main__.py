"""Fits `light`'s network, and writes its weights into the project."""
import argparse
from pathlib import Path

import cv2
import torch

from training.light import people
from training.light.fit import fit, held_out_errors
from training.light.network import export
from training.light.pictures import Pictures

WEIGHTS = Path(__file__).resolve().parents[2] / "resources/models/light.bin"
HELD_OUT_EVERY = 10
PORTRAITS_HELD_OUT_EVERY = 5


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/python training.light", description=__doc__)
    parser.add_argument("pictures", type=Path, help="a folder of well-lit PNG or WebP pictures")
    parser.add_argument("--steps", type=int, default=16000)
    arguments = parser.parse_args()
    paths = sorted(path for pattern in ("*.png", "*.webp") for path in arguments.pictures.glob(pattern))
    labelled = people.labels()
    portraits = [path for path in paths if path.stem in labelled]
    if len(portraits) < PORTRAITS_HELD_OUT_EVERY:
        parser.error(f"{arguments.pictures} has fewer than {PORTRAITS_HELD_OUT_EVERY} of the pictures that "
                     f"{people.LABELS} names")

    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    others = [path for path in paths if path not in portraits]
    held_out = others[::HELD_OUT_EVERY] + portraits[::PORTRAITS_HELD_OUT_EVERY]
    network = fit(Pictures([path for path in paths if path not in held_out], 1), arguments.steps)
    WEIGHTS.write_bytes(export(network))
    print(held_out_errors(network, Pictures(held_out, 2)))


if __name__ == "__main__":
    main()
