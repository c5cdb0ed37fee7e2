#include "draw/demo/scenery.h"

#include <array>
#include <cmath>
#include <numbers>
#include <string>

namespace whet {
namespace {

constexpr float kTurn = 2 * std::numbers::pi_v<float>;
constexpr Paint kInk{34, 36, 44};
constexpr Paint kPaper{228, 223, 210};

// From 0 to 1, the same on every system.
float chance(int a, int b, unsigned salt = 0) {
  unsigned bits = static_cast<unsigned>(a) * 0x9E3779B1U + static_cast<unsigned>(b) * 0x85EBCA77U + salt * 0xC2B2AE3DU;
  bits = (bits ^ (bits >> 15)) * 0x2C1B3C6DU;
  bits = (bits ^ (bits >> 12)) * 0x297A2D39U;
  return static_cast<float>((bits ^ (bits >> 15)) >> 8) / (1 << 24);
}

// Smooth blotches of about `cell` pixels, from -0.5 to 0.5.
template <int cell>
float mottle(int x, int y) {
  const float across = static_cast<float>(x % cell) / cell;
  const auto along = [&](int row) {
    const float left = chance(x / cell, row, cell);
    return left + (chance(x / cell + 1, row, cell) - left) * across;
  };
  const float above = along(y / cell);
  return above + (along(y / cell + 1) - above) * static_cast<float>(y % cell) / cell - 0.5F;
}

void paint_bricks(Canvas& canvas) {
  constexpr int kLength = 74;
  constexpr int kCourse = 28;
  constexpr int kJoint = 4;
  canvas.each_pixel({0, 0, canvas.width(), canvas.height()}, [&](int x, int y) {
    const int course = y / kCourse;
    const int along = x + course % 2 * kLength / 2;
    const float grain = 1 + 0.3F * mottle<2>(x, y) + 0.26F * mottle<8>(x, y);
    const float light = 1.08F - 0.3F * static_cast<float>(y) / kWallHeight;
    Paint paint = Paint{160, 150, 136} * (y % kCourse == 0 ? 0.5F : 1);
    if (along % kLength >= kJoint && y % kCourse >= kJoint) {
      const float firing = chance(along / kLength, course);
      paint = Paint{132 + 44 * firing, 70 + 26 * firing, 58 + 10 * firing} *
              (0.8F + 0.3F * chance(along / kLength, course, 1));
    }
    canvas.blend(x, y, paint * (grain * light), 1);
  });
}

void paint_leaf(Canvas& canvas, int centre_x, int centre_y, int seed) {
  const float length = 11 + 13 * chance(seed, 1);
  const float angle = kTurn * (0.25F + 0.45F * (chance(seed, 2) - 0.5F));
  const float cosine = std::cos(angle);
  const float sine = std::sin(angle);
  const Paint green = Paint{52 + 60 * chance(seed, 3), 128, 52} * (0.55F + 0.7F * chance(seed, 4));
  const int reach = static_cast<int>(length) + 1;
  canvas.each_pixel({centre_x - reach, centre_y - reach, 2 * reach, 2 * reach}, [&](int x, int y) {
    const auto dx = static_cast<float>(x - centre_x);
    const auto dy = static_cast<float>(y - centre_y);
    const float along = dx * cosine + dy * sine;
    const float across = dy * cosine - dx * sine;
    const float inside = 0.55F * (length - along * along / length) - std::abs(across);
    if (inside < -2) return;
    canvas.blend(x, y, {12, 22, 12}, 0.45F * coverage(inside + 1.5F));
    const float rib = (along - std::abs(across)) / 6;
    const float vein =
        std::max(coverage(0.5F - std::abs(across)), 0.6F * coverage(0.3F - 4 * std::abs(rib - std::round(rib))));
    canvas.blend(x, y, green * ((across > 0 ? 1 : 0.84F) + 0.4F * vein), coverage(inside));
  });
}

void paint_ivy(Canvas& canvas) {
  for (int leaf = 0; leaf < 900; ++leaf) {
    const float drop = chance(leaf, 5) * chance(leaf, 6);
    const float reach = chance(leaf, 7) * chance(leaf, 8) * (1.15F - drop) * 520;
    const float x = leaf % 2 == 0 ? reach : kWallWidth - reach;
    paint_leaf(canvas, static_cast<int>(x), static_cast<int>(drop * 820), leaf);
  }
}

void hang_board(Canvas& canvas, const Rect& box, Paint face, Paint frame) {
  canvas.fill({box.x - 2, box.y + 2, box.width + 16, box.height + 16}, {}, 0.35F);
  canvas.fill({box.x - 7, box.y - 7, box.width + 14, box.height + 14}, frame);
  canvas.fill(box, face);
}

void paint_sign(Canvas& canvas) {
  hang_board(canvas, {560, 40, 460, 140}, {26, 70, 96}, kPaper);
  canvas.text(790, 42, "W H E T", 80, kPaper);
  canvas.text(790, 138, "Edges restored while you watch", 21, {240, 196, 110});
}

void paint_reading_test(Canvas& canvas) {
  constexpr auto kLines = std::to_array<std::pair<int, std::string_view>>({
      {54, "E F P T O Z"},
      {34, "L P E D  F C Z P"},
      {25, "Can you read this line?"},
      {19, "A soft lens spreads each point"},
      {16, "of light over all of its neighbours."},
      {14, "Sharpening gathers that light again,"},
      {12, "until even the small print comes back."},
      {11, "The quick brown fox jumps over the lazy dog."},
      {10, "0 1 2 3 4 5 6 7 8 9   A B C D E F G H K M N R S"},
  });
  hang_board(canvas, {340, 226, 400, 320}, kPaper, {84, 60, 40});
  int top = 236;
  for (const auto& [size, words] : kLines) {
    canvas.text(540, top, words, size, kInk);
    top += size + size / 5 + 8;
  }
}

// A wave that is half dark, with its edges a pixel wide; too fine a one fades to grey.
float stripes(float phase, float period) {
  const float fade = std::clamp(period - 1.5F, 0.0F, 1.0F);
  return 0.5F + fade * (coverage((std::abs(phase - std::round(phase)) - 0.25F) * period) - 0.5F);
}

void paint_chart(Canvas& canvas) {
  constexpr int kSpokes = 36;
  constexpr int kRadius = 112;
  hang_board(canvas, {790, 226, 450, 320}, kPaper, kInk);
  canvas.each_pixel({916 - kRadius, 352 - kRadius, 2 * kRadius + 1, 2 * kRadius + 1}, [&](int x, int y) {
    const auto dx = static_cast<float>(x - 916);
    const auto dy = static_cast<float>(y - 352);
    const float distance = std::hypot(dx, dy);
    const float dark = stripes(std::atan2(dy, dx) / kTurn * kSpokes, distance * kTurn / kSpokes);
    canvas.blend(x, y, kInk, dark * coverage(kRadius - distance));
  });
  int top = 242;
  for (const int period : {12, 9, 7, 5, 4}) {
    const auto pitch = static_cast<float>(period);
    const auto bar = [&](int at) { return stripes(static_cast<float>(at) / pitch, pitch); };
    canvas.each_pixel({1046, top, 72, 36}, [&](int x, int y) { canvas.blend(x, y, kInk, bar(x - 1046)); });
    canvas.each_pixel({1128, top, 64, 36}, [&](int x, int y) { canvas.blend(x, y, kInk, bar(y - top)); });
    canvas.text(1214, top + 9, std::to_string(period), 15, kInk);
    top += 46;
  }
  constexpr auto kPatches = std::to_array<Paint>({{190, 60, 56},
                                                  {226, 146, 52},
                                                  {232, 204, 70},
                                                  {78, 150, 84},
                                                  {52, 140, 166},
                                                  {62, 76, 156},
                                                  {196, 150, 128},
                                                  {170, 170, 170},
                                                  {104, 104, 104}});
  int left = 805;
  for (const Paint& patch : kPatches) {
    canvas.fill({left, 482, 43, 48}, patch);
    left += 47;
  }
}

void paint_awning(Canvas& canvas) {
  constexpr int kTop = 610;
  canvas.fill({0, kTop - 6, kWallWidth, 6}, kInk);
  canvas.each_pixel({0, kTop, kWallWidth, kWallHeight - kTop}, [&](int x, int y) {
    const Paint cloth = x / 60 % 2 == 0 ? Paint{44, 104, 120} : Paint{206, 196, 174};
    const float twill = stripes(static_cast<float>(x / 20 % 2 == 0 ? x + y : x - y) / 8, 5.6F);
    canvas.blend(x, y, cloth * (0.8F + 0.24F * twill + 0.12F * mottle<2>(x, y)), 1);
  });
}

}  // namespace

Canvas paint_wall() {
  Canvas canvas(kWallWidth, kWallHeight, {});
  paint_bricks(canvas);
  paint_awning(canvas);
  paint_ivy(canvas);
  paint_sign(canvas);
  paint_reading_test(canvas);
  paint_chart(canvas);
  return canvas;
}

Canvas paint_watch() {
  constexpr int kCentre = kWatchSide / 2;
  Canvas canvas(kWatchSide, kWatchSide, {70, 52, 22});
  canvas.disc(kCentre, kCentre, kCentre - 5, {206, 164, 78});
  canvas.disc(kCentre, kCentre, kCentre - 12, kInk);
  canvas.disc(kCentre, kCentre, kCentre - 14, kPaper);
  canvas.each_pixel({0, 0, kWatchSide, kWatchSide}, [&](int x, int y) {
    const auto dx = static_cast<float>(x - kCentre);
    const auto dy = static_cast<float>(y - kCentre);
    const float distance = std::hypot(dx, dy);
    const float second = std::atan2(dy, dx) / kTurn * 60;
    const float length = std::lround(second) % 5 == 0 ? 13 : 7;
    const float off_tick = std::abs(second - std::round(second)) * distance * kTurn / 60;
    canvas.blend(x, y, kInk, coverage(0.9F - off_tick) * coverage(length / 2 - std::abs(distance - 83 + length / 2)));
    const float along = 0.6F * dx - 0.8F * dy;
    const float hand = coverage(2 - along / 60 - std::abs(0.8F * dx + 0.6F * dy)) * coverage(46 - std::abs(along - 28));
    canvas.blend(x, y, {190, 44, 40}, hand);
  });
  for (int mark = 1; mark <= 12; ++mark) {
    const float angle = kTurn * static_cast<float>(mark) / 12;
    canvas.text(kCentre + static_cast<int>(56 * std::sin(angle)), kCentre - 8 - static_cast<int>(56 * std::cos(angle)),
                std::to_string(5 * mark), 14, kInk);
  }
  canvas.disc(kCentre, kCentre, 5, kInk);
  return canvas;
}

}  // namespace whet
