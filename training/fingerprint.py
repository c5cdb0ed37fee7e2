"""Names work after all that went into it, so that nothing stale is taken up again."""
import hashlib
from pathlib import Path
from typing import Iterable

from training.library import picture_paths

SOURCES = Path(__file__).resolve().parent
SIMULATOR = (
    "bridge cameras codecs dice drawings library optics overlays palettes samples scenes shoot small_sources"
).split()
FITTING = "batches conditioning fit layers loss neighbours network soap".split()


def fingerprint(files: Iterable[Path], *settings: object) -> str:
    digest = hashlib.sha256(repr(settings).encode())
    for file in files:
        digest.update(file.read_bytes())
    return digest.hexdigest()[:12]


def of_samples(pictures: Path, engine: Path, seed: int) -> str:
    return fingerprint([*picture_paths(pictures), engine, *(SOURCES / f"{name}.py" for name in SIMULATOR)], seed)


def of_fitting(*settings: object) -> str:
    return fingerprint([SOURCES / f"{name}.py" for name in FITTING], *settings)


def fresh_path(folder: Path, name: str, mark: str, suffix: str) -> Path:
    """Deletes the files of that name that have another mark."""
    path = folder / f"{name}.{mark}{suffix}"
    for stale in set(folder.glob(f"{name}.*{suffix}")) - {path}:
        stale.unlink()
    return path
