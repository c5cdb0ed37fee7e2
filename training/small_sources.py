"""The simulated small video that `upscale` learns from. Each kind ends enlarged by Lanczos, as the filter has it."""
import numpy as np

from training import codecs
from training.cameras import Camera
from training.codecs import rounded
from training.dice import Dice
from training.library import SIZE
from training.optics import blurred, point_spread, resampled, smooth
from training.palettes import palette_for
from training.shoot import Shoot

WEB_CODECS = {"h264": 7, "vp9": 1.2, "hevc": 0.8, "mpeg4": 0.5, "jpeg": 0.3}
TAPE_CODECS = {"mpeg2video": 6, "mjpeg": 2, "mpeg4": 1, "h264": 1.0}


def small_size(dice: Dice) -> tuple[int, int]:
    """The network enlarges by at most 2, and mostly by just that. Anamorphic video has a factor for each side."""
    width, height = (2 * dice.whole(SIZE // 4, SIZE // 2 - 4) for _ in range(2))
    return dice.pick([(SIZE // 2,) * 2, (width, width), (SIZE // 2, height), (width, height)], [72, 20, 4, 4])


def reducing_kernel(dice: Dice) -> str:
    return dice.pick(["cubic", "crisp cubic", "lanczos", "area", "linear"], [4, 3, 2, 1.2, 0.4])


def reduce_scene(shoot: Shoot, width: int, height: int, method: str) -> None:
    shoot.change_scene(
        lambda rgb: np.clip(np.dstack([resampled(rgb[..., at], width, height, method) for at in range(3)]), 0, 1)
    )


def enlarge(shoot: Shoot) -> None:
    height, width = shoot.clip[0][0].shape
    shoot.enlargement, shoot.clip = (SIZE / width, SIZE / height), rounded(shoot.clip)
    shoot.resize(SIZE, SIZE, "lanczos")


def reduce(shoot: Shoot) -> None:
    shoot.paint()
    shoot.resize(*small_size(shoot.dice), reducing_kernel(shoot.dice))


def soften_colour(shoot: Shoot) -> None:
    """A video camera's chroma is softer than a reduced photograph's, and that belongs to the truth."""
    if len(shoot.clip) > 1 and not shoot.scene.drawn and shoot.dice.chance(0.65):
        sigma = shoot.dice.log_between(0.45, 1.3)
        shoot.change_frames(lambda frame: [frame[0], *(smooth(plane, sigma) for plane in frame[1:])], True)


def soften_luma(shoot: Shoot) -> None:
    """So is its luma, sometimes."""
    if len(shoot.clip) > 1 and not shoot.scene.drawn and shoot.dice.chance(0.2):
        sigma = shoot.dice.between(0.4, 0.75)
        shoot.change_frames(lambda frame: [smooth(frame[0], sigma), *frame[1:]], True)


def master(shoot: Shoot) -> None:
    """The best of real video still changes a little from frame to frame, and that belongs to its truth."""
    shoot.record()
    soften_colour(shoot)
    soften_luma(shoot)
    if len(shoot.clip) > 1 and not shoot.scene.drawn and shoot.dice.chance(0.7):
        shoot.add_grain(shoot.dice.log_between(0.4, 1.8), True)
        shoot.soft = shoot.clip[shoot.scene.scored]
        shoot.truth = shoot.soft.copy()


def clean(shoot: Shoot) -> None:
    master(shoot)
    reduce(shoot)
    enlarge(shoot)


def reduce_rgb(shoot: Shoot) -> None:
    (width, height), method = small_size(shoot.dice), reducing_kernel(shoot.dice)
    shoot.overlay, shoot.enlargement = None, (SIZE / width, SIZE / height)
    reduce_scene(shoot, width, height, method)


def enlarge_rgb(shoot: Shoot) -> None:
    shoot.change_scene(lambda rgb: np.rint(rgb * 255) / 255)
    reduce_scene(shoot, SIZE, SIZE, "lanczos")
    shoot.record()


def clean_rgb(shoot: Shoot) -> None:
    """Its colour is as fine as its luma."""
    reduce_rgb(shoot)
    enlarge_rgb(shoot)


def gif(shoot: Shoot) -> None:
    reduce_rgb(shoot)
    small = shoot.scene
    enlarge_rgb(shoot)
    shoot.scene, soft = small, shoot.soft
    shoot.change_scene(palette_for(shoot.dice, small.exposed[-1]))
    enlarge_rgb(shoot)
    shoot.soft = soft


def web_clip(shoot: Shoot) -> None:
    master(shoot)
    if shoot.dice.chance(0.15):
        shoot.add_grain(shoot.dice.log_between(1, 8), shoot.dice.chance(0.5))
    reduce(shoot)
    shoot.compress(WEB_CODECS if len(shoot.clip) > 1 else None)
    enlarge(shoot)


def small_camera(shoot: Shoot) -> None:
    dice = shoot.dice
    shoot.overlay = None
    reduce_scene(shoot, *small_size(dice), "area")
    shoot.expose(point_spread(dice, 0.9 if dice.chance(0.7) else 1.4), dice.log_between(150, 6000))
    if dice.chance(0.22):
        shoot.process_in_camera()
    if dice.chance(0.85):
        shoot.compress({"mjpeg": 5, "h264": 4, "jpeg": 1, "vp9": 0.5}, 0.07)
    enlarge(shoot)


def smear_colour(shoot: Shoot) -> None:
    """Tape's colour is far coarser across than down."""
    smear = np.hanning(shoot.dice.whole(2, 4) * 2 + 1).astype(np.float32)[None]
    shoot.change_frames(lambda frame: [frame[0], *(blurred(plane, smear / smear.sum()) for plane in frame[1:])])


def disc_or_tape(shoot: Shoot) -> None:
    """A soft master, to which tape adds noise."""
    dice = shoot.dice
    shoot.expose(point_spread(dice, 2.2), dice.log_between(400, 8000))
    soften_colour(shoot)
    reduce(shoot)
    if dice.chance(0.3):
        shoot.add_grain(dice.log_between(0.8, 5), dice.chance(0.6))
        smear_colour(shoot)
    if dice.chance(0.15):
        shoot.process_in_camera()
    shoot.compress(TAPE_CODECS, 0.08)
    enlarge(shoot)


def camcorder(shoot: Shoot) -> None:
    """A small sensor indoors. It sharpens its own noise, and DV has bits enough to keep all of that."""
    dice = shoot.dice
    shoot.overlay = None
    reduce_scene(shoot, *small_size(dice), "area")
    coarse = dice.chance(0.5)
    shoot.expose(point_spread(dice, 1.3), dice.log_between(400, 4000) if coarse else dice.log_between(60, 700))
    if coarse:
        shoot.add_grain(dice.log_between(2, 8), True)
    if dice.chance(0.65):
        amount, across = dice.between(0.4, 1.8), dice.between(0.8, 1.5)
        down = across * dice.between(0.3, 1)
        shoot.change_frames(
            lambda frame: [frame[0] + amount * (frame[0] - smooth(frame[0], across, down)), *frame[1:]]
        )
    if dice.chance(0.6):
        smear_colour(shoot)
    if dice.chance(0.8):
        shoot.clip = codecs.quantised(rounded(shoot.clip), "mjpeg", dice.whole(2, 4))
    enlarge(shoot)


def old_upload(shoot: Shoot) -> None:
    """It was soft, from tape or from an earlier enlargement, before it was put on the web."""
    dice = shoot.dice
    shoot.record()
    soften_colour(shoot)
    if dice.chance(0.65):
        across = dice.between(2, 4.5)
        down = across * dice.pick([1, dice.between(0.5, 1)])
        shoot.change_frames(
            lambda frame: [smooth(plane, across / by, down / by) for plane, by in zip(frame, (1, 2, 2))]
        )
    else:
        side = 2 * round(SIZE / 2 / dice.between(3, 6.5))
        shoot.resize(side, side, reducing_kernel(dice))
        shoot.resize(SIZE, SIZE, dice.pick(["cubic", "linear", "lanczos"]))
    reduce(shoot)
    if dice.chance(0.5):
        shoot.add_grain(dice.log_between(0.7, 4), dice.chance(0.7))
    shoot.compress(WEB_CODECS if len(shoot.clip) > 1 else None, 0.05)
    enlarge(shoot)


def shares_of(still: bool, drawn: bool) -> dict[Camera, float]:
    if still:
        return {clean_rgb: 45, clean: 20, web_clip: 22, small_camera: 3 if drawn else 8, disc_or_tape: 5,
                camcorder: 3 if drawn else 9, old_upload: 4, gif: 1 if drawn else 3}
    return {clean: 22, web_clip: 37, small_camera: 10 if drawn else 22, disc_or_tape: 20,
            camcorder: 3 if drawn else 8, old_upload: 9, gif: 1 if drawn else 3}
