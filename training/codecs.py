"""Real encoders and decoders, run in this process. A clip is a list of 8-bit 4:2:0 frames, each its three planes."""
from fractions import Fraction

import av
import cv2
import numpy as np

Planes = list[np.ndarray]
Clip = list[Planes]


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
    return through(
        clip,
        "libx264",
        "h264",
        {"crf": f"{crf:.1f}", "preset": preset} | ({"tune": "zerolatency"} if low_delay else {}),
    )


def mpeg4(clip: Clip, quantiser: int) -> Clip:
    return through(clip, "mpeg4", "mpeg4", {"qmin": str(quantiser), "qmax": str(quantiser)})


def mjpeg(clip: Clip, quantiser: int) -> Clip:
    return through(clip, "mjpeg", "mjpeg", {"qmin": str(quantiser), "qmax": str(quantiser), "strict": "unofficial"})


def jpeg(clip: Clip, quality: int) -> Clip:
    """With the standard tables, as still cameras and most webcams have them."""

    def coded(plane: np.ndarray, setting: int) -> np.ndarray:
        return cv2.imdecode(cv2.imencode(".jpg", plane, [cv2.IMWRITE_JPEG_QUALITY, setting])[1], cv2.IMREAD_GRAYSCALE)

    return [[coded(luma, quality), coded(blue, quality - 10), coded(red, quality - 10)] for luma, blue, red in clip]
