#include "media/writer.h"

#include "media/output/clip_tags.h"
#include "media/output/microphone_track.h"
#include "media/output/side_stream_writer.h"
#include "media/output/video_track.h"
#include "media/stills/write/still_writer.h"

namespace whet {

class Writer::Output final : public Sink {
 public:
  explicit Output(WriterOptions options)
      : options_(std::move(options)), muxer_(options_, container_for(options_.output)) {}

  void write(const Frame& frame) override {
    if (!video_) start(frame);
    if (microphone_) microphone_->follow(frame);
    video_->write(frame);
  }

  void hurry() override {
    if (video_) video_->hurry();
  }

  void finish(const SinkEnding& ending) override {
    const auto& [cut, stop] = ending;
    if (!video_) throw Error("there were no frames to write to {}", options_.output);
    if (side_streams_ && cut) side_streams_->cut_at(input_time(*cut));
    video_->finish(stop);
    if (microphone_) microphone_->finish();
    if (side_streams_) side_streams_->finish();
    if (stop.stop_requested()) throw Cancelled();
    FinishedFile finished = muxer_.finish();
    finished.codec = video_->codec();
    finished.crf = video_->crf();
    if (tags_) tags_->complete(finished.file.get());
    if (finished.file) options_.deliver(std::move(finished));
  }

 private:
  double input_time(double seconds) const { return seconds + options_.side_streams->first_frame_time; }

  void start(const Frame& first) {
    const bool keeps_lead =
        options_.side_streams && !options_.trimmed && !options_.recording && muxer_.container().extension != "y4m";
    // The picture can wait only for whole ticks of its own clock.
    const AVRational base = ff::to_av(first.time_base);
    const double lead = keeps_lead ? ff::to_seconds(ff::to_ticks(sound_lead(*options_.side_streams), base), base) : 0;
    if (options_.side_streams) tags_.emplace(muxer_, options_);
    video_.emplace(muxer_, options_, first, lead, tags_ ? tags_->ambient_light() : "");
    if (options_.microphone) microphone_.emplace(muxer_, options_, first);
    if (options_.side_streams) {
      side_streams_.emplace(muxer_, options_,
                            Timeline{.start = input_time(first.seconds() - lead),
                                     .end = input_time(options_.end.value_or(HUGE_VAL)),
                                     .trimmed = options_.trimmed},
                            tags_->foreign_chapters());
      video_->before_packet = [this](double seconds) { side_streams_->write_until(seconds); };
    }
    muxer_.start(tags_ ? tags_->prepare() : 0);
  }

  WriterOptions options_;
  Muxer muxer_;
  std::optional<ClipTags> tags_;
  std::optional<VideoTrack> video_;
  std::optional<MicrophoneTrack> microphone_;
  std::optional<SideStreamWriter> side_streams_;
};

Writer::Writer(WriterOptions options) {
  const bool still = container_for(options.output).still;
  output_ = still ? open_still_writer(std::move(options)) : std::make_unique<Output>(std::move(options));
}

Writer::~Writer() = default;

void Writer::write(const Frame& frame) { output_->write(frame); }
void Writer::hurry() { output_->hurry(); }
void Writer::finish(const SinkEnding& ending) { output_->finish(ending); }

}  // namespace whet
