#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>

#include <atomic>
#include <thread>

#include "core/descriptor.h"
#include "pipeline/exporting.h"

namespace whet::test {
namespace {

using namespace std::chrono_literals;

// Serves one body of unstated length on loopback, and then hangs up or falls silent.
class Server {
 public:
  // `pause` comes after each tenth of the body.
  Server(std::string body, bool stalls, std::chrono::milliseconds pause = {})
      : pause_(pause), listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    if (bind(listener_.get(), generic, size) != 0 || listen(listener_.get(), 1) != 0 ||
        getsockname(listener_.get(), generic, &size) != 0) {
      throw Error("cannot listen on loopback");
    }
    port_ = ntohs(address.sin_port);
    thread_ = std::jthread(
        [this, body = std::move(body), stalls](const std::stop_token& stop) { serve(body, stalls, stop); });
  }

  std::string url(std::string_view user = "") const {
    return fmt::format("http://{}127.0.0.1:{}/live.ts", user, port_);
  }
  bool was_called() const { return called_; }

 private:
  void serve(const std::string& body, bool stalls, const std::stop_token& stop) {
    pollfd waiting{.fd = listener_.get(), .events = POLLIN};
    while (poll(&waiting, 1, 20) <= 0) {
      if (stop.stop_requested()) return;
    }
    called_ = true;
    const Descriptor client(accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC));
    std::array<char, 4096> request{};
    recv(client.get(), request.data(), request.size(), 0);
    const std::string reply = "HTTP/1.0 200 OK\r\nContent-Type: video/mp2t\r\n\r\n" + body;
    const std::size_t piece = body.size() / 10 + 100;
    for (std::size_t at = 0; at < reply.size(); at += piece) {
      send(client.get(), reply.data() + at, std::min(piece, reply.size() - at), MSG_NOSIGNAL);
      std::this_thread::sleep_for(pause_);
    }
    while (stalls && !stop.stop_requested()) std::this_thread::sleep_for(10ms);
  }

  std::chrono::milliseconds pause_;
  Descriptor listener_;
  int port_ = 0;
  std::atomic<bool> called_ = false;
  std::jthread thread_;
};

class Streaming : public Exporting {
 protected:
  std::string broadcast() {
    make("in.ts", "-f lavfi -i testsrc2=s=64x48:r=25:d=8 -f lavfi -i sine=d=8 -c:v libx264 -g 25 -c:a aac");
    return folder.read("in.ts");
  }

  int frames_in(std::string_view name) { return std::stoi(probe(name, "stream=nb_read_frames -count_frames")); }
};

TEST_F(Streaming, IsRecordedWithItsSound) {
  const Server server(broadcast(), false);
  job.input = server.url();
  EXPECT_EQ(export_to("out.mp4"), 200);
  EXPECT_EQ(frames_in("out.mp4"), 200);
  EXPECT_EQ(probe("out.mp4", "stream=codec_name", "a"), "aac");
}

TEST_F(Streaming, AStallTimesOutAndKeepsTheRecording) {
  const Server server(broadcast(), true);
  job.input = server.url("user:secret@");
  job.source.timeout = 2s;
  EXPECT_THAT([&] { export_to("out.mkv"); }, fails_with(server.url(), "timed out"));
  EXPECT_GE(frames_in("out.mkv"), 150);
}

TEST_F(Streaming, ASlowStartIsNoStall) {
  // FFmpeg watches it until the sound begins, which takes longer than the time-out.
  make("in.ts", "-f lavfi -i testsrc2=s=64x48:r=25:d=6 -itsoffset 4" + kTone + "-c:v mpeg2video -g 1 -c:a aac");
  const Server server(folder.read("in.ts"), false, 400ms);
  job.input = server.url();
  job.source.timeout = 1500ms;
  EXPECT_EQ(export_to("out.mkv"), 150);
}

TEST_F(Streaming, ASilentServerTimesOut) {
  const Server server("", true);
  EXPECT_THAT([&] { open_source(server.url(), {.timeout = 200ms}); }, fails_with("timed out"));
}

TEST_F(Streaming, ARecordingPlaysAtAnyMomentAndStopsNormally) {
  const std::string body = broadcast();
  for (const std::string name : {"out.mp4", "out.mkv"}) {
    const Server server(body, true);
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
  const Server server("", false);
  job.input =
      folder.write("list.m3u8", "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" + server.url() + "\n#EXT-X-ENDLIST\n");
  EXPECT_THAT([&] { export_to("out.mp4"); }, fails_with("never opens the network"));
  EXPECT_FALSE(server.was_called());
}

}  // namespace
}  // namespace whet::test
