"""Well-lit scenes, spoilt as rooms and cameras spoil them."""
from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

from training.light.network import GAMMA, SIDE
from training.light.pictures import Parts


class Shares(NamedTuple):
    """Of the samples. Most are left alone in each respect, so the network acts only on good evidence."""
    dim: float = 0.42
    cast: float = 0.46
    backlit: float = 0.25  # these come first
    lamp: float = 0.25
    people: float = 0.35


class Batch(NamedTuple):
    rgb: Tensor
    later: Tensor  # the same scene in the same light, a frame later
    truth: Tensor
    subject: Tensor  # 1 on what is in shade, or might be taken to be
    shadows: Tensor  # the stops by which it is
    good: Tensor  # 1 if it needs nothing
    weight: Tensor  # of each pixel: more on skin, and none on lamps, which have no right exposure


class Scene(NamedTuple):
    rgb: Tensor
    subject: Tensor
    skin: Tensor
    pale: Tensor  # 1 if the subject stands before a plain wall


def between(count: int, low: float, high: float) -> Tensor:
    return low + (high - low) * torch.rand(count, 1, 1, 1)


def chance(count: int, share: float | Tensor) -> Tensor:
    return (torch.rand(count, 1, 1, 1) < share).float()


def luma_of(rgb: Tensor) -> Tensor:
    return 0.299 * rgb[:, :1] + 0.587 * rgb[:, 1:2] + 0.114 * rgb[:, 2:]


def gain_of(stops: Tensor) -> Tensor:
    return (stops / GAMMA).exp2()


def balance_of(warmth: Tensor, tint: Tensor) -> Tensor:
    """Each channel's stops, of which the least is 0."""
    stops = torch.cat([warmth, -tint, -warmth], 1)
    return stops - stops.amin(1, keepdim=True)


def waves(count: int, channels: int, knots: int) -> Tensor:
    """Smooth over the picture, from −1 to 1."""
    spread = (1 - (torch.linspace(0, knots - 1, SIDE)[:, None] - torch.arange(knots)).abs()).clamp(min=0)
    return spread @ (2 * torch.rand(count, channels, knots, knots) - 1) @ spread.T


def repainted(rgb: Tensor) -> Tensor:
    """Hues turn about grey, place by place, or the network would learn each picture's colours by heart."""
    count = len(rgb)
    angle = waves(count, 1, 3) * between(count, 0, 1) * (0.6 + 2.4 * chance(count, 0.3))
    grey = rgb.mean(1, keepdim=True)
    across = (rgb.roll(1, 1) - rgb.roll(-1, 1)) / 3 ** 0.5
    return (grey + (rgb - grey) * angle.cos() + across * angle.sin()).clamp(0, 1)


def staged(parts: Parts, shares: Shares, backlit: Tensor) -> Scene:
    """It is well lit. Subjects that will stay so also get bright backgrounds, or an outline would mean backlight."""
    count = len(backlit)
    scene, people = repainted(parts.scenes / 255), parts.people / 255
    person = chance(count, shares.people * (1 + 0.6 * backlit))
    pasted = torch.maximum(person, chance(count, 0.25 + 0.15 * backlit))
    subject = torch.lerp(parts.things / 255, people[:, 3:4], person)

    # A dark thing in good light still has its highlights.
    dark = scene * (between(count, 0.1, 0.45) + between(count, 0, 0.8) * scene.square().square())
    front = torch.lerp(torch.lerp(scene, dark, pasted * chance(count, 0.2)), people[:, :3], person)

    # Most walls are painted nearly white. A face tells when one is not.
    other = scene.roll(1, 0)
    paint = 0.95 - between(count, 0, 1) * (0.17 + 0.27 * person) - 0.04 * torch.rand(count, 3, 1, 1)
    wall = paint * (1 + 0.1 * waves(count, 1, 3)) * torch.lerp(torch.ones(1), other, between(count, 0, 0.7) ** 2)
    pale = pasted * chance(count, 0.35)
    behind = torch.lerp(scene, torch.lerp(other, wall, pale), pasted)
    glare = between(count, 0, 1.5) * (1 + 0.7 * backlit) * chance(count, 0.3 * pasted * (1 - backlit) + 0.55 * backlit)
    rgb = torch.lerp((behind * gain_of(glare)).clamp(max=1), front, subject)
    return Scene(rgb, subject, person * people[:, 4:], pale)


def developed(rgb: Tensor) -> Tensor:
    """Each camera has its own taste, and most render more flatly than published photographs."""
    count = len(rgb)
    saturation = between(count, 0.6, 1.3) * chance(count, 0.97)
    rgb = (torch.lerp(luma_of(rgb), rgb, saturation).clamp(1e-4, 1).log() * between(count, 0.8, 1.2)).exp()
    flare = between(count, 0, 1) ** 2 * 0.1
    # They leave warm light a little warm, on purpose.
    warmth = between(count, -0.1, 0.3) * chance(count, 0.4)
    balance = gain_of(-warmth * torch.tensor([-0.2, 0.1, 0.8])[:, None, None])
    return (balance * (flare + rgb * (between(count, 0.88, 1.1) - flare))).clamp(max=1)


def a_moment_later(rgb: Tensor, shapes: Tensor, white: Tensor) -> Tensor:
    """The camera and the things in view have moved, and an edge may be black.

    Something may have come in, such as a hand or a white car, so no small thing can be the only evidence.
    """
    count = len(rgb)
    places = (torch.arange(SIDE) + 0.5) * 2 / SIDE - 1
    motion = between(count, 0.01, 0.06) * (waves(count, 2, 4) + 2 * torch.rand(count, 2, 1, 1) - 1)
    grid = torch.stack([places + motion[:, 0], places[:, None] + motion[:, 1]], 3)
    newcomer = torch.lerp(rgb.flip(2, 3), white * between(count, 0.6, 1.1), chance(count, 0.6))
    return functional.grid_sample(torch.lerp(rgb, newcomer, shapes * chance(count, 0.7)), grid, align_corners=False)


def filmed(rgb: Tensor) -> Tensor:
    return (rgb + torch.randn(1, 3, SIDE, SIDE) * between(len(rgb), 0, 1) ** 2 * 0.008).clamp(0, 1)


def spoilt(parts: Parts, shares: Shares = Shares()) -> Batch:
    count = len(parts.scenes)
    backlit = (torch.arange(count) < shares.backlit * count).float()[:, None, None, None]
    scene, subject, skin, pale = staged(parts, shares, backlit)
    truth = developed(scene)
    shadows = between(count, 1.3, 3.8) * backlit
    veil = between(count, 0, 1) ** 3 * 0.06 * backlit
    rgb = torch.lerp(truth, truth * gain_of(-shadows) + veil, subject)

    dimness = between(count, 0.3, 5) * chance(count, shares.dim * (1 - 0.6 * backlit)) * (1 - 0.6 * backlit)
    # A camera's meter takes a white wall for grey, above all where it finds no face to expose for.
    over_grey = GAMMA * (truth.mean((1, 2, 3), keepdim=True) / between(count, 0.42, 0.52)).log2()
    faceless = 1 - skin.amax((2, 3), keepdim=True)
    fooled = pale * (1 - backlit) * chance(count, shares.dim * (0.5 + faceless))
    dimness = torch.maximum(dimness, over_grey * fooled)
    # A dim room's one lamp lights it unevenly. No more is asked than to mend the mean.
    uneven = gain_of(waves(count, 1, 3) * dimness.clamp(max=1) * between(count, -0.6, 1).clamp(min=0))
    # Lamps and screens lie mostly between blue and yellow. Cheap ones stray towards green.
    cast, greenish = chance(count, shares.cast), chance(count, 0.35)
    lost = balance_of(cast * between(count, -0.95, 0.75) * (1 - 0.7 * greenish),
                      cast * between(count, -0.6, 0.8) * (0.4 + 0.7 * greenish))
    # A camera may make up for the light that a cast takes. Mending all of that cast would overexpose.
    made_up = luma_of(lost) * between(count, -2, 1.2).clamp(min=0)
    white = gain_of(made_up - dimness - lost)
    rgb = rgb * uneven * white

    # Cameras' curves have a straight toe, which crushes a dim picture, and their black is seldom exact.
    toe = between(count, -0.03, 0.04) * chance(count, 0.5) * (1 - gain_of(-dimness))
    lamps = parts.lamps / 255
    lamp = lamps * chance(count, shares.lamp)
    lamp_colour = (between(count, 0.7, 1.5) * gain_of(-lost * between(count, 0, 1))).clamp(max=1)
    rgb = torch.lerp(rgb - toe * (1 - rgb), lamp_colour, lamp).clamp(0, 1)
    later = a_moment_later(rgb, parts.newcomers / 255, white)
    good = (dimness + cast + backlit == 0).float()
    weight = (1 - lamp) * (1 + 3 * skin)
    return Batch(filmed(rgb), filmed(later), (truth * uneven).clamp(max=1), subject, shadows, good, weight)
