// Makes decoded pictures alike: planar, cropped, upright, progressive, and with the first one's size and format.
// Most video needs none of it, and passes through without a copy.
#pragma once

#include <array>
#include <deque>
#include <optional>

#include "media/ffmpeg/filter_graph.h"
#include "media/input/pulldown.h"
#include "media/source_options.h"

namespace whet {

using DisplayMatrix = std::array<std::int32_t, 9>;

// The frame rate that video of this rate has once it is deinterlaced.
Rational rate_after(Deinterlace deinterlace, Rational rate);

class Normaliser {
 public:
  // `matrix` is the container's; one in the first picture, such as EXIF's, takes its place.
  // Only film needs the nominal `rate`.
  Normaliser(AVRational time_base, Deinterlace deinterlace, std::optional<DisplayMatrix> matrix = std::nullopt,
             Rational rate = {});

  // Margins in its crop fields are cut off.
  void push(ff::FramePtr picture);
  // Releases the pictures that deinterlacing holds back.
  void finish();
  std::optional<Frame> pull();
  // Drops all that is pending, after a seek.
  void restart();

 private:
  struct Form {
    int width = 0;
    int height = 0;
    AVPixelFormat format = AV_PIX_FMT_NONE;
    AVColorRange range = AVCOL_RANGE_UNSPECIFIED;
    AVColorSpace matrix = AVCOL_SPC_UNSPECIFIED;
    Rational pixel_aspect;
    std::array<std::size_t, 4> margins{};  // left, top, right and bottom, which the size leaves out

    bool operator==(const Form&) const = default;
  };

  void convert(ff::FramePtr picture);
  void convert_film();
  void close_graph();
  void time_field(AVFrame& picture);
  void adopt_first(const AVFrame& picture, const Form& form);
  std::string conversion(const Form& from) const;
  std::string filters_for(const Form& from) const;
  void collect();
  void deliver(ff::FramePtr picture);

  AVRational time_base_;
  Deinterlace deinterlace_;
  std::optional<DisplayMatrix> matrix_;
  std::optional<Form> target_;  // before turning
  std::optional<Form> current_;
  std::optional<Colour> colour_;
  bool deinterlacing_ = false;
  bool graph_moves_rows_ = false;
  std::optional<InverseTelecine> film_;
  std::int64_t field_duration_ = 0;
  std::optional<std::int64_t> last_field_time_;
  std::optional<ff::FilterGraph> graph_;
  std::deque<Frame> ready_;
};

}  // namespace whet
