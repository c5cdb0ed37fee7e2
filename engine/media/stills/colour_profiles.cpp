#include "media/stills/colour_profiles.h"

extern "C" {
#include <libavutil/csp.h>
}

#include <lcms2.h>

#include "core/parallel.h"
#include "core/shared_library.h"
#include "media/stills/owned.h"
#include "media/stills/still_headers.h"

namespace whet {
namespace {

struct Lcms : SharedLibrary {
  Lcms() : SharedLibrary(WHET_LCMS2_FILE, "work with an ICC profile") {}

  WHET_LOADED(cmsBuildGamma);
  WHET_LOADED(cmsBuildParametricToneCurve);
  WHET_LOADED(cmsCloseProfile);
  WHET_LOADED(cmsCreateRGBProfile);
  WHET_LOADED(cmsCreateTransform);
  WHET_LOADED(cmsCreate_sRGBProfile);
  WHET_LOADED(cmsDeleteTransform);
  WHET_LOADED(cmsDoTransform);
  WHET_LOADED(cmsFreeToneCurve);
  WHET_LOADED(cmsIsToneCurveLinear);
  WHET_LOADED(cmsMLUalloc);
  WHET_LOADED(cmsMLUfree);
  WHET_LOADED(cmsMLUsetASCII);
  WHET_LOADED(cmsOpenProfileFromMem);
  WHET_LOADED(cmsReadTag);
  WHET_LOADED(cmsSaveProfileToMem);
  WHET_LOADED(cmsSetHeaderProfileID);
  WHET_LOADED(cmsWriteTag);
};

const Lcms& lcms() {
  static const Lcms loaded;
  return loaded;
}

using Profile = Owned<void, cmsBool>;

// Null if it is damaged.
Profile open_profile(ByteSpan bytes) {
  return {lcms().cmsOpenProfileFromMem(bytes.data(), bytes.size()), lcms().cmsCloseProfile};
}

Owned<cmsToneCurve> srgb_curve() {
  constexpr int kIec61966Form = 4;
  constexpr std::array kParameters{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
  return owned(lcms().cmsBuildParametricToneCurve(nullptr, kIec61966Form, kParameters.data()), lcms().cmsFreeToneCurve);
}

ByteVector saved(const Profile& profile, const char* description) {
  const auto text = owned(lcms().cmsMLUalloc(nullptr, 1), lcms().cmsMLUfree);
  lcms().cmsMLUsetASCII(text.get(), "en", "US", description);
  lcms().cmsWriteTag(profile.get(), cmsSigProfileDescriptionTag, text.get());
  std::array<cmsUInt8Number, 16> no_checksum{};
  lcms().cmsSetHeaderProfileID(profile.get(), no_checksum.data());
  cmsUInt32Number size = 0;
  if (lcms().cmsSaveProfileToMem(profile.get(), nullptr, &size) == 0) return {};
  ByteVector bytes(size);
  if (lcms().cmsSaveProfileToMem(profile.get(), bytes.data(), &size) == 0) return {};
  // Little CMS stamps it with the time, and results must repeat.
  constexpr std::array<std::uint8_t, sizeof(cmsDateTimeNumber)> kStartOf2000{0x07, 0xD0, 0, 1, 0, 1};
  std::ranges::copy(kStartOf2000, bytes.begin() + offsetof(cmsICCHeader, date));
  return bytes;
}

// Null if the profile is missing, damaged or not for inks.
Owned<void> inks_to_srgb(ByteSpan bytes, int depth) {
  if (bytes.empty()) return {nullptr, nullptr};
  const Profile inks = open_profile(bytes);
  const Profile screen(lcms().cmsCreate_sRGBProfile(), lcms().cmsCloseProfile);
  if (!inks || !screen) return {nullptr, nullptr};
  return {lcms().cmsCreateTransform(inks.get(), depth > 8 ? TYPE_CMYK_16 : TYPE_CMYK_8, screen.get(),
                                    depth > 8 ? TYPE_RGB_16 : TYPE_RGB_8, INTENT_RELATIVE_COLORIMETRIC,
                                    cmsFLAGS_BLACKPOINTCOMPENSATION | cmsFLAGS_NOCACHE),
          lcms().cmsDeleteTransform};
}

}  // namespace

ByteVector profile_for(const Colour& colour) {
  const bool linear = colour.transfer == AVCOL_TRC_LINEAR;
  if (colour.is_hdr() || !(linear || is_wide(colour))) return {};
  const auto code = is_wide(colour) ? static_cast<AVColorPrimaries>(colour.primaries) : AVCOL_PRI_BT709;
  const AVColorPrimariesDesc& stated = *av_csp_primaries_desc_from_id(code);
  const auto point = [](const AVCIExy& xy) { return cmsCIExyY{av_q2d(xy.x), av_q2d(xy.y), 1}; };
  const cmsCIExyY white = point(stated.wp);
  const cmsCIExyYTRIPLE primaries{point(stated.prim.r), point(stated.prim.g), point(stated.prim.b)};
  const auto curve = linear ? owned(lcms().cmsBuildGamma(nullptr, 1), lcms().cmsFreeToneCurve) : srgb_curve();
  const std::array curves{curve.get(), curve.get(), curve.get()};
  const Profile profile(lcms().cmsCreateRGBProfile(&white, &primaries, curves.data()), lcms().cmsCloseProfile);
  if (!profile) throw std::bad_alloc();
  return saved(profile, linear ? "Linear RGB" : code == AVCOL_PRI_BT2020 ? "BT.2020" : "P3");
}

std::optional<ByteVector> with_srgb_curve(ByteSpan bytes) {
  const Profile profile = open_profile(bytes);
  if (!profile) return std::nullopt;
  std::vector<cmsTagSignature> curves;
  for (const cmsTagSignature tag : {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag, cmsSigGrayTRCTag}) {
    const auto* curve = static_cast<const cmsToneCurve*>(lcms().cmsReadTag(profile.get(), tag));
    if (curve == nullptr) continue;
    if (lcms().cmsIsToneCurveLinear(curve) == 0) return std::nullopt;
    curves.push_back(tag);
  }
  if (curves.empty()) return std::nullopt;
  for (const cmsTagSignature tag : curves) lcms().cmsWriteTag(profile.get(), tag, srgb_curve().get());
  return saved(profile, "The original's primaries, with sRGB's curve");
}

void render_inks(std::span<const Plane, 4> inks, ByteSpan profile, std::span<Plane, 3> rgb) {
  const PlaneFormat format = inks[0].format();
  const Owned<void> transform = inks_to_srgb(profile, format.depth);
  const unsigned white = format.max_value();
  with_sample_type(format.depth, [&]<typename Sample>(Sample) {
    parallel_rows(format.height, [&](int top, int bottom) {
      std::vector<std::array<Sample, 4>> in(format.width);
      std::vector<std::array<Sample, 3>> out(format.width);
      for (int y = top; y < bottom; ++y) {
        for (int x = 0; x < format.width; ++x) {
          for (int i = 0; i < 4; ++i) in[x][i] = inks[i].row<Sample>(y)[x];
          for (int i = 0; i < 3 && !transform; ++i)
            out[x][i] = ((white - in[x][i]) * (white - in[x][3]) + white / 2) / white;
        }
        if (transform) lcms().cmsDoTransform(transform.get(), in.data(), out.data(), format.width);
        for (int i = 0; i < 3; ++i) {
          for (int x = 0; x < format.width; ++x) rgb[i].row<Sample>(y)[x] = out[x][i];
        }
      }
    });
  });
}

}  // namespace whet
