#include "support/damage.h"

#include <cmath>
#include <numbers>
#include <random>

namespace whet::test {
namespace {

Picture blurred(const Picture& picture, int reach, const std::function<double(int, int)>& weight_at) {
  Picture result(picture.width(), picture.height());
  double total = 0;
  for (int dy = -reach; dy <= reach; ++dy) {
    for (int dx = -reach; dx <= reach; ++dx) {
      const double weight = weight_at(dx, dy);
      if (weight <= 0) continue;
      total += weight;
      for (int y = 0; y < picture.height(); ++y) {
        for (int x = 0; x < picture.width(); ++x) {
          result(x, y) += weight / total * (picture.replicating(x + dx, y + dy) - result(x, y));
        }
      }
    }
  }
  return result;
}

double squared_error(const Plane& plane, const Picture& truth) {
  const Picture picture(plane);
  double sum = 0;
  for (int y = 0; y < truth.height(); ++y) {
    for (int x = 0; x < truth.width(); ++x) sum += std::pow(picture(x, y) - truth(x, y), 2);
  }
  return sum;
}

}  // namespace

Picture gaussian_blurred(const Picture& picture, double sigma) {
  const auto bell = [=](int along, int across) {
    return across == 0 ? std::exp(-along * along / (2 * sigma * sigma)) : 0;
  };
  const int reach = static_cast<int>(4 * sigma) + 1;
  return blurred(blurred(picture, reach, bell), reach, [=](int dx, int dy) { return bell(dy, dx); });
}

Picture defocused(const Picture& picture, double radius) {
  return blurred(picture, static_cast<int>(radius) + 1,
                 [=](int dx, int dy) { return std::min(radius + 0.5 - std::hypot(dx, dy), 1.0); });
}

Picture motion_blurred(const Picture& picture, double length, double angle) {
  const double cosine = std::cos(angle * std::numbers::pi / 180);
  const double sine = std::sin(angle * std::numbers::pi / 180);
  return blurred(picture, static_cast<int>(length / 2) + 1, [=](int dx, int dy) {
    return std::clamp(length / 2 + 0.5 - std::abs(dx * cosine + dy * sine), 0.0, 1.0) *
           (1 - std::abs(dy * cosine - dx * sine));
  });
}

Picture noisy(Picture picture, double sigma, unsigned seed) {
  std::mt19937 random(seed);
  std::normal_distribution<double> grain(0, sigma);
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) picture(x, y) += grain(random);
  }
  return picture;
}

double improvement(const Plane& result, const Plane& damaged, const Picture& truth) {
  return 10 * std::log10(squared_error(damaged, truth) / squared_error(result, truth));
}

}  // namespace whet::test
