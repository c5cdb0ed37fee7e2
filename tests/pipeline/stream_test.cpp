#include <csignal>

#include "media/ffmpeg/show_log.h"
#include "pipeline/exporting.h"
#include "pipeline/rtsp_camera.h"
#include "pipeline/server.h"

namespace whet::test {
namespace {

using namespace std::chrono_literals;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr std::size_t kBroadcastPacket = 188;

// As a file of unstated length, the same for every caller.
Server::Answer sending(std::string body) {
  return [body = std::move(body)](const Caller& caller) { caller.send_without_length(body); };
}

// One body for each caller, and then a refusal.
Server::Answer sending_in_turn(std::vector<std::string> bodies) {
  return [bodies = std::move(bodies)](const Caller& caller) {
    if (caller.number < std::ssize(bodies)) {
      caller.send_without_length(bodies[caller.number]);
    } else {
      caller.send_status(503);
    }
  };
}

Server::Answer stalling_after(std::string body) {
  return [body = std::move(body)](const Caller& caller) {
    if (caller.number == 0) caller.send_without_length(body);
    caller.fall_silent();
  };
}

std::string in_chunks(std::string_view body, bool ends) {
  return fmt::format("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n{:x}\r\n{}\r\n{}", body.size(), body,
                     ends ? "0\r\n\r\n" : "");
}

class Streaming : public Exporting {
 protected:
  std::string broadcast() {
    make("in.ts", "-f lavfi -i testsrc2=s=64x48:r=25:d=8 -f lavfi -i sine=d=8 -c:v libx264 -g 25 -c:a aac");
    return folder.read("in.ts");
  }

  // Each holds a second, and begins with a key frame.
  std::vector<std::string> segments() {
    ffmpeg(folder,
           "-f lavfi -i testsrc2=s=64x48:r=25:d=4 -c:v libx264 -g 25 -hls_time 1 -hls_playlist_type vod list.m3u8");
    return {folder.read("list0.ts"), folder.read("list1.ts"), folder.read("list2.ts"), folder.read("list3.ts")};
  }

  std::string clip(const std::string& name, const std::string& options = "") {
    make(name, kScene + kTone + "-c:v libx264 -c:a aac " + options);
    return folder.read(name);
  }

  int frames_in(std::string_view name) { return std::stoi(probe(name, "stream=nb_read_frames -count_frames")); }
};

TEST_F(Streaming, IsRecordedWithItsSound) {
  const Server server(sending(broadcast()));
  job.input = server.url();
  EXPECT_EQ(export_to("out.mp4"), 200);
  EXPECT_EQ(frames_in("out.mp4"), 200);
  EXPECT_EQ(probe("out.mp4", "stream=codec_name", "a"), "aac");
}

TEST_F(Streaming, PaddingAloneTimesOut) {
  const Server server([body = broadcast()](const Caller& caller) {
    if (caller.number > 0) return;
    caller.send_without_length(body);
    while (!caller.stop.stop_requested()) {
      caller.send("\x47\x1f\xff\x10" + std::string(kBroadcastPacket - 4, '\xff'));
      std::this_thread::sleep_for(10ms);
    }
  });
  job.input = server.url();
  job.source.timeout = 500ms;
  EXPECT_THAT([&] { export_to("out.mkv"); }, fails_with("without a picture"));
}

TEST_F(Streaming, ALiveOneCannotBeFittedToASize) {
  const Server server(sending(broadcast()));
  job.input = server.url();
  job.delivery.most_bytes = 1'000'000;
  EXPECT_THAT([&] { export_to("out.mp4"); }, fails_with<UsageError>("is live"));
  EXPECT_THAT(folder.names(), ::testing::ElementsAre("in.ts"));
}

TEST_F(Streaming, AStallTimesOutAndKeepsTheRecording) {
  const Server server(stalling_after(broadcast()));
  job.input = server.url("live.ts", "user:secret@");
  job.source.timeout = 2s;
  EXPECT_THAT([&] { export_to("out.mkv"); }, fails_with(server.url(), "timed out"));
  EXPECT_GE(frames_in("out.mkv"), 150);
}

TEST_F(Streaming, ASlowStartIsNoStall) {
  // FFmpeg watches it until the sound begins, which takes longer than the time-out.
  make("in.ts", "-f lavfi -i testsrc2=s=64x48:r=25:d=6 -itsoffset 4" + kTone + "-c:v mpeg2video -g 1 -c:a aac");
  const Server server([reply = in_chunks(folder.read("in.ts"), true)](const Caller& caller) {
    const std::size_t piece = reply.size() / 10 + 100;
    for (std::size_t at = 0; at < reply.size(); at += piece) {
      caller.send(reply.substr(at, piece));
      std::this_thread::sleep_for(400ms);
    }
  });
  job.input = server.url();
  job.source.timeout = 1500ms;
  EXPECT_EQ(export_to("out.mkv"), 150);
}

TEST_F(Streaming, UnevenTimesDoNotHoldItsStartBack) {
  // FFmpeg takes its clock's rate, 1000, for the frames'.
  make("in.flv",
       "-f lavfi -i testsrc2=s=64x48:d=5.6 -vf 'settb=1/1000,setpts=N*40+mod(N*N*7\\,31)' -fps_mode vfr "
       "-enc_time_base 1/1000 -flvflags no_metadata -c:v flv");
  const Server server(stalling_after(folder.read("in.flv")));
  EXPECT_TRUE(open_source(server.url("live.flv"), {.timeout = 2s})->read());
}

TEST_F(Streaming, ASilentServerTimesOut) {
  const Server server(stalling_after(""));
  EXPECT_THAT([&] { open_source(server.url(), {.timeout = 200ms}); }, fails_with("timed out"));
}

TEST_F(Streaming, ARecordingPlaysAtAnyMomentAndStopsNormally) {
  const std::string body = broadcast();
  for (const std::string name : {"out.mp4", "out.mkv"}) {
    const Server server(stalling_after(body));
    const std::stop_source stop;
    job.input = server.url();
    job.source.stop = stop.get_token();
    job.progress = [&](const Progress& progress) {
      if (progress.frames != 125) return;
      folder.write("crashed-" + name, folder.read(name));
      stop.request_stop();
    };
    const std::int64_t written = export_to(name);
    EXPECT_EQ(frames_in(name), written);
    EXPECT_GE(frames_in("crashed-" + name), 125 - 2 * 25) << name;
  }
}

TEST_F(Streaming, ALocalPlaylistNeverOpensTheNetwork) {
  const Server server(sending(""));
  job.input =
      folder.write("list.m3u8", "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" + server.url() + "\n#EXT-X-ENDLIST\n");
  EXPECT_THAT([&] { export_to("out.mp4"); }, fails_with("never opens the network"));
  EXPECT_EQ(server.calls(), 0);
}

TEST_F(Streaming, ADownloadGoesOnWhereItBroke) {
  job.encoding.codec = Codec::kFfv1;
  for (const auto& [name, options] :
       {std::pair("front.mp4", "-movflags +faststart"), {"back.mp4", ""}, {"in.mkv", ""}}) {
    const std::string file = clip(name, options);
    for (const bool takes_ranges : {true, false}) {
      SCOPED_TRACE(fmt::format("{}, with ranges: {}", name, takes_ranges));
      const Server server([&](const Caller& caller) {
        if (caller.number == 1) return caller.send_status(503);
        caller.send_file(file, takes_ranges, caller.number < 3 ? file.size() / 3 : SIZE_MAX);
      });
      job.input = server.url(name);
      EXPECT_EQ(export_to("out.mkv"), 25);
      EXPECT_TRUE(pixels("out.mkv") == pixels(name));
      EXPECT_EQ(warnings, "");
    }
  }
}

TEST_F(Streaming, ADownloadThatCannotGoOnLeavesNoFile) {
  const std::string file = clip("in.mp4", "-movflags +faststart");
  job.source.timeout = 500ms;
  for (const bool changes : {false, true}) {
    const Server server([&](const Caller& caller) {
      if (caller.number == 0) return caller.send_file(file, true, file.size() * 3 / 4);
      changes ? caller.send_file(file + "more") : caller.send_status(503);
    });
    job.input = server.url("in.mp4");
    EXPECT_THAT([&] { export_to("out.mp4"); }, fails_with(changes ? "changed on the server" : "check the sender"));
    EXPECT_FALSE(std::filesystem::exists(folder / "out.mp4"));
  }
}

TEST_F(Streaming, APlaylistsPartIsFetchedAgain) {
  segments();
  std::atomic<int> tries = 0;
  const Server server([&](const Caller& caller) {
    const int attempt = caller.file_name() == "list2.ts" ? ++tries : 0;
    if (attempt == 1) return caller.send_status(503);
    caller.send_file(folder.read(caller.file_name()), true, attempt == 2 ? 1000 : SIZE_MAX);
  });
  job.input = server.url("list.m3u8");
  EXPECT_EQ(export_to("out.mp4"), 100);
  EXPECT_EQ(warnings, "");
}

TEST_F(Streaming, ReconnectsWithItsTimesUnbrokenAndEndsWithAWarningWhenItHangsUpForGood) {
  const auto parts = segments();
  const Server server(sending_in_turn({parts[2] + parts[3], "", parts[0]}));
  job.input = server.url();
  job.source.timeout = 2s;
  EXPECT_EQ(export_to("out.mkv"), 75);
  EXPECT_THAT(warnings, HasSubstr(server.url() + ": the sender hung up"));
  EXPECT_THAT(warnings, HasSubstr("lost and made again"));
  const std::vector<Frame> frames = read_all(folder / "out.mkv");
  ASSERT_EQ(frames.size(), 75);
  for (int i = 0; i < 75; ++i) EXPECT_NEAR(frames[i].seconds(), i / 25.0, 1e-6);
}

TEST_F(Streaming, ACameraIsCalledAgainUntilItSaysGoodbye) {
  const std::string recipe = "-f lavfi -i testsrc2=s=64x48:r=25:d=2 -c:v libx264 -bf 0 -threads 1 -f h264";
  const std::array videos{ffmpeg(folder, recipe + " -"), ffmpeg(folder, recipe + " -vf negate -")};
  const Server server(
      [&](const Caller& caller) { play_as_camera(caller, videos.at(caller.number), caller.number == 1); });
  job.input = fmt::format("rtsp://127.0.0.1:{}/main", server.port());
  EXPECT_EQ(export_to("out.mkv"), 100);
  EXPECT_THAT(warnings, HasSubstr("lost and made again"));
  const std::vector<Frame> frames = read_all(job.output);
  for (int i = 0; i < std::ssize(frames); ++i) ASSERT_NEAR(frames[i].seconds(), i / 25.0, 1e-6) << i;
}

TEST_F(Streaming, WhatIsSentAgainAfterReconnectingIsKeptOnce) {
  const auto parts = segments();
  const Server server([&](const Caller& caller) {
    caller.send(caller.number == 0 ? in_chunks(parts[0] + parts[1], false)
                                   : in_chunks(parts[1] + parts[2] + parts[3], true));
  });
  job.input = server.url();
  job.encoding.codec = Codec::kFfv1;
  EXPECT_EQ(export_to("out.mkv"), 100);
  EXPECT_TRUE(pixels("out.mkv") == pixels("list.m3u8"));
}

TEST_F(Streaming, AServerThatOnlyRepeatsItsLastSecondsIsDead) {
  const auto parts = segments();
  const Server server(
      [&](const Caller& caller) { caller.send_without_length((caller.number == 0 ? parts[0] : "") + parts[1]); });
  job.input = server.url();
  job.source.timeout = 700ms;
  EXPECT_EQ(export_to("out.mkv"), 50);
  EXPECT_THAT(warnings, HasSubstr("hung up"));
  EXPECT_EQ(frames_in("out.mkv"), 50);
}

TEST_F(Streaming, ALivePlaylistThatStopsGrowingIsDead) {
  segments();
  const std::string list = "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\nlist0.ts\n#EXTINF:1,\nlist1.ts\n";
  const Server server([&](const Caller& caller) {
    caller.send_file(caller.file_name() == "live.m3u8" ? list : folder.read(caller.file_name()));
  });
  job.input = server.url("live.m3u8");
  job.source.timeout = 700ms;
  EXPECT_THAT([&] { export_to("out.mkv"); }, fails_with("timed out"));
}

TEST_F(Streaming, AnOverrunLosesPacketsButNotTheStream) {
  const std::string body = broadcast();
  LoopbackSocket receiver(SOCK_DGRAM);
  const LoopbackSocket sender(SOCK_DGRAM);
  receiver.descriptor = Descriptor();
  const std::jthread sending([&](const std::stop_token& stop) {
    constexpr std::size_t kDatagram = 7 * kBroadcastPacket;
    for (std::size_t at = 0; !stop.stop_requested(); at = at + kDatagram < body.size() ? at + kDatagram : 0) {
      sendto(sender.descriptor.get(), &body[at], std::min(kDatagram, body.size() - at), 0, receiver.generic(),
             sizeof receiver.address);
      std::this_thread::sleep_for(1ms);
    }
  });
  const auto source =
      open_source(fmt::format("udp://127.0.0.1:{}?fifo_size=100&localaddr=127.0.0.1", receiver.port()), job.source);
  for (int frames = 0; warnings.find("faster than it is processed") == std::string::npos; ++frames) {
    ASSERT_LT(frames, 1000);
    ASSERT_TRUE(source->read());
    std::this_thread::sleep_for(10ms);
  }
  for (int frames = 0; frames < 100; ++frames) ASSERT_TRUE(source->read());
}

TEST_F(Streaming, SecretsStayOutOfErrorsAndOfTheLog) {
  const Server server([](const Caller& caller) {
    if (caller.number > 0) return caller.send_status(404);
    caller.send_file("#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\npart.ts?token=sesame2\n#EXT-X-ENDLIST\n");
  });
  job.input = server.url("list.m3u8?password=sesame1", "user:sesame0@");
  show_ffmpeg_log(true);
  ::testing::internal::CaptureStderr();
  EXPECT_THAT([&] { export_to("out.mp4"); }, ::testing::ThrowsMessage<Error>(Not(HasSubstr("sesame"))));
  const std::string log = ::testing::internal::GetCapturedStderr();
  show_ffmpeg_log(false);
  EXPECT_THAT(log, HasSubstr("part.ts"));
  EXPECT_THAT(log + warnings, Not(HasSubstr("sesame")));
}

// Serves the folder over TLS, with a certificate that nobody has signed.
class UntrustedServer {
 public:
  explicit UntrustedServer(const TemporaryFolder& folder) : port_(LoopbackSocket(SOCK_STREAM).port()) {
    const std::string script = fmt::format(
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=127.0.0.1 -keyout key -out "
        "cert; "
        ": >log; timeout 120 openssl s_server -WWW -accept 127.0.0.1:{} -key key -cert cert >log 2>&1 </dev/null & "
        "echo $!; "
        "while kill -0 $! && ! grep -q ACCEPT log; do sleep 0.02; done",
        port_);
    folder.write("serve.sh", script);
    process_ = std::stoi(run_in(folder, "sh serve.sh").out);
  }
  UntrustedServer(const UntrustedServer&) = delete;
  UntrustedServer& operator=(const UntrustedServer&) = delete;
  ~UntrustedServer() { kill(process_, SIGTERM); }

  std::string url(std::string_view name) const { return fmt::format("https://127.0.0.1:{}/{}", port_, name); }

 private:
  int port_;
  pid_t process_ = 0;
};

TEST_F(Streaming, AnUntrustedCertificateGetsOneWarningOrARefusal) {
  segments();
  clip("in.mp4", "-movflags +faststart");
  const UntrustedServer secure(folder);
  const Server plain([&](const Caller& caller) {
    if (caller.file_name() == "moved") {
      return caller.send(fmt::format("HTTP/1.0 302 Found\r\nLocation: {}\r\n\r\n", secure.url("in.mp4")));
    }
    caller.send_file(
        fmt::format("#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{}\n#EXT-X-ENDLIST\n", secure.url("list0.ts")));
  });
  for (const std::string& url : {secure.url("in.mp4"), plain.url("moved"), plain.url("mixed.m3u8")}) {
    SCOPED_TRACE(url);
    job.input = url;
    job.source.verify_tls = false;
    EXPECT_EQ(export_to("out.mp4"), 25);
    EXPECT_THAT(warnings, HasSubstr("certificate is not trusted"));
    EXPECT_EQ(std::ranges::count(warnings, '\n'), 1);
    job.source.verify_tls = true;
    EXPECT_THAT([&] { export_to("out.mp4"); }, fails_with("certificate is not trusted"));
  }
}

}  // namespace
}  // namespace whet::test
