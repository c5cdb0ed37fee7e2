#include "core/text.h"

#include "core/timecode.h"
#include "core/utf8.h"
#include "core/wrap.h"
#include "support/errors.h"

namespace whet::test {
namespace {

TEST(Text, BytesThatAreNotUtf8BecomeReplacementCharacters) {
  EXPECT_EQ(decode_utf8("aé€😀"), U"aé€😀");
  EXPECT_EQ(encode_utf8(U"aé€😀"), "aé€😀");
  // Latin-1, a character that is cut short, one that is too long, and a surrogate.
  EXPECT_EQ(decode_utf8("\xe9!\xe2\x82"), U"\ufffd!\ufffd\ufffd");
  EXPECT_EQ(decode_utf8("\xc0\xbc\xed\xa0\x80"), std::u32string(5, kReplacementCharacter));
}

TEST(Text, IsWrappedAtItsPausesAndCutShortOnlyAtTheLastLine) {
  using Lines = std::vector<std::string>;
  const auto fits = [](const std::string& line) { return decode_utf8(line).size() <= 10; };
  EXPECT_EQ(wrap_text("um=gain=2:radius=3,mfb", fits), (Lines{"um=gain=2:", "radius=3,", "mfb"}));
  EXPECT_EQ(wrap_text("très très flou", fits), (Lines{"très très", "flou"}));
  EXPECT_EQ(wrap_text(std::string(25, 'x'), fits, 2), (Lines{"xxxxxxxxxx", "xxxxxxxxx…"}));
  EXPECT_EQ(wrap_text("ab", [](const std::string& /*line*/) { return false; }), (Lines{"a", "b"}));
  EXPECT_EQ(wrap_text("", fits), Lines{""});
}

TEST(Text, ANumberIsTheWholeTextAndFinite) {
  EXPECT_EQ(parse_number("+1.5e1"), 15);
  for (const char* wrong : {"", "nan", "inf", "1,5", "1 ", "+-1", "1e999", "0x10"}) {
    EXPECT_FALSE(parse_number(wrong)) << wrong;
  }
}

TEST(Text, QuotesForTheShell) {
  EXPECT_EQ(shell_quoted("um=gain=2,sdg"), "um=gain=2,sdg");
  EXPECT_EQ(shell_quoted("it's $HOME"), R"('it'\''s $HOME')");
  EXPECT_EQ(shell_quoted(""), "''");
}

TEST(Text, AMessageStaysOnOneLine) {
  EXPECT_EQ(printable("a\nb"), "a\\x0ab");
  EXPECT_EQ(printable("aüü", 2), "aü...");
}

TEST(Timecode, ReadsSecondsAndClockTimes) {
  EXPECT_EQ(parse_time("12.5"), 12.5);
  EXPECT_EQ(parse_time("01:02.5"), 62.5);
  EXPECT_EQ(parse_time("01:01:02.5"), 3662.5);
  for (const char* wrong : {"", "-1", "1:60", "1.5:00", "1:2:3:4", "1,5", "1e3", "9999999999"}) {
    EXPECT_THAT([&] { parse_time(wrong); }, fails_with<UsageError>(wrong));
  }
}

TEST(Timecode, RoundingCarriesIntoTheMinutes) {
  EXPECT_EQ(format_time(59.96), "01:00.0");
  EXPECT_EQ(format_time(3662.25, 2), "1:01:02.25");
}

}  // namespace
}  // namespace whet::test
