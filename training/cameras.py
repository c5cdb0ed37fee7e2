"""The simulated cameras that `restore` learns from.

The networks know only the damage that is made here, so every choice is drawn from a wide range.
"""
from typing import Callable

from training import codecs
from training.codecs import rounded
from training.library import SIZE
from training.optics import blurred, point_spread, smooth
from training.scenes import blob, laid_over
from training.shoot import Shoot

Camera = Callable[[Shoot], None]


def transmit(shoot: Shoot, enlarged: bool, coded_share: float) -> None:
    """Through a codec, perhaps at a smaller size, as in a call or under digital zoom."""
    dice = shoot.dice
    if not enlarged and dice.chance(0.5):
        shoot.paint()
    if enlarged:
        side = 2 * round(SIZE / 2 / dice.pick([2, dice.between(1.25, 2), dice.between(2, 3)], [2, 1, 1]))
        shoot.resize(side, side, dice.pick(["area", "cubic", "linear", "lanczos"], [3, 3, 1, 1]))
    if dice.chance(coded_share):
        shoot.compress()
    if enlarged:
        shoot.clip = rounded(shoot.clip)
        shoot.resize(SIZE, SIZE, dice.pick(["cubic", "crisp cubic", "linear", "lanczos"], [2, 2, 1, 1]))


def video_camera(shoot: Shoot) -> None:
    dice = shoot.dice
    enlarged, processed = dice.chance(0.15), dice.chance(0.22)
    widest = 1.2 if enlarged or processed and dice.chance(0.7) else 2.1
    shoot.expose(None if dice.chance(0.05) else point_spread(dice, widest), dice.log_between(70, 6000))
    if dice.chance(0.08):
        shoot.add_grain(dice.log_between(0.7, 5), True)
    if processed:
        shoot.process_in_camera()
    transmit(shoot, enlarged, 0.85)


def slow_shutter(shoot: Shoot) -> None:
    """Its scenes are smeared by their motion, and its lens is fair."""
    dice = shoot.dice
    if dice.chance(0.45):
        shoot.expose(point_spread(dice, 1) if dice.chance(0.6) else None, dice.log_between(200, 6000))
    else:
        shoot.record()
        shoot.add_grain(dice.log_between(0.7, 5), dice.chance(0.2))
    transmit(shoot, False, 0.35)


def softened(shoot: Shoot) -> None:
    """Blur of the finished picture, as from scanning, scaling or a large sensor."""
    dice = shoot.dice
    enlarged = dice.chance(0.22)
    if not enlarged or dice.chance(0.4):
        kernel = point_spread(dice, 1.5 if enlarged else 2.6)
        shoot.change_scene(lambda rgb: blurred(rgb, kernel))
    shoot.record()
    if dice.chance(0.5 if enlarged else 0.95):
        shoot.add_grain(dice.log_between(0.5, 3) if dice.chance(0.6) else dice.log_between(2, 12), dice.chance(0.25))
    if dice.chance(0.06):
        shoot.process_in_camera()
    transmit(shoot, enlarged, 0.28)


def missed_focus(shoot: Shoot) -> None:
    """The subject is a little soft, and what lies around it is sharp."""
    dice = shoot.dice
    sigma, subject = dice.between(0.8, 1.9), blob(dice, SIZE, dice.log_between(1, 20), central=dice.chance(0.8))
    shoot.change_scene(lambda rgb: laid_over(smooth(rgb, sigma), rgb, subject))
    shoot.record()
    shoot.add_grain(dice.log_between(0.5, 4), dice.chance(0.2))
    transmit(shoot, False, 0.25)


def heavily_blurred(shoot: Shoot) -> None:
    sigma = shoot.dice.between(2.5, 7)
    shoot.change_scene(lambda rgb: smooth(rgb, sigma))
    shoot.record()
    shoot.add_grain(shoot.dice.log_between(0.4, 3), shoot.dice.chance(0.2))
    transmit(shoot, False, 0.25)


def noisy(shoot: Shoot) -> None:
    """In focus. Such a camera's truth is often no sharper than its pictures, and the noise is coarse."""
    dice = shoot.dice
    coarse = dice.chance(0.65)
    shoot.record()
    shoot.add_grain(dice.log_between(1.2, 9 if coarse else 20), coarse)
    if dice.chance(0.4):
        shoot.clip = codecs.jpeg(rounded(shoot.clip), dice.whole(85, 98))


def starved(shoot: Shoot) -> None:
    """A good picture that a codec has spoilt."""
    shoot.record()
    shoot.paint()
    shoot.compress(hard_share=0.6)


def good(shoot: Shoot) -> None:
    """It teaches the networks to leave well alone."""
    dice = shoot.dice
    shoot.record()
    shoot.paint()
    if dice.chance(0.2 if shoot.scene.drawn else 0.4):
        shoot.add_grain(dice.between(0.3, 2.5), False)
    elif dice.chance(0.2):
        shoot.clip = codecs.h264(rounded(shoot.clip), dice.between(12, 21), "veryfast", False)
    else:
        shoot.truth = rounded(shoot.truth)


def shares_of(still: bool, drawn: bool) -> dict[Camera, float]:
    """Drawings are as often captured as filmed."""
    if still:
        return {video_camera: 10, softened: 46, missed_focus: 0 if drawn else 5, heavily_blurred: 6, noisy: 15,
                starved: 3, good: 45 if drawn else 14}
    return {video_camera: 68, softened: 10, missed_focus: 1, heavily_blurred: 0.5, noisy: 5,
            starved: 6, good: 20 if drawn else 5}
