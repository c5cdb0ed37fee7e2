#include "media/ffmpeg/filter_graph.h"

extern "C" {
#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
}

#include "core/parallel.h"
#include "core/shared_library.h"
#include "media/ffmpeg/versions.h"

namespace whet::ff {
namespace {

constexpr const char* kAction = "turn, deinterlace or convert the picture";

// libavfilter and its many dependencies take as long to load as all the rest of the program.
struct Library : SharedLibrary {
  Library() : SharedLibrary("libavfilter.so." AV_STRINGIFY(LIBAVFILTER_VERSION_MAJOR), kAction) {}

  WHET_LOADED(avfilter_graph_alloc);
  WHET_LOADED(avfilter_graph_free);
  WHET_LOADED(avfilter_graph_parse_ptr);
  WHET_LOADED(avfilter_graph_config);
  WHET_LOADED(av_buffersrc_add_frame);
  WHET_LOADED(av_buffersink_get_frame);
  WHET_LOADED(av_buffersink_get_time_base);
};

const Library& library() {
  static const Library loaded;
  return loaded;
}

}  // namespace

void FilterGraph::free_graph(AVFilterGraph** graph) { library().avfilter_graph_free(graph); }

FilterGraph::FilterGraph(const AVFrame& first, AVRational time_base, const std::string& filters)
    : graph_(allocated(library().avfilter_graph_alloc())), time_base_(time_base) {
  graph_->nb_threads = thread_count();
  std::string source = fmt::format("video_size={}x{}:pix_fmt={}:time_base={}/{}:pixel_aspect={}/{}", first.width,
                                   first.height, first.format, time_base.num, time_base.den,
                                   first.sample_aspect_ratio.num, first.sample_aspect_ratio.den);
#if LIBAVFILTER_VERSION_MAJOR >= 10
  source += fmt::format(":colorspace={}:range={}", int{first.colorspace}, int{first.color_range});
#endif
  const std::string whole = fmt::format("buffer={},{},buffersink", source, filters);
  check(library().avfilter_graph_parse_ptr(graph_.get(), whole.c_str(), nullptr, nullptr, nullptr), kAction);
  source_ = graph_->filters[0];
  sink_ = graph_->filters[graph_->nb_filters - 1];
  check(library().avfilter_graph_config(graph_.get(), nullptr), kAction);
}

void FilterGraph::push(FramePtr frame) { check(library().av_buffersrc_add_frame(source_, frame.get()), kAction); }

FramePtr FilterGraph::pull() {
  FramePtr frame = new_frame();
  const int status = library().av_buffersink_get_frame(sink_, frame.get());
  if (status == AVERROR(EAGAIN) || status == AVERROR_EOF) return nullptr;
  check(status, kAction);
  // The deinterlacer halves the time base.
  const AVRational base = library().av_buffersink_get_time_base(sink_);
  frame->pts = av_rescale_q(frame->pts, base, time_base_);
#if LIBAVFILTER_VERSION_MAJOR >= 9
  duration_of(*frame) = av_rescale_q(duration_of(*frame), base, time_base_);
#endif
  return frame;
}

}  // namespace whet::ff
