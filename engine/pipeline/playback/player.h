// Plays inputs for a window. Reading, filtering, drawing, measuring and recording all happen on other
// threads: every function here returns at once, and what comes of it arrives as news.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "media/writer.h"
#include "pipeline/playback/outbox.h"
#include "pipeline/playback/requests.h"

namespace whet {

class Playback;
class VirtualCamera;

class Player {
 public:
  // `has_news` is called from any thread, and not again until take_news() has been.
  explicit Player(std::function<void()> has_news);

  // A file does not move on until its last preview has been taken, unless it feeds a virtual camera.
  PlayerNews take_news();

  // It starts playing, with no marks and no region. A recording of the last input ends.
  void open(PlayerInput input);
  void close();

  // These outlast the input.
  void set_processing(Processing processing);
  void set_presentation(const Presentation& presentation);
  void set_looping(bool looping);
  void set_loudness(const Loudness& loudness);
  // It gets every result at full size, and black while there is no input. Null for none.
  void set_virtual_camera(std::shared_ptr<VirtualCamera> camera);

  void set_playing(bool playing);
  void toggle_playing();
  void seek(double seconds);
  void step(int frames);
  // A seek or a step has not yet reached its frame.
  bool moving() const;
  // The time of the seek that is under way, if one is.
  std::optional<double> destination() const;
  // It is called on the player's thread, once the seeks and steps so far have their frame in the news. Later requests
  // wait for it, and then for carry_on(), so that no newer frame takes the place of that one.
  void when_arrived(std::function<void()> arrived);
  void carry_on();
  void set_marks(const Marks& marks);
  // Measures only there. To follow is to find, in each frame, what the region holds now.
  void set_region(const std::optional<Rect>& region, bool follow);
  // Records the results from a live input.
  void start_recording(WriterOptions options);
  void stop_recording();

 private:
  struct State;
  using Command = std::function<void(State&)>;

  void post(Command command);
  void post_to_playback(std::function<void(Playback&)> command);
  void post_move(std::function<void(Playback&)> command, std::optional<double> destination);
  void wake();
  void run(const std::stop_token& stop);

  Outbox outbox_;
  mutable std::mutex mutex_;
  std::condition_variable_any woken_;
  std::vector<Command> commands_;
  bool awake_ = false;
  bool moving_ = false;
  std::optional<double> destination_;
  std::jthread thread_;
};

}  // namespace whet
