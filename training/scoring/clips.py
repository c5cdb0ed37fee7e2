"""Reads clips, and puts them through Whet and through FFmpeg's filters."""
import subprocess
from fractions import Fraction
from itertools import islice
from pathlib import Path

import av
import numpy as np

from training.codecs import Clip, packed, unpacked

FRAMES, SETTLING = 18, 10  # the first frames are not scored, so that a filter may learn from them
LARGEST, MULTIPLE = (360, 640), 24  # a larger clip's middle is taken


def scene_of(path: Path) -> list[np.ndarray]:
    """RGB frames from 0 to 1; or none, if the file is not a clip that is long and large enough."""
    try:
        with av.open(str(path)) as file:
            frames = [frame.to_ndarray(format="rgb24") for frame in islice(file.decode(video=0), FRAMES)]
    except (av.FFmpegError, IndexError):
        return []
    if len(frames) < FRAMES or min(frames[0].shape[:2]) < 4 * MULTIPLE:
        return []
    sides = [(side, min(side, most) // MULTIPLE * MULTIPLE) for side, most in zip(frames[0].shape, LARGEST)]
    middle = tuple(slice((side - kept) // 2, (side + kept) // 2) for side, kept in sides)
    return [frame[middle] / np.float32(255) for frame in frames]


def through_whet(program: Path, clip: Clip, options: list[str], factor: int) -> Clip:
    height, width = clip[0][0].shape
    stream = f"YUV4MPEG2 W{width} H{height} F30:1 Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n".encode()
    stream += b"".join(b"FRAME\n" + packed(frame).tobytes() for frame in clip)
    done = subprocess.run([str(program), "sharpen", "-", "-", *options], input=stream, capture_output=True)
    if done.returncode != 0:
        raise SystemExit(f"{program} failed: {done.stderr.decode(errors='replace').strip()}")
    frames = np.frombuffer(done.stdout.partition(b"\n")[2], np.uint8).reshape(len(clip), -1)[:, len(b"FRAME\n"):]
    return [unpacked(frame.reshape(-1, factor * width)) for frame in frames]


def through_ffmpeg(clip: Clip, name: str, settings: str) -> Clip:
    graph, (height, width) = av.filter.Graph(), clip[0][0].shape
    source = graph.add_buffer(width=width, height=height, format="yuv420p", time_base=Fraction(1, 30))
    graph.link_nodes(source, graph.add(name, settings), graph.add("buffersink")).configure()
    for index, planes in enumerate(clip):
        frame = av.VideoFrame.from_ndarray(packed(planes), format="yuv420p")
        frame.pts = index
        graph.push(frame)
    graph.push(None)
    return [unpacked(graph.pull().to_ndarray()) for _ in clip]


def psnr_of(clip: Clip, truth: Clip) -> np.ndarray:
    """Of luma, of chroma, and of luma's change from frame to frame, which falls with flicker."""
    errors = [
        np.array([frame[plane].astype(np.float32) - true[plane] for frame, true in zip(clip, truth)][SETTLING:])
        for plane in range(3)
    ]
    squares = [np.mean(np.square(part)) for part in (errors[0], np.array(errors[1:]), np.diff(errors[0], axis=0))]
    return 10 * np.log10(255**2 / np.maximum(squares, 1e-6))
