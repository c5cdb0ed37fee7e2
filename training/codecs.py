"""Real encoders and decoders, run in this process. A clip is a list of 8-bit 4:2:0 frames, each its three planes."""
from fractions import Fraction

import av
import cv2
import numpy as np

from training.dice import Dice

Planes = list[np.ndarray]
Clip = list[Planes]


def rounded(clip: Clip) -> Clip:
    return [[np.clip(np.rint(plane), 0, 255).astype(np.uint8) for plane in frame] for frame in clip]


def packed(frame: Planes) -> np.ndarray:
    return np.concatenate([plane.ravel() for plane in frame]).reshape(-1, frame[0].shape[1])


def unpacked(samples: np.ndarray) -> Planes:
    height, width = len(samples) * 2 // 3, samples.shape[1]
    return [samples[:height], *samples[height:].reshape(2, height // 2, width // 2)]


def through(clip: Clip, encoder_name: str, decoder_name: str, options: dict[str, str]) -> Clip:
    encoder, decoder = av.CodecContext.create(encoder_name, "w"), av.CodecContext.create(decoder_name, "r")
    encoder.height, encoder.width = clip[0][0].shape
    encoder.pix_fmt, encoder.time_base, encoder.framerate = "yuv420p", Fraction(1, 30), Fraction(30)
    encoder.thread_count = decoder.thread_count = 1
    encoder.options = options
    packets = []
    for index, planes in enumerate(clip):
        frame = av.VideoFrame.from_ndarray(packed(planes), format="yuv420p")
        frame.pts = index
        packets += encoder.encode(frame)
    packets += encoder.encode(None)
    return [unpacked(frame.to_ndarray()) for packet in [*packets, None] for frame in decoder.decode(packet)]


def h264(clip: Clip, crf: float, preset: str, low_delay: bool) -> Clip:
    tuning = {"tune": "zerolatency"} if low_delay else {}
    return through(clip, "libx264", "h264", {"crf": f"{crf:.1f}", "preset": preset} | tuning)


def hevc(clip: Clip, crf: float) -> Clip:
    quiet = "log-level=none:pools=none:frame-threads=1"
    return through(clip, "libx265", "hevc", {"crf": f"{crf:.1f}", "preset": "superfast", "x265-params": quiet})


def vp9(clip: Clip, crf: int) -> Clip:
    return through(clip, "libvpx-vp9", "vp9", {"crf": str(crf), "b": "0", "deadline": "realtime", "cpu-used": "6"})


def quantised(clip: Clip, codec: str, quantiser: int, **options: str) -> Clip:
    """For MJPEG, MPEG-2 and MPEG-4."""
    return through(clip, codec, codec, {"qmin": str(quantiser), "qmax": str(quantiser), "strict": "-1", **options})


def jpeg(clip: Clip, quality: int) -> Clip:
    """With the standard tables, as still cameras and most webcams have them."""

    def coded(plane: np.ndarray, setting: int) -> np.ndarray:
        return cv2.imdecode(cv2.imencode(".jpg", plane, [cv2.IMWRITE_JPEG_QUALITY, setting])[1], cv2.IMREAD_GRAYSCALE)

    return [[coded(luma, quality), coded(blue, quality - 10), coded(red, quality - 10)] for luma, blue, red in clip]


def compressed(dice: Dice, clip: Clip, shares: dict[str, float], hard: bool) -> Clip:
    """Through one of the codecs, at its usual settings or starved."""
    codec = dice.pick(list(shares), list(shares.values()))
    if codec == "h264":
        preset = dice.pick(["veryfast", "superfast", "faster", "ultrafast"], [4, 1, 1, 1.5 if hard else 0.2])
        return h264(clip, dice.between(29, 39) if hard else dice.between(17, 29), preset, dice.chance(0.2))
    if codec == "hevc":
        return hevc(clip, dice.between(30, 38) if hard else dice.between(19, 30))
    if codec == "vp9":
        return vp9(clip, dice.whole(40, 58) if hard else dice.whole(18, 40))
    if codec == "jpeg":
        return jpeg(clip, dice.whole(20, 55) if hard else dice.whole(55, 96))
    quantiser = dice.whole(7, 18) if hard else dice.whole(2, 6)
    return quantised(clip, codec, quantiser, bf="2" if codec == "mpeg2video" and dice.chance(0.5) else "0")
