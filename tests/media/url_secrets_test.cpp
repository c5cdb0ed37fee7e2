#include "media/input/url_secrets.h"

#include <gmock/gmock.h>

namespace whet::test {
namespace {

TEST(UrlSecrets, AreLeftOutWhereverTheyTravel) {
  constexpr std::array<std::array<std::string_view, 2>, 9> kCases{
      {{"rtsp://admin:sesame@camera.test:554/main", "rtsp://camera.test:554/main"},
       {"rtsp://admin:ses/a#me@camera.test/main", "rtsp://camera.test/main"},
       {"rtsp://camera.test/user=admin&password=sesame", "rtsp://camera.test/"},
       {"http://[::1]:80/live.ts?user=admin&password=sesame", "http://[::1]:80/live.ts"},
       {"rtmp://server.test/live/sesame", "rtmp://server.test/live/"},
       {"RTMPS://server.test/sesame", "RTMPS://server.test/"},
       {"srt://server.test:9000?passphrase=sesame&streamid=sesame", "srt://server.test:9000"},
       {"udp://@:1234", "udp://@:1234"},
       {"what? a=b@home.mp4", "what? a=b@home.mp4"}}};
  for (const auto& [url, shown] : kCases) EXPECT_EQ(without_secrets(url), shown);
}

TEST(UrlSecrets, AreFoundInsideASentence) {
  EXPECT_EQ(with_urls_made_safe("Opening 'http://a:sesame@server.test/a.ts?key=sesame' for reading\n"),
            "Opening 'http://server.test/a.ts' for reading\n");
  EXPECT_THAT(secrets_of("rtmp://user:first@server.test/live/second?token=third"),
              ::testing::IsSupersetOf({"first", "second", "third"}));
}

}  // namespace
}  // namespace whet::test
