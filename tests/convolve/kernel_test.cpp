#include "convolve/reshuffle/kernel.h"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cmath>
#include <string>

#include "convolve/reshuffle/kernel_file.h"
#include "convolve/reshuffle/link_sets.h"
#include "convolve/reshuffle/quantise.h"
#include "support/errors.h"
#include "support/temporary_folder.h"

namespace whet::test {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::FieldsAre;
using ::testing::Pointwise;

TEST(KernelShapes, SumToOneOrZeroAtEveryExtreme) {
  for (std::size_t index = 0; index < kKernelShapeNames.size(); ++index) {
    const auto shape = static_cast<KernelShape>(index);
    const bool balanced = shape == KernelShape::kGabor || shape == KernelShape::kEdge;
    for (const int size : {3, 9, 63}) {
      for (const double sigma : {kLeastKernelSigma, 0.5, 3.0, 64.0}) {
        for (const double angle : {0, 33, 45, -90}) {
          SCOPED_TRACE(testing::Message() << kKernelShapeNames[index] << " " << size << " " << sigma << " " << angle);
          const Kernel kernel = shaped_kernel(shape, size, sigma, angle);
          EXPECT_NEAR(kernel.sum(), balanced ? 0 : 1, 1e-6);
          EXPECT_EQ(kernel.sums_to_zero(), balanced);
        }
      }
    }
  }
}

TEST(KernelShapes, FollowTheirFormulas) {
  const Kernel bell = shaped_kernel(KernelShape::kGaussian, 5, 2);
  EXPECT_NEAR(bell.at(0, 1) / bell.at(2, 2), std::exp(-5.0 / 8), 1e-9);
  EXPECT_THAT(shaped_kernel(KernelShape::kDisk, 3, 0.4).taps, ElementsAre(0, 0.2, 0, 0.2, 0.2, 0.2, 0, 0.2, 0));
  const Kernel sinc = shaped_kernel(KernelShape::kSinc, 7, 1);
  EXPECT_EQ(sinc.at(5, 3), 0);
  EXPECT_NEAR(sinc.at(6, 3) / sinc.at(3, 3), -0.212207, 1e-6);
  const Kernel gabor = shaped_kernel(KernelShape::kGabor, 7, 1);
  EXPECT_GT(gabor.at(3, 1), 0);
  EXPECT_LT(gabor.at(1, 3), 0);
  // At 90 degrees it responds to a picture that brightens upwards.
  const Kernel edge = shaped_kernel(KernelShape::kEdge, 3, 1, 90);
  EXPECT_NEAR(edge.at(0, 0) + edge.at(1, 0) + edge.at(2, 0), 1, 1e-12);
  EXPECT_EQ(edge.at(2, 1), 0);
}

TEST(KernelShapes, SpreadOverFramesWithFallingWeights) {
  const Kernel volume = spread_over_frames({3, 1, {6, 0, 12}}, 3);
  EXPECT_EQ(volume, (Kernel{3, 1, {3, 0, 6, 2, 0, 4, 1, 0, 2}, 3}));
}

TEST(LinkSets, SpanTheFrames) {
  const Kernel kernel{3, 1, {1, 2, 0, 0, 0, 0, 2, 0, 1}, 3};
  EXPECT_THAT(link_sets(kernel), ElementsAre(FieldsAre(1, ElementsAre(Link{0, 0, 0}, Link{0, 2, 2})),
                                             FieldsAre(2, ElementsAre(Link{0, 1, 0}, Link{0, 0, 2}))));
  EXPECT_THAT(layered_link_sets(kernel).back().links,
              ElementsAre(Link{0, 0, 0}, Link{0, 1, 0}, Link{0, 0, 2}, Link{0, 2, 2}));
  EXPECT_NEAR(redundancy_of(kernel).predicted_saving_percent(), 100 * (1 - 143.0 / 162), 1e-12);
}

TEST(LinkSets, GroupEqualTapsAndSkipZeros) {
  const Kernel kernel{3, 3, {0, -1, 0, 2, 5, 2, 0, 0, 0}};
  EXPECT_THAT(link_sets(kernel),
              ElementsAre(FieldsAre(-1, ElementsAre(Link{0, 1})), FieldsAre(2, ElementsAre(Link{1, 0}, Link{1, 2})),
                          FieldsAre(5, ElementsAre(Link{1, 1}))));
  EXPECT_THAT(layered_link_sets(kernel),
              ElementsAre(FieldsAre(-1, ElementsAre(Link{0, 1})), FieldsAre(3, ElementsAre(Link{1, 1})),
                          FieldsAre(2, ElementsAre(Link{1, 0}, Link{1, 1}, Link{1, 2}))));
  EXPECT_EQ(redundancy_of(kernel).percent(), 25);
  EXPECT_NEAR(redundancy_of(kernel).predicted_saving_percent(), 100 * (1 - 140.0 / 144), 1e-12);
}

TEST(Quantising, FindsTheBestClusters) {
  EXPECT_THAT(quantised({7, 1, {1, 2, 0, 10, 12, 3, 30}}, 3).taps, ElementsAre(2, 2, 0, 11, 11, 2, 30));
  EXPECT_THAT(quantised({3, 1, {0.1, 0.2, -0.3}}, 1).taps, ElementsAre(0, 0, 0));
}

double squared_error(const Kernel& a, const Kernel& b) {
  double total = 0;
  for (std::size_t i = 0; i < a.taps.size(); ++i) total += std::pow(a.taps[i] - b.taps[i], 2);
  return total;
}

RC_GTEST_PROP(Quantising, KeepsTheSumAndTheZeros, (const std::vector<std::int8_t>& values)) {
  const Kernel kernel{static_cast<int>(values.size()), 1, {values.begin(), values.end()}};
  const int levels = *rc::gen::inRange(1, 20);
  const Kernel result = quantised(kernel, levels);
  RC_ASSERT(redundancy_of(result).distinct <= levels);
  RC_ASSERT(std::abs(result.sum() - kernel.sum()) < 1e-9);
  for (std::size_t i = 0; i < values.size(); ++i) RC_ASSERT(values[i] != 0 || result.taps[i] == 0);
  RC_ASSERT(squared_error(quantised(kernel, levels + 1), kernel) <= squared_error(result, kernel) + 1e-9);
  RC_ASSERT(quantised(kernel, 0).taps == kernel.taps);
}

TEST(KernelFile, ReadsWhatPeopleTypeAndSpreadsheetsSave) {
  const TemporaryFolder folder;
  const Kernel expected{3, 3, {0, -0.25, 0, -1, 2.5, 0, 0, 0, 10}};
  for (const char* text : {
           "0 -0.25 0\n-1 2.5 0\n0 0 10",
           "\xEF\xBB\xBF# sharp; really, 1\r\n\r\n  0\t-.25  0 # top\r\n-1\t+2.5\t0\r\n0\t0\t1E+01\r\n\r\n",
           "0,-0.25,0\r-1,2.5,0\r0,0,10\r",
           "0, -1/4, 0,\n-1, 5/2, 0,\n0, 0, 10\n",
           "0;-0,25;0;;\n-1;2,5;0;;\n0;0;10;;\n;;;;\n",
           "0\t-0,25\t0\n-1\t2,5\t0\n0\t0\t10\n",
           "\"# a comment, quoted\",,\n0,\"-0,25\",0\n\"-1\",\"2,5\",0\n0,0,10\n",
           "sep=;\n;0;-0,25;0\n;-1;2,5;0\n;0;0;10\n",
           "\t0\t-0.25\t0\n\t-1\t2.5\t0\n\t0\t0\t10\n",
           "0 -0.25 0;\n-1 2.5 0;\n0 0 10\n",
           "0 \u22120.25\u00A00\n\u20131 2.5 0\n0 0 10\n",
       }) {
    const Kernel kernel = read_kernel_file(folder.write("kernel.csv", text));
    EXPECT_EQ(kernel.width, expected.width) << text;
    EXPECT_THAT(kernel.taps, Pointwise(DoubleNear(0), expected.taps)) << text;
  }
}

TEST(KernelFile, ReadsASliceForEachFrame) {
  const Kernel expected{3, 1, {1, -0.5, 3, 0, 0, 0, -4, 5, 6}, 3};
  for (const char* text : {
           "1 -0.5 3\n---\n0 0 0\n---\n-4 5 6",
           "1 -0.5 3\n\n  ------ # older\n\n0 0 0\n--- \n-4 5 6\n",
           "1,-0.5,3\n---,,\n0,0,0\n\"---\",,\n-4,5,6\n",
           ";1;-0,5;3\n;---;;\n;0;0;0\n---;;;\n;-4;5;6\n",
           "1\t-0.5\t3\n---\t---\t---\n0\t0\t0\n'---\n-4\t5\t6\n",
       }) {
    EXPECT_EQ(parse_kernel(text, "k.txt"), expected) << text;
  }
}

std::string repeated(std::string_view text, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text;
  return all;
}

TEST(KernelFile, NamesTheFileTheLineAndTheCause) {
  const auto refuses = [](const std::string& text, const char* place, const char* cause) {
    EXPECT_THAT([&] { parse_kernel(text, "k.txt"); }, fails_with(place, cause));
  };
  refuses("# nothing\n", "k.txt:", "no numbers");
  refuses("1 2 3\n\n1 2\n1 2 3", "k.txt, line 3:", "length is 2");
  refuses("# even\n1 2", "k.txt, line 2:", "2 columns");
  refuses("1\n2\n", "k.txt, line 2:", "2 rows");
  refuses("1 2 3\n1 two 3\n1 2 3", "k.txt, line 2:", "'two' is not a number");
  refuses("1\n\t1\n\t\t1", "k.txt, line 2:", "cell 1 is empty");
  refuses("1,#DIV/0!,3", "k.txt, line 1:", "'#DIV/0!' is not a number");
  refuses("1,,3", "k.txt, line 1:", "cell 2 is empty");
  refuses("1 2 3\n1,2,3\n1 2 3", "k.txt, line 2:", "separator");
  refuses("1 nan 1", "k.txt, line 1:", "'nan'");
  refuses("1 1/0 1", "k.txt, line 1:", "'1/0'");
  refuses("1 1e300 1", "k.txt, line 1:", "limit");
  refuses(repeated("1 ", kMaxKernelSide + 2), "k.txt, line 1:", "limit of 255");
  refuses(repeated("1\n", kMaxKernelSide + 2), "k.txt, line 256:", "limit of 255");
  refuses("---\n1", "k.txt, line 1:", "rows on both sides");
  refuses("1\n---\n---\n1", "k.txt, line 3:", "rows on both sides");
  refuses("1\n---\n", "k.txt, line 2:", "rows on both sides");
  refuses("1\n--\n1", "k.txt, line 2:", "'--' is not a number");
  refuses("1 2 3\n---\n1\n2\n3", "k.txt, line 3:", "slice is 1×3, but the first is 3×1");
  refuses("1" + repeated("\n---\n1", kMaxKernelFrames), "k.txt, line 19:", "limit of 9 slices");
  const std::string tallest = repeated("1\n", kMaxKernelSide);
  EXPECT_EQ(parse_kernel(tallest + repeated("---\n" + tallest, 8), "k.txt").frames, kMaxKernelFrames);
  refuses(tallest + repeated("---\n" + tallest, 9), "k.txt, line 2305:", "limit of 9 slices");
}

RC_GTEST_PROP(KernelFile, AnyTextGivesAnOddKernelOrAnError, ()) {
  const auto text = *rc::gen::container<std::string>(rc::gen::elementOf(std::string("0111 \t\n,;.-/e\"#")));
  try {
    const Kernel kernel = parse_kernel(text, "k.txt");
    RC_ASSERT(kernel.width * kernel.height * kernel.frames == std::ssize(kernel.taps));
    RC_ASSERT(kernel.width * kernel.height % 2 == 1);
  } catch (const Error& error) {
    RC_ASSERT(std::string_view(error.what()).starts_with("k.txt"));
  }
}

}  // namespace
}  // namespace whet::test
