// An HTTP server on loopback, whose answers and failures a test writes itself.
#pragma once

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <atomic>
#include <functional>
#include <list>
#include <thread>

#include "core/descriptor.h"
#include "core/error.h"

namespace whet::test {

// A socket with a free port.
struct LoopbackSocket {
  explicit LoopbackSocket(int type) : descriptor(socket(AF_INET, type | SOCK_CLOEXEC, 0)) {
    socklen_t size = sizeof address;
    if (bind(descriptor.get(), generic(), size) != 0 || getsockname(descriptor.get(), generic(), &size) != 0) {
      throw Error("cannot listen on loopback");
    }
  }

  sockaddr* generic() { return reinterpret_cast<sockaddr*>(&address); }
  int port() const { return ntohs(address.sin_port); }

  Descriptor descriptor;
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
};

// One connection, which is closed when its answer returns.
struct Caller {
  // Empty once it has hung up.
  std::string receive() const {
    std::array<char, 4096> text{};
    recv(socket.get(), text.data(), text.size() - 1, 0);
    return text.data();
  }
  void send(std::string_view bytes) const { ::send(socket.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL); }
  void send_without_length(std::string_view body) const { send(fmt::format("HTTP/1.0 200 OK\r\n\r\n{}", body)); }
  void send_status(int status) const { send(fmt::format("HTTP/1.0 {} No\r\n\r\n", status)); }

  // States the whole length, and sends at most `most` bytes.
  void send_file(std::string_view file, bool takes_ranges = true, std::size_t most = SIZE_MAX) const {
    constexpr std::string_view kRange = "Range: bytes=";
    const std::size_t range = takes_ranges ? request.find(kRange) : std::string::npos;
    const std::size_t start = range != std::string::npos ? std::stoul(request.substr(range + kRange.size())) : 0;
    const std::string status =
        takes_ranges ? fmt::format("206 OK\r\nContent-Range: bytes {}-{}/{}", start, file.size() - 1, file.size())
                     : "200 OK";
    send(fmt::format("HTTP/1.0 {}\r\nContent-Length: {}\r\n\r\n{}", status, file.size() - start,
                     file.substr(start, most)));
  }

  void fall_silent() const {
    while (!stop.stop_requested()) std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }

  // Without its slash and its query.
  std::string file_name() const {
    const std::size_t start = request.find('/') + 1;
    return request.substr(start, request.find_first_of("? ", start) - start);
  }

  Descriptor socket;
  int number = 0;  // from 0
  std::string request;
  std::stop_token stop;
};

class Server {
 public:
  using Answer = std::function<void(const Caller&)>;

  explicit Server(Answer answer) : answer_(std::move(answer)) {
    listen(listener_.descriptor.get(), SOMAXCONN);
    thread_ = std::jthread([this](const std::stop_token& stop) { serve(stop); });
  }

  std::string url(std::string_view name = "live.ts", std::string_view user = "") const {
    return fmt::format("http://{}127.0.0.1:{}/{}", user, listener_.port(), name);
  }
  int port() const { return listener_.port(); }
  int calls() const { return calls_; }

 private:
  void serve(const std::stop_token& stop) {
    std::list<std::jthread> answering;
    pollfd waiting{.fd = listener_.descriptor.get(), .events = POLLIN};
    while (!stop.stop_requested()) {
      if (poll(&waiting, 1, 20) <= 0) continue;
      Caller next{Descriptor(accept4(waiting.fd, nullptr, nullptr, SOCK_CLOEXEC)), calls_++, {}, stop};
      answering.emplace_back(
          [this](Caller caller) {
            caller.request = caller.receive();
            answer_(caller);
            caller.socket = Descriptor();
          },
          std::move(next));
    }
  }

  Answer answer_;
  LoopbackSocket listener_{SOCK_STREAM};
  std::atomic<int> calls_ = 0;
  std::jthread thread_;
};

}  // namespace whet::test
