#include "media/stills/write/still_writer.h"

#include <deque>

#include "core/parallel.h"
#include "core/text.h"
#include "media/stills/numbered_name.h"
#include "media/stills/still_origin.h"
#include "media/stills/write/still_maker.h"

namespace whet {
namespace {

[[noreturn]] void fail_for_want_of_frames(const WriterOptions& options) {
  throw Error("there were no frames to write to {}", options.output);
}

void fill(const PendingFile& file, std::string_view name, ByteSpan bytes) {
  if (const int failure = write_fully(file.descriptor(), as_text(bytes))) throw_write_error(name, failure);
}

class StillWriter final : public Sink {
 public:
  explicit StillWriter(WriterOptions options)
      : options_(std::move(options)),
        maker_(options_),
        file_(std::make_unique<PendingFile>(options_.output, options_.existing)) {}

  void write(const Frame& frame) override {
    if (std::exchange(written_, true)) return;
    const ByteVector bytes = maker_.make(frame, std::launch::deferred).get();
    fill(*file_, options_.output, bytes);
  }

  void finish(const SinkEnding& ending) override {
    if (!written_) fail_for_want_of_frames(options_);
    if (ending.stop.stop_requested()) throw Cancelled();
    options_.deliver({.file = std::move(file_)});
  }

 private:
  WriterOptions options_;
  StillMaker maker_;
  std::unique_ptr<PendingFile> file_;
  bool written_ = false;
};

// Each still takes its name as soon as it is complete, and in order. So after any failure, the first so many are there.
class SequenceWriter final : public Sink {
 public:
  explicit SequenceWriter(WriterOptions options)
      : options_(std::move(options)), maker_(options_), name_(NumberedName::parse(options_.output).value()) {
    const std::vector<std::int64_t> existing = name_.existing();
    earlier_.insert(existing.begin(), existing.end());
    // It is not known yet how many there will be, and old stills among new ones would pass for part of the clip.
    const PendingFile trial(name_.path(existing.empty() ? 1 : existing.front()), options_.existing);
  }

  void write(const Frame& frame) override {
    constexpr std::size_t kMostAtOnce = 16;
    ++count_;
    const std::int64_t number = ff::still_origin_of(frame).number.value_or(count_);
    const std::size_t at_once = std::min<std::size_t>(thread_count(), kMostAtOnce);
    encoding_.emplace_back(number, maker_.make(frame, at_once > 1 ? std::launch::async : std::launch::deferred));
    while (encoding_.size() >= at_once) save_oldest();
  }

  void finish(const SinkEnding& ending) override {
    if (count_ == 0) fail_for_want_of_frames(options_);
    while (!encoding_.empty()) {
      if (ending.stop.stop_requested()) throw Cancelled();
      save_oldest();
    }
    if (earlier_.empty()) return;
    options_.warn(fmt::format("earlier stills remain among the new ones: {} in all, from {} on", earlier_.size(),
                              printable(name_.path(*earlier_.begin()), 200)));
  }

 private:
  void save_oldest() {
    auto [number, bytes] = std::move(encoding_.front());
    encoding_.pop_front();
    const std::string path = name_.path(number);
    auto file = std::make_unique<PendingFile>(path, options_.existing);
    fill(*file, path, bytes.get());
    options_.deliver({.file = std::move(file)});
    earlier_.erase(number);
  }

  WriterOptions options_;
  StillMaker maker_;
  NumberedName name_;
  std::set<std::int64_t> earlier_;  // the numbers that were taken, and have not been written over
  std::int64_t count_ = 0;
  std::deque<std::pair<std::int64_t, std::future<ByteVector>>> encoding_;
};

}  // namespace

std::unique_ptr<Sink> open_still_writer(WriterOptions options) {
  if (options.numbered) return std::make_unique<SequenceWriter>(std::move(options));
  return std::make_unique<StillWriter>(std::move(options));
}

}  // namespace whet
