#include "devices/camera/exposure_advice.h"

#include <gtest/gtest.h>
#include <linux/videodev2.h>

namespace whet::test {
namespace {

using enum ExposureAdvice::Kind;

// As a USB webcam lists them.
class Webcam : public ::testing::Test {
 protected:
  std::optional<ExposureAdvice> advice(const CameraSymptoms& symptoms) const {
    return advise_on_exposure(std::array{backlight, mode, trade}, symptoms);
  }

  CameraControl backlight{.id = V4L2_CID_BACKLIGHT_COMPENSATION, .maximum = 2};
  CameraControl mode{.id = V4L2_CID_EXPOSURE_AUTO,
                     .value = V4L2_EXPOSURE_APERTURE_PRIORITY,
                     .choices = {{V4L2_EXPOSURE_MANUAL}, {V4L2_EXPOSURE_APERTURE_PRIORITY}}};
  CameraControl trade{.id = V4L2_CID_EXPOSURE_AUTO_PRIORITY, .maximum = 1};
};

TEST_F(Webcam, GetsNoAdviceWithoutASymptomOrWithoutTheControl) {
  EXPECT_EQ(advice({}), std::nullopt);
  EXPECT_EQ(advise_on_exposure({}, {.dim = true, .backlit = true, .slow = true}), std::nullopt);
  backlight.active = false;
  EXPECT_EQ(advice({.backlit = true}), std::nullopt);
}

TEST_F(Webcam, IsAskedToCompensateForBacklightUntilItDoes) {
  EXPECT_EQ(advice({.backlit = true}), (ExposureAdvice{kCompensateBacklight, backlight.id, 2}));
  backlight.value = 2;
  EXPECT_EQ(advice({.backlit = true}), std::nullopt);
}

TEST_F(Webcam, IsBlamedForALowRateOnlyWhileItMayTradeIt) {
  EXPECT_EQ(advice({.slow = true}), std::nullopt);
  EXPECT_EQ(advice({.dim = true}), (ExposureAdvice{kTradeRate, trade.id, 1}));
  trade.value = 1;
  EXPECT_EQ(advice({.dim = true}), std::nullopt);
  EXPECT_EQ(advice({.slow = true}), (ExposureAdvice{kKeepRate, trade.id, 0}));
}

TEST_F(Webcam, ExposedByHandIsOfferedItsAutomaticModeAndNothingElse) {
  mode.value = V4L2_EXPOSURE_MANUAL;
  trade.value = 1;
  EXPECT_EQ(advice({.backlit = true, .slow = true}), std::nullopt);
  EXPECT_EQ(advice({.dim = true}), (ExposureAdvice{kExposeAutomatically, mode.id, V4L2_EXPOSURE_APERTURE_PRIORITY}));
}

}  // namespace
}  // namespace whet::test
