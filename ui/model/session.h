// The input being played, as the interface thread sees it: opening and closing it, and the player's news.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "pipeline/playback/player.h"
#include "ui/model/cameras.h"

namespace whet::ui {

struct PlaybackCounts {
  std::int64_t shown = 0;  // painted
  std::int64_t dropped = 0;
  std::int64_t measured = 0;
};

class Session {
 public:
  Session(Events& events, Preferences& preferences, Cameras& cameras);

  // `input` is as on the command line. Options other than a camera's mode carry over to later inputs.
  // Whatever would end a recording asks first.
  void open(const std::string& input, const CameraRequest& mode = {});
  // Keeps the position.
  void reopen();
  // While `input_changed` is told: it is the same clip again, so what belongs to it is to stay.
  bool resuming() const { return resuming_; }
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
  void set_source_options(const SourceOptions& options);
  // For this input, which is opened again; or for the next, if none is open.
  void set_deinterlace(Deinterlace mode);
  // For later inputs: a stream that ends then stays ended.
  void never_reconnect() { reconnects_streams_ = false; }

  const PlaybackCounts& counts() const { return counts_; }
  void count_painted_frame() { ++counts_.shown; }

  Signal<> input_changed;
  Signal<> preview_changed;
  Signal<> resized;                  // before the first preview of another size is told of
  Signal<std::string> chain_failed;  // with no cause, it runs again
  Signal<PreviewMeasurement> measured;
  Signal<StageIllustration> illustrated;
  Signal<Recording> recorded;
  Signal<std::string> audio_failed;

 private:
  void leave_input(const std::function<void()>& leave);
  void begin_input(const std::string& input, const CameraRequest& mode);
  void forget_input();
  void take_news();
  void accept_status(PlayerStatus status);
  void report_input();

  Events& events_;
  Preferences& preferences_;
  Cameras& cameras_;

  std::string input_;
  SourceOptions source_options_;
  Deinterlace usual_deinterlace_ = Deinterlace::kAuto;
  bool reconnects_streams_ = true;
  bool resuming_ = false;
  std::shared_ptr<int> awaited_ = std::make_shared<int>();  // the tasks that wait for this input's picture

  PlayerStatus status_;
  std::optional<Preview> preview_;
  PlaybackCounts counts_;

  Player player_;
};

}  // namespace whet::ui
