#include "media/stills/stills.h"

namespace whet::test {
namespace {

class LinearLight : public Stills {
 protected:
  // Of one colour, in the order of FFmpeg's planes: green, blue, red, and any alpha.
  void make_flat(std::string_view name, const std::vector<float>& colour, const std::string& options = "") {
    std::vector<float> samples;
    for (const float value : colour) samples.insert(samples.end(), std::size_t{16} * 16, value);
    folder.write("floats", {reinterpret_cast<const char*>(samples.data()), samples.size() * sizeof(float)});
    make(name, fmt::format("-f rawvideo -s 16x16 -pix_fmt {} -i floats {}", colour.size() == 4 ? "gbrapf32" : "gbrpf32",
                           options));
  }

  static auto is_srgb_of(double light) {
    const double code = 65535 * (light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055);
    return ::testing::AllOf(::testing::Ge(code - 1), ::testing::Le(code + 1));
  }
};

TEST_F(LinearLight, GetsTheCurveOfSrgb) {
  for (const auto& [name, options] :
       {std::pair("in.exr", "-format float"), std::pair("in.exr", "-format half"), std::pair("in.pfm", "")}) {
    make_flat(name, {0.1875F, 0x1p-9F, 1}, options);
    const Frame frame = read_input().at(0);
    EXPECT_THAT(first_pixel(frame), ElementsAre(65535, is_srgb_of(0.1875), is_srgb_of(0x1p-9))) << name << options;
    EXPECT_EQ(frame.colour.transfer, 13);
    EXPECT_EQ(warnings, "");
  }
}

TEST_F(LinearLight, ExrIsFreedOfItsAlpha) {
  make_flat("in.exr", {0.125F, 0, 0.25F, 0.25F});
  EXPECT_THAT(first_pixel(read_input().at(0)), ElementsAre(65535, is_srgb_of(0.5), 0, 16384));
}

TEST_F(LinearLight, ClippingIsNamed) {
  make_flat("in.exr", {-1, NAN, 8});
  EXPECT_THAT(first_pixel(read_input().at(0)), ElementsAre(65535, 0, 0));
  EXPECT_THAT(warnings, HasSubstr("brighter than white"));
}

}  // namespace
}  // namespace whet::test
