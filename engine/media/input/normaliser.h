// Makes decoded pictures alike: planar, upright, progressive, and with the first one's size and format.
// Most video needs none of it, and passes through without a copy.
#pragma once

#include <array>
#include <deque>
#include <optional>

#include "media/ffmpeg/filter_graph.h"
#include "media/source_options.h"

namespace whet {

using DisplayMatrix = std::array<std::int32_t, 9>;

class Normaliser {
 public:
  // `matrix` is the container's; one in the first picture, such as EXIF's, takes its place.
  Normaliser(AVRational time_base, Deinterlace deinterlace, std::optional<DisplayMatrix> matrix = std::nullopt);

  void push(ff::FramePtr picture);
  // Releases the picture that the deinterlacer holds back.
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

    bool operator==(const Form&) const = default;
  };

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
  std::optional<ff::FilterGraph> graph_;
  std::deque<Frame> ready_;
};

}  // namespace whet
