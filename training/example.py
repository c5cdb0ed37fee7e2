"""A small drawn clip, and what a network makes of it in floating point. The engine's tests must come out the same."""
import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from training.bridge import INPUTS, TILE, Engine
from training.codecs import Clip, packed, rounded
from training.loss import ONE
from training.network import UNIT, Inputs, Network
from training.optics import smooth

WIDTH, HEIGHT, FRAMES = 192, 64, 2
REACH = 12  # in tiles, as in engine/restore/conditioning.cpp
ENLARGEMENTS = {"restore": 1.0, "upscale": 2.0}


def example_clip() -> Clip:
    """Discs that drift, and grow softer towards the right."""
    random, discs = np.random.default_rng(3), np.full((HEIGHT, WIDTH, 3), 128, np.float32)
    for radius in np.geomspace(40, 2, 150):
        centre = int(random.integers(WIDTH)), int(random.integers(HEIGHT))
        cv2.circle(discs, centre, round(radius), random.uniform([40, 90, 90], [210, 166, 166]).tolist(), -1)
    softness = np.linspace(0, 1, WIDTH, dtype=np.float32)[:, None]
    scene = smooth(discs, 1.0) * (1 - softness) + smooth(discs, 1.8) * softness
    frames = [np.roll(scene, 3 * index, 1) + random.normal(0, 3, scene.shape) for index in range(FRAMES)]
    return rounded([[frame[..., 0], frame[::2, ::2, 1], frame[::2, ::2, 2]] for frame in frames])


def clip_bytes(clip: Clip) -> bytes:
    return b"".join(packed(frame).tobytes() for frame in clip)


def conditioning_of(network: Network, features: np.ndarray) -> Tensor:
    down, across = HEIGHT // TILE, WIDTH // TILE
    places = torch.cartesian_prod(torch.arange(down), torch.arange(across))
    nearness = (REACH + 1.0 - (places[:, None] - places).abs()).relu().prod(2, True)
    pooled = network.conditioning.pool(torch.from_numpy(features).expand(len(places), -1, -1), nearness.log())
    tiles = network.conditioning.condition(pooled).T.reshape(1, -1, down, across)
    return functional.interpolate(tiles, scale_factor=TILE // 8, mode="bilinear").movedim(0, -1)


@torch.no_grad()
def result_bytes(network: Network, engine: Engine, task: str) -> bytes:
    """The last frame, midway between the two outputs, with 16 bits a sample."""
    engine.start_clip((ENLARGEMENTS[task], ENLARGEMENTS[task]))
    for frame in example_clip():
        engine.add(frame)
    tensors = (torch.from_numpy(engine.input(name) / ONE).float().movedim(-1, 0)[..., None] for name in INPUTS)
    inputs = Inputs._make([*tensors, conditioning_of(network, engine.features())])
    change = (network.eval()(inputs, "restored") + network(inputs, "denoised")) / 2
    levels = ((inputs.mean + change)[..., 0] * UNIT + 128).clamp(0, 255.98)
    luma = functional.pixel_shuffle(levels[:4], 2)[0]
    return np.rint(packed([luma.numpy(), *levels[4:].numpy()]) * 256).astype("<u2").tobytes()
