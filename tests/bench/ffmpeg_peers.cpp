#include "bench/ffmpeg_peers.h"

extern "C" {
#include <libavfilter/avfilter.h>
#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
}

#include <memory>

#include "core/error.h"

namespace whet::bench {
namespace {

struct Free {
  void operator()(AVFilterGraph* graph) const { avfilter_graph_free(&graph); }
  void operator()(AVFrame* frame) const { av_frame_free(&frame); }
};
using FramePointer = std::unique_ptr<AVFrame, Free>;

class Graph {
 public:
  Graph(const std::string& filter, const PlaneFormat& format, bool colour) {
    av_log_set_level(AV_LOG_QUIET);
    if ((colour || !open(filter, format, AV_PIX_FMT_GRAY8)) && !open(filter, format, AV_PIX_FMT_YUV420P)) {
      throw Error("FFmpeg cannot run {}", filter);
    }
    // Only the frame's references are used, so nothing is copied on the way in.
    in_->buf[0] = av_buffer_alloc(1);
    in_->width = format.width;
    in_->height = format.height;
    if (in_->format == AV_PIX_FMT_GRAY8) return;
    chroma_ = Plane({.width = (format.width + 1) / 2, .height = (format.height + 1) / 2});
    chroma_.fill(128);
    point_at(chroma_, 1);
    point_at(chroma_, 2);
  }

  void run(const Plane& luma) {
    point_at(luma, 0);
    ++in_->pts;
    if (av_buffersrc_write_frame(source_, in_.get()) < 0 || av_buffersink_get_frame(sink_, out_.get()) < 0) {
      throw Error("FFmpeg's filter gave no frame");
    }
    av_frame_unref(out_.get());
  }

 private:
  bool open(const std::string& filter, const PlaneFormat& format, AVPixelFormat pixels) {
    graph_.reset(avfilter_graph_alloc());
    graph_->nb_threads = 1;
    avfilter_graph_set_auto_convert(graph_.get(), AVFILTER_AUTO_CONVERT_NONE);
    const std::string text = fmt::format("buffer@in=video_size={}x{}:pix_fmt={}:time_base=1/30,{},buffersink@out",
                                         format.width, format.height, static_cast<int>(pixels), filter);
    if (avfilter_graph_parse_ptr(graph_.get(), text.c_str(), nullptr, nullptr, nullptr) < 0) return false;
    source_ = avfilter_graph_get_filter(graph_.get(), "buffer@in");
    sink_ = avfilter_graph_get_filter(graph_.get(), "buffersink@out");
    in_->format = pixels;
    in_->pts = 0;
    return source_ != nullptr && sink_ != nullptr && avfilter_graph_config(graph_.get(), nullptr) >= 0;
  }

  void point_at(Plane plane, int index) {
    in_->data[index] = plane.row<std::uint8_t>(0);
    in_->linesize[index] = static_cast<int>(plane.stride());
  }

  std::unique_ptr<AVFilterGraph, Free> graph_;
  AVFilterContext* source_ = nullptr;
  AVFilterContext* sink_ = nullptr;
  FramePointer in_{av_frame_alloc()};
  FramePointer out_{av_frame_alloc()};
  Plane chroma_;
};

}  // namespace

Contender ffmpeg_filter(const std::string& filter, bool colour) {
  return [=](const PlaneFormat& format) -> Work {
    return [graph = std::make_shared<Graph>(filter, format, colour)](const Plane& luma) { graph->run(luma); };
  };
}

}  // namespace whet::bench
