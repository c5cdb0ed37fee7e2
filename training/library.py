"""What scenes are made of: pictures and fonts."""
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

SIZE = 192  # of a sample
CANVAS = SIZE + 64  # of what it is cut from, with room to move in
HELD_OUT_EVERY = 12
FONT_FOLDERS = [Path("/usr/share/fonts/truetype") / name for name in ("dejavu", "liberation", "freefont", "open-sans")]


@dataclass(frozen=True)
class Library:
    pictures: list[np.ndarray]
    font_families: list[list[Path]]


def picture_paths(folder: Path) -> list[Path]:
    return [path for path in sorted(folder.iterdir()) if path.suffix in (".png", ".webp")]


def load_libraries(folder: Path) -> tuple[Library, Library]:
    """One to train on, and one of other pictures to judge by."""
    read = (cv2.imread(str(path), cv2.IMREAD_COLOR_RGB) for path in picture_paths(folder))
    pictures = [picture for picture in read if picture is not None and min(picture.shape[:2]) >= CANVAS]
    if len(pictures) < 2:
        raise SystemExit(f"{folder} needs two or more PNG or WebP pictures of at least {CANVAS} pixels a side")
    fonts = [family for each in FONT_FOLDERS if (family := sorted(each.glob("*.ttf")))]
    if not fonts:
        raise SystemExit("there are no fonts to draw text with; run scripts/setup train")
    trained = [picture for index, picture in enumerate(pictures) if index % HELD_OUT_EVERY != 0]
    return Library(trained, fonts), Library(pictures[::HELD_OUT_EVERY], fonts)
