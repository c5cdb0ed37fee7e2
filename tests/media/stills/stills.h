// A fixture for tests that turn one still into another, and FFmpeg's view of the two.
#pragma once

#include <lcms2.h>

#include <cmath>

#include "pipeline/exporting.h"

namespace whet::test {

using namespace std::string_literals;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

// Soft enough to survive halved chroma, and unlike itself when turned or mirrored.
inline const std::string kPhoto = " -f lavfi -i testsrc2=s=256x128,format=gbrp,gblur=sigma=4 -frames 1 ";
inline const std::string kFadingAlpha = "format=gbrap,geq=r='r(X,Y)':g='g(X,Y)':b='b(X,Y)':a='128+Y'";

inline std::string big_endian_bytes(std::uint32_t value, int count = 4) {
  std::string bytes;
  while (count-- > 0) bytes += static_cast<char>(value >> 8 * count);
  return bytes;
}

// Closes the profile.
inline std::string profile_bytes(cmsHPROFILE opened = cmsCreate_sRGBProfile()) {
  const std::unique_ptr<void, cmsBool (*)(void*)> profile(opened, cmsCloseProfile);
  cmsUInt32Number size = 0;
  cmsSaveProfileToMem(profile.get(), nullptr, &size);
  std::string bytes(size, '\0');
  cmsSaveProfileToMem(profile.get(), bytes.data(), &size);
  return bytes;
}

// The first sample of each plane, and then of the alpha.
inline std::vector<int> first_pixel(const Frame& frame) {
  std::vector<int> samples(frame.plane_count());
  for (int i = 0; i < frame.plane_count(); ++i) samples[i] = frame.planes[i].at(0, 0);
  if (!frame.alpha.empty()) samples.push_back(frame.alpha.at(0, 0));
  return samples;
}

class Stills : public Exporting {
 protected:
  void make_photo(std::string_view name, const std::string& options = "") { make(name, kPhoto + options); }

  void make_with(const std::string& command, std::string_view name) {
    const Finished finished = run_in(folder, fmt::format("{} {}", command, name));
    if (finished.status != 0) throw Error("'{}' failed: {}{}", command, finished.out, finished.errors);
    job.input = folder / name;
  }

  std::vector<Frame> read_input() {
    warnings.clear();
    return read_all(job.input, job.source);
  }

  // The PSNR of `name` against `truth` after FFmpeg's `filters`, alpha included. It is 0 if their sizes differ.
  double likeness(const std::string& name, const std::string& truth, const std::string& filters = "null") {
    const auto shown = [&](const std::string& file, const std::string& chain) {
      return ffmpeg(folder, fmt::format("-i {} -vf {},format=rgba -frames 1 -c:v pam -f image2pipe -", file, chain));
    };
    const std::string actual = shown(name, "null");
    const std::string expected = shown(truth, filters);
    const std::size_t header = expected.find("ENDHDR");
    if (actual.compare(0, header, expected, 0, header) != 0) return 0;
    double squares = 0;
    for (std::size_t i = header; i < actual.size(); ++i) {
      squares += std::pow(static_cast<std::uint8_t>(actual[i]) - static_cast<std::uint8_t>(expected[i]), 2);
    }
    return 10 * std::log10(255.0 * 255 * static_cast<double>(actual.size() - header) / squares);
  }
};

}  // namespace whet::test
