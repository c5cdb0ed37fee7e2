// Ways to damage a test picture, and how much of the damage a result has undone.
#pragma once

#include "support/pictures.h"

namespace whet::test {

Picture gaussian_blurred(const Picture& picture, double sigma);
Picture defocused(const Picture& picture, double radius);
// The angle is in degrees, clockwise from the horizontal.
Picture motion_blurred(const Picture& picture, double length, double angle);
Picture noisy(Picture picture, double sigma, unsigned seed = 1);

// In decibels of PSNR.
double improvement(const Plane& result, const Plane& damaged, const Picture& truth);

}  // namespace whet::test
