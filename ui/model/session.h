// The input being played, as the interface thread sees it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "pipeline/playback/player.h"
#include "ui/model/cameras.h"
#include "ui/model/chain_document.h"

namespace whet::ui {

struct PlaybackCounts {
  std::int64_t shown = 0;  // painted
  std::int64_t dropped = 0;
  std::int64_t measured = 0;
};

class Session {
 public:
  Session(Events& events, Preferences& preferences, Cameras& cameras, ChainDocument& document);

  // `input` is as on the command line. Options other than a camera's mode carry over to later inputs.
  // Whatever would end a recording asks first.
  void open(const std::string& input, const CameraRequest& mode = {});
  // Keeps the position and the marks.
  void reopen();
  void close();

  const std::string& input() const { return input_; }
  const PlayerStatus& status() const { return status_; }
  const SourceInfo& info() const { return status_.input.info; }
  const std::optional<Preview>& preview() const { return preview_; }
  bool has_timeline() const { return preview_ && info().has_timeline(); }
  double position() const { return preview_ ? preview_->original.seconds() : 0; }
  // Where the picture will be once a seek has landed.
  double wanted_position() const;
  // Runs `task` when the picture is the one that was last asked for, which is mostly at once. What acts on the frame on
  // screen goes through this, or it would act on the frame before a slow seek.
  void when_arrived(const Task& task);
  // For playing, pausing, seeking and stepping.
  Player& player() { return player_; }

  const SourceOptions& source_options() const { return source_options_; }
  void set_source_options(const SourceOptions& options) { source_options_ = options; }
  // For later inputs: a stream that ends then stays ended.
  void never_reconnect() { reconnects_streams_ = false; }
  Backend backend() const { return backend_; }
  void set_backend(Backend backend);

  bool compares_chains() const { return document_.pinned().has_value(); }
  const Presentation& presentation() const { return presentation_; }
  void present(const std::function<void(Presentation&)>& change);

  bool looping() const { return looping_; }
  void set_looping(bool looping);
  const Marks& marks() const { return marks_; }
  void set_marks(const Marks& marks);
  // The frame on screen becomes the first, or the last, between the marks.
  void mark_in();
  void mark_out();

  // Where the region is now, which changes while it is followed.
  const std::optional<Rect>& region() const { return region_; }
  bool following() const { return following_; }
  void set_region(const std::optional<Rect>& region, bool follow);

  const PlaybackCounts& counts() const { return counts_; }
  void count_painted_frame() { ++counts_.shown; }

  Signal<> input_changed;
  Signal<> preview_changed;
  Signal<PreviewMeasurement> measured;
  Signal<StageIllustration> illustrated;
  Signal<Recording> recorded;
  Signal<std::string> audio_failed;

 private:
  void leave_input(const std::function<void()>& leave);
  void begin_input(const std::string& input, const CameraRequest& mode);
  void forget_input();
  void send_processing();
  void take_news();
  void accept_status(PlayerStatus status);
  void report_input();

  Events& events_;
  Preferences& preferences_;
  Cameras& cameras_;
  ChainDocument& document_;

  std::string input_;
  SourceOptions source_options_;
  bool reconnects_streams_ = true;
  Backend backend_ = Backend::kAuto;
  Presentation presentation_;
  bool looping_ = false;
  Marks marks_;
  std::shared_ptr<int> awaited_ = std::make_shared<int>();  // the tasks that wait for this input's picture
  std::optional<Rect> region_;
  bool following_ = false;

  PlayerStatus status_;
  std::optional<Preview> preview_;
  PlaybackCounts counts_;

  QObject lifetime_;
  Player player_;
};

}  // namespace whet::ui
