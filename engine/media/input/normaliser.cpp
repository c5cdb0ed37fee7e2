#include "media/input/normaliser.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "media/ffmpeg/frames.h"
#include "media/ffmpeg/versions.h"

namespace whet {
namespace {

// The matrix maps (x, y) to (m0 x + m3 y, m1 x + m4 y). Other angles go to the nearest quarter turn.
bool swaps_axes(const std::optional<DisplayMatrix>& matrix) {
  return matrix && std::llabs((*matrix)[1]) > std::llabs((*matrix)[0]);
}

std::string turning_filters(const std::optional<DisplayMatrix>& matrix) {
  if (!matrix) return "";
  const DisplayMatrix& m = *matrix;
  if (swaps_axes(matrix)) return fmt::format(",transpose=dir={}", int{m[3] < 0} + 2 * int{m[1] < 0});
  return fmt::format("{}{}", m[0] < 0 ? ",hflip" : "", m[4] < 0 ? ",vflip" : "");
}

// libswscale takes these to planar RGB by way of YUV, which would change them.
bool needs_exact_unpacking(AVPixelFormat format) {
  const ff::PixelLayout layout = ff::layout_of(format);
  const AVPixFmtDescriptor& about = *av_pix_fmt_desc_get(format);
  constexpr auto kOthers = AV_PIX_FMT_FLAG_PLANAR | AV_PIX_FMT_FLAG_FLOAT | AV_PIX_FMT_FLAG_BAYER;
  return layout.channels == Channels::kRgb && layout.alpha && (about.flags & kOthers) == 0;
}

ff::FramePtr unpacked(const AVFrame& packed) {
  const auto format = static_cast<AVPixelFormat>(packed.format);
  const AVPixelFormat planar_format = ff::planar_format(ff::layout_of(format));
  ff::FramePtr planar = ff::new_picture_like(packed, planar_format, packed.width, packed.height);

  const AVPixFmtDescriptor& from = *av_pix_fmt_desc_get(format);
  const AVPixFmtDescriptor& to = *av_pix_fmt_desc_get(planar_format);
  std::array<const std::uint8_t*, 4> planes{packed.data[0], packed.data[1]};
  std::vector<std::uint16_t> line(packed.width);
  for (int y = 0; y < packed.height; ++y) {
    for (int channel = 0; channel < 4; ++channel) {
      const bool palette = format == AV_PIX_FMT_PAL8;
      const int source = palette ? 0 : from.nb_components == 2 ? channel / 3 : channel;
      av_read_image_line(line.data(), planes.data(), packed.linesize, &from, 0, y, source, packed.width, 0);
      if (palette) {
        const int shift = channel == 3 ? 24 : 16 - 8 * channel;
        for (std::uint16_t& value : line)
          value = (reinterpret_cast<const std::uint32_t*>(planes[1])[value] >> shift) & 255;
      }
      const int plane = to.comp[channel].plane;
      std::uint8_t* row = planar->data[plane] + std::ptrdiff_t{y} * planar->linesize[plane];
      with_sample_type(to.comp[0].depth,
                       [&]<typename Sample>(Sample) { std::ranges::copy(line, reinterpret_cast<Sample*>(row)); });
    }
  }
  return planar;
}

const char* range_word(AVPixelFormat format, AVColorRange range) {
  const bool yuv = ff::layout_of(format).channels == Channels::kYuv;
  return range == AVCOL_RANGE_JPEG || !yuv ? "full" : "limited";
}

// As the scale filter spells it. Empty for RGB, for no tag, and for one that it cannot convert.
std::string_view matrix_word(AVColorSpace matrix) {
  if (matrix == AVCOL_SPC_BT470BG || matrix == AVCOL_SPC_SMPTE170M) return "bt601";
  if (matrix == AVCOL_SPC_BT709) return "bt709";
  return matrix == AVCOL_SPC_BT2020_NCL ? "bt2020" : "";
}

}  // namespace

Rational rate_after(Deinterlace deinterlace, Rational rate) {
  if (deinterlace == Deinterlace::kFields) return ff::from_av(av_mul_q(ff::to_av(rate), {2, 1}));
  return deinterlace == Deinterlace::kFilm ? film_rate(rate).value_or(rate) : rate;
}

Normaliser::Normaliser(AVRational time_base, Deinterlace deinterlace, std::optional<DisplayMatrix> matrix,
                       Rational rate)
    : time_base_(time_base), deinterlace_(deinterlace), matrix_(matrix) {
  if (deinterlace == Deinterlace::kFilm) film_.emplace(time_base, rate);
}

void Normaliser::adopt_first(const AVFrame& picture, const Form& form) {
  const AVFrameSideData* own = av_frame_get_side_data(&picture, AV_FRAME_DATA_DISPLAYMATRIX);
  if (own != nullptr && own->size >= sizeof(DisplayMatrix)) {
    std::memcpy(matrix_.emplace().data(), own->data, sizeof(DisplayMatrix));
  }
  ff::PixelLayout layout = ff::layout_of(form.format);
  // Chroma that is thinner one way than the other cannot be turned.
  if (swaps_axes(matrix_) && layout.chroma_shift_x != layout.chroma_shift_y) {
    layout.chroma_shift_x = layout.chroma_shift_y = 0;
  }
  target_ = form;
  target_->format = ff::planar_format(layout);
}

std::string Normaliser::conversion(const Form& from) const {
  const Form& to = *target_;
  const double wider =
      (from.width * from.pixel_aspect.value() / from.height) / (to.width * to.pixel_aspect.value() / to.height);
  const auto fitted = [](int side, double share) {
    return share > 0.99 ? side : std::clamp(2 * static_cast<int>(std::lround(side * share / 2)), 1, side);
  };
  const int width = fitted(to.width, wider);
  const int height = fitted(to.height, 1 / wider);
  const std::string_view from_range = range_word(from.format, from.range);
  const std::string_view to_range = range_word(to.format, to.range);
  // A picture without a matrix is taken to have the other's.
  const std::string_view from_matrix = matrix_word(matrix_word(from.matrix).empty() ? to.matrix : from.matrix);
  const std::string_view to_matrix = matrix_word(matrix_word(to.matrix).empty() ? from.matrix : to.matrix);
  std::string filters;
  if (width != from.width || height != from.height || from.format != to.format || from_range != to_range ||
      from_matrix != to_matrix) {
    filters += fmt::format(",scale={}:{}:flags=lanczos+accurate_rnd+full_chroma_int:in_range={}:out_range={}", width,
                           height, from_range, to_range);
    if (!to_matrix.empty()) filters += fmt::format(":in_color_matrix={}:out_color_matrix={}", from_matrix, to_matrix);
    filters += fmt::format(",format={}", av_get_pix_fmt_name(to.format));
  }
  if (width != to.width || height != to.height) {
    // Padding rounds an odd size down, so overshoot it and crop.
    filters += fmt::format(",pad={0}+3:{1}+3:({0}-iw)/2:({1}-ih)/2,crop={0}:{1}:0:0:exact=1", to.width, to.height);
  }
  return filters;
}

std::string Normaliser::filters_for(const Form& from) const {
  std::string filters;
  // The deinterlacer needs a few rows and columns of chroma.
  if (deinterlacing_ && std::min(from.width, from.height) >= 16) {
    const bool by_field = deinterlace_ == Deinterlace::kFields;
    filters = fmt::format(",bwdif=mode={}:deint={}", by_field ? "send_field" : "send_frame",
                          by_field || deinterlace_ == Deinterlace::kOn ? "all" : "interlaced");
  }
  // Only now, since an odd margin would swap the fields. A packed format could not be cut at every pixel.
  if (from.margins != Form().margins) {
    filters += fmt::format(",format={},crop={}:{}:{}:{}:exact=1",
                           av_get_pix_fmt_name(ff::planar_format(ff::layout_of(from.format))), from.width, from.height,
                           from.margins[0], from.margins[1]);
  }
  filters += conversion(from) + turning_filters(matrix_);
  if (filters.empty()) return filters;
  return fmt::format("{},format={}", filters.substr(1), av_get_pix_fmt_name(target_->format));
}

void Normaliser::push(ff::FramePtr picture) {
  ff::settle_tags(*picture);
  if (needs_exact_unpacking(static_cast<AVPixelFormat>(picture->format))) picture = unpacked(*picture);
  if (!film_) {
    convert(std::move(picture));
    return;
  }
  film_->push(std::move(picture));
  convert_film();
}

void Normaliser::convert_film() {
  while (ff::FramePtr picture = film_->pull()) convert(std::move(picture));
}

void Normaliser::convert(ff::FramePtr picture) {
  const std::size_t left = std::exchange(picture->crop_left, 0);
  const std::size_t top = std::exchange(picture->crop_top, 0);
  const std::size_t right = std::exchange(picture->crop_right, 0);
  const std::size_t bottom = std::exchange(picture->crop_bottom, 0);
  const Form form{.width = picture->width - static_cast<int>(left + right),
                  .height = picture->height - static_cast<int>(top + bottom),
                  .format = static_cast<AVPixelFormat>(picture->format),
                  .range = picture->color_range,
                  .matrix = picture->colorspace,
                  .pixel_aspect = ff::from_av(picture->sample_aspect_ratio),
                  .margins = {left, top, right, bottom}};
  if (!target_) adopt_first(*picture, form);
  const bool starts_deinterlacing = !deinterlacing_ && deinterlace_ != Deinterlace::kOff &&
                                    (deinterlace_ != Deinterlace::kAuto || ff::is_interlaced(*picture));
  field_duration_ = std::max<std::int64_t>(ff::duration_of(*picture) / 2, 1);
  if (current_ != form || starts_deinterlacing) {
    close_graph();
    deinterlacing_ |= starts_deinterlacing;
    const std::string filters = filters_for(form);
    if (!filters.empty()) graph_.emplace(*picture, time_base_, filters);
    current_ = form;
    graph_moves_rows_ = form.height != target_->height || top % 2 != 0 || !turning_filters(matrix_).empty();
  }
  if (!graph_) {
    deliver(std::move(picture));
    return;
  }
  graph_->push(std::move(picture));
  collect();
}

void Normaliser::collect() {
  while (ff::FramePtr picture = graph_->pull()) {
    if (deinterlace_ == Deinterlace::kFields) time_field(*picture);
    deliver(std::move(picture));
  }
}

// The deinterlacer puts a second field halfway to the next picture, which a lone picture lacks.
void Normaliser::time_field(AVFrame& picture) {
  if (last_field_time_ && picture.pts <= *last_field_time_) picture.pts = *last_field_time_ + field_duration_;
  last_field_time_ = picture.pts;
  ff::duration_of(picture) = field_duration_;
}

void Normaliser::deliver(ff::FramePtr picture) {
  picture->color_range = target_->range;
  // Turned or resized rows are no longer the two fields.
  if (deinterlacing_ || graph_moves_rows_) ff::set_field_order(*picture, AV_FIELD_PROGRESSIVE);
  Frame frame = ff::to_frame(std::move(picture), time_base_);
  if (!colour_) colour_ = frame.colour;
  frame.colour = *colour_;
  frame.pixel_aspect = target_->pixel_aspect;
  if (swaps_axes(matrix_)) std::swap(frame.pixel_aspect.numerator, frame.pixel_aspect.denominator);
  ready_.push_back(std::move(frame));
}

void Normaliser::finish() {
  if (film_) {
    film_->push(nullptr);
    convert_film();
  }
  close_graph();
}

void Normaliser::close_graph() {
  if (graph_) {
    graph_->push(nullptr);
    collect();
  }
  graph_.reset();
  current_.reset();
}

std::optional<Frame> Normaliser::pull() {
  if (ready_.empty()) return std::nullopt;
  Frame frame = std::move(ready_.front());
  ready_.pop_front();
  return frame;
}

void Normaliser::restart() {
  if (film_) film_->restart();
  last_field_time_.reset();
  graph_.reset();
  current_.reset();
  ready_.clear();
}

}  // namespace whet
