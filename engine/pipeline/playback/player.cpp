#include "pipeline/playback/player.h"

#include <utility>

#include "pipeline/playback/playback.h"

namespace whet {

struct Player::State {
  FrameProcessor processor;
  bool looping = false;
  Loudness loudness;
  std::shared_ptr<VirtualCamera> virtual_camera;
  std::unique_ptr<Playback> playback;
};

Player::Player(std::function<void()> has_news)
    : outbox_(std::move(has_news)), thread_([this](const std::stop_token& stop) { run(stop); }) {}

PlayerNews Player::take_news() {
  PlayerNews news = outbox_.take();
  if (news.preview) wake();
  return news;
}

void Player::open(PlayerInput input) {
  post([this, input = std::move(input), number = outbox_.begin_input(InputState::Phase::kOpening)](State& state) {
    // A camera must be let go before it can be opened in another mode.
    state.playback.reset();
    state.playback = std::make_unique<Playback>(input, state.processor, outbox_, number, [this] { wake(); });
    state.playback->transport().set_looping(state.looping);
    state.playback->set_loudness(state.loudness);
    state.playback->set_virtual_camera(state.virtual_camera);
  });
}

void Player::close() {
  outbox_.begin_input(InputState::Phase::kClosed);
  post([](State& state) {
    if (state.virtual_camera) state.virtual_camera->write({});
    state.playback.reset();
  });
}

void Player::set_processing(Processing processing) {
  post([processing = std::move(processing)](State& state) {
    state.processor.set_processing(processing);
    if (state.playback) state.playback->invalidate(Playback::Stale::kFiltering);
  });
}

void Player::set_presentation(const Presentation& presentation) {
  post([presentation](State& state) {
    state.processor.set_presentation(presentation);
    if (state.playback) state.playback->invalidate(Playback::Stale::kDrawing);
  });
}

void Player::set_looping(bool looping) {
  post([looping](State& state) {
    state.looping = looping;
    if (state.playback) state.playback->transport().set_looping(looping);
  });
}

void Player::set_loudness(const Loudness& loudness) {
  post([loudness](State& state) {
    state.loudness = loudness;
    if (state.playback) state.playback->set_loudness(loudness);
  });
}

void Player::set_virtual_camera(std::shared_ptr<VirtualCamera> camera) {
  post([camera = std::move(camera)](State& state) {
    state.virtual_camera = camera;
    if (state.playback) state.playback->set_virtual_camera(camera);
  });
}

void Player::set_playing(bool playing) {
  post_to_playback([playing](Playback& playback) { playback.transport().set_playing(playing); });
}

void Player::toggle_playing() {
  post_to_playback([](Playback& playback) { playback.transport().set_playing(!playback.transport().playing()); });
}

void Player::seek(double seconds) {
  post_to_playback([seconds](Playback& playback) { playback.transport().seek(seconds); });
}

void Player::step(int frames) {
  post_to_playback([frames](Playback& playback) { playback.transport().step(frames); });
}

void Player::set_marks(const Marks& marks) {
  post_to_playback([marks](Playback& playback) { playback.transport().set_marks(marks); });
}

void Player::set_region(const std::optional<Rect>& region, bool follow) {
  post_to_playback([region, follow](Playback& playback) { playback.set_region(region, follow); });
}

void Player::start_recording(WriterOptions options) {
  post_to_playback([options = std::move(options)](Playback& playback) { playback.start_recording(options); });
}

void Player::stop_recording() {
  post_to_playback([](Playback& playback) { playback.stop_recording(); });
}

void Player::post(Command command) {
  const std::scoped_lock lock(mutex_);
  commands_.push_back(std::move(command));
  awake_ = true;
  woken_.notify_all();
}

void Player::post_to_playback(std::function<void(Playback&)> command) {
  post([command = std::move(command)](State& state) {
    if (state.playback) command(*state.playback);
  });
}

void Player::wake() {
  const std::scoped_lock lock(mutex_);
  awake_ = true;
  woken_.notify_all();
}

void Player::run(const std::stop_token& stop) {
  State state;
  std::vector<Command> commands;
  while (!stop.stop_requested()) {
    for (const Command& command : commands) command(state);
    commands.clear();
    std::optional<Playback::Clock::time_point> again;
    try {
      if (state.playback) again = state.playback->work();
    } catch (const std::exception& error) {
      state.playback->report_failure(error.what());
      state.playback.reset();
    }

    std::unique_lock lock(mutex_);
    if (again) {
      woken_.wait_until(lock, stop, *again, [&] { return awake_; });
    } else {
      woken_.wait(lock, stop, [&] { return awake_; });
    }
    awake_ = false;
    commands.swap(commands_);
  }
}

}  // namespace whet
