#include "pipeline/playback/player.h"

#include <deque>
#include <utility>

#include "pipeline/playback/playback.h"

namespace whet {

struct Player::State {
  FrameProcessor processor;
  bool looping = false;
  Loudness loudness;
  std::shared_ptr<VirtualCamera> virtual_camera;
  std::unique_ptr<Playback> playback;

  struct Request {
    std::function<void(Playback&)> run;
    bool awaits_arrival = false;
  };
  std::deque<Request> requests;
  int holds = 0;  // arrivals that have yet to be acted on

  bool arrived() const { return !playback || playback->transport().arrived(); }
  bool can_serve() const { return holds == 0 && !requests.empty() && (!requests.front().awaits_arrival || arrived()); }
  void serve() {
    if (!playback) requests.clear();
    for (; can_serve(); requests.pop_front()) requests.front().run(*playback);
  }
  void close() {
    serve();
    requests.clear();
    playback.reset();
  }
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
    state.close();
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
    state.close();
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
  post_move([seconds](Playback& playback) { playback.transport().seek(seconds); }, seconds);
}

void Player::step(int frames) {
  post_move([frames](Playback& playback) { playback.transport().step(frames); }, std::nullopt);
}

bool Player::moving() const {
  const std::scoped_lock lock(mutex_);
  return moving_;
}

std::optional<double> Player::destination() const {
  const std::scoped_lock lock(mutex_);
  return moving_ ? destination_ : std::nullopt;
}

void Player::when_arrived(std::function<void()> arrived) {
  post([arrived = std::move(arrived)](State& state) {
    const auto hold = [&state, arrived](Playback& /*playback*/) {
      ++state.holds;
      arrived();
    };
    state.requests.push_back({.run = hold, .awaits_arrival = true});
  });
}

void Player::carry_on() {
  post([](State& state) { --state.holds; });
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
    state.requests.push_back({.run = command});
    state.serve();
  });
}

void Player::post_move(std::function<void(Playback&)> command, std::optional<double> destination) {
  post_to_playback(std::move(command));
  const std::scoped_lock lock(mutex_);
  moving_ = awake_ = true;
  destination_ = destination;
  woken_.notify_all();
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
    state.serve();
    std::optional<Playback::Clock::time_point> again;
    try {
      if (state.playback) again = state.playback->work();
    } catch (const std::exception& error) {
      state.playback->report_failure(error.what());
      state.playback.reset();
    }

    if (state.can_serve()) continue;

    std::unique_lock lock(mutex_);
    if (commands_.empty() && state.requests.empty() && state.arrived()) moving_ = false;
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
