// FFmpeg's objects with owners, and its statuses as exceptions.
#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
}

#include <memory>
#include <new>
#include <string>
#include <string_view>
#include <utility>

#include "core/error.h"
#include "core/frame.h"

namespace whet::ff {

template <auto free>
struct Release {
  template <typename T>
  void operator()(T* object) const {
    if constexpr (std::is_invocable_v<decltype(free), T*>) {
      free(object);
    } else {
      free(&object);
    }
  }
};

template <typename T, auto free>
using Handle = std::unique_ptr<T, Release<free>>;

void free_io(AVIOContext** io);

using FramePtr = Handle<AVFrame, av_frame_free>;
using PacketPtr = Handle<AVPacket, av_packet_free>;
using CodecPtr = Handle<AVCodecContext, avcodec_free_context>;
using ParametersPtr = Handle<AVCodecParameters, avcodec_parameters_free>;
using IoPtr = Handle<AVIOContext, free_io>;

template <typename T>
T* allocated(T* object) {
  if (object == nullptr) throw std::bad_alloc();
  return object;
}

inline FramePtr new_frame() { return FramePtr(allocated(av_frame_alloc())); }
inline PacketPtr new_packet() { return PacketPtr(allocated(av_packet_alloc())); }
inline CodecPtr new_codec(const AVCodec* codec) { return CodecPtr(allocated(avcodec_alloc_context3(codec))); }
ParametersPtr copy_of(const AVCodecParameters& parameters);

// A context that calls back for its bytes. The callbacks are those of avio_alloc_context.
template <typename Read, typename Write, typename Seek>
IoPtr new_io(void* opaque, Read read, Write write, Seek seek) {
  constexpr int kBufferBytes = 1 << 18;
  Handle<void, av_free> buffer(allocated(av_malloc(kBufferBytes)));
  IoPtr io(allocated(avio_alloc_context(static_cast<unsigned char*>(buffer.get()), kBufferBytes,
                                        !std::is_null_pointer_v<Write>, opaque, read, write, seek)));
  std::ignore = buffer.release();
  return io;
}

// A seek callback's work, on a file descriptor.
std::int64_t seek_descriptor(int descriptor, std::int64_t offset, int whence);

class Dictionary {
 public:
  Dictionary() = default;
  explicit Dictionary(const AVDictionary* entries);
  Dictionary(Dictionary&& other) noexcept : entries_(std::exchange(other.entries_, nullptr)) {}
  Dictionary& operator=(Dictionary&& other) noexcept {
    std::swap(entries_, other.entries_);
    return *this;
  }
  ~Dictionary() { av_dict_free(&entries_); }

  void set(const char* key, const std::string& value);
  void set(const char* key, std::int64_t value) { set(key, std::to_string(value)); }
  // Empty if it is absent.
  std::string_view find(const char* key) const;

  const AVDictionary* get() const { return entries_; }
  AVDictionary** address() { return &entries_; }

 private:
  AVDictionary* entries_ = nullptr;
};

// Adds the entries to the tags of a stream, a chapter or a whole file.
void add_tags(AVDictionary*& tags, const Dictionary& entries);

// The value of an option of the object or of what it holds. Empty if there is none.
std::string option_of(void* object, const char* name);

std::string describe(int status);

// For a callback, since no exception may pass through FFmpeg.
template <typename Work>
int as_status(const Work& work) noexcept {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    return AVERROR(ENOMEM);
  } catch (...) {
    return AVERROR_EXTERNAL;
  }
}

// Passes on a status that is not negative; else throws "cannot `action`: cause".
int check(int status, std::string_view action);

inline AVRational to_av(Rational ratio) { return {ratio.numerator, ratio.denominator}; }
inline Rational from_av(AVRational ratio) { return {.numerator = ratio.num, .denominator = ratio.den}; }
inline bool is_positive(AVRational ratio) { return ratio.num > 0 && ratio.den > 0; }
inline double to_seconds(std::int64_t ticks, AVRational base) { return static_cast<double>(ticks) * av_q2d(base); }
inline std::int64_t to_ticks(double seconds, AVRational base) { return llround(seconds / av_q2d(base)); }

}  // namespace whet::ff
