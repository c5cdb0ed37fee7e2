#include "media/ffmpeg/handles.h"

#include <unistd.h>

#include <array>

#include "core/memory.h"

namespace whet::ff {

void free_io(AVIOContext** io) {
  av_freep(static_cast<void*>(&(*io)->buffer));
  avio_context_free(io);
}

std::int64_t seek_descriptor(int descriptor, std::int64_t offset, int whence) {
  if ((whence & AVSEEK_SIZE) != 0) return AVERROR(ENOSYS);
  const off_t position = lseek(descriptor, offset, whence & ~AVSEEK_FORCE);
  return position < 0 ? AVERROR(errno) : position;
}

ParametersPtr copy_of(const AVCodecParameters& parameters) {
  ParametersPtr copy(allocated(avcodec_parameters_alloc()));
  check(avcodec_parameters_copy(copy.get(), &parameters), "copy a stream's description");
  return copy;
}

Dictionary::Dictionary(const AVDictionary* entries) { check(av_dict_copy(&entries_, entries, 0), "copy tags"); }

void Dictionary::set(const char* key, const std::string& value) {
  check(av_dict_set(&entries_, key, value.c_str(), 0), "set an option");
}

std::string_view Dictionary::find(const char* key) const {
  const AVDictionaryEntry* entry = av_dict_get(entries_, key, nullptr, 0);
  return entry != nullptr ? entry->value : "";
}

void add_tags(AVDictionary*& tags, const Dictionary& entries) {
  check(av_dict_copy(&tags, entries.get(), 0), "copy tags");
}

std::string option_of(void* object, const char* name) {
  std::uint8_t* text = nullptr;
  av_opt_get(object, name, AV_OPT_SEARCH_CHILDREN, &text);
  const Handle<void, av_free> owner(text);
  return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

std::string describe(int status) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
  av_strerror(status, text.data(), text.size());
  return text.data();
}

int check(int status, std::string_view action) {
  if (status == AVERROR(ENOMEM)) throw std::bad_alloc();
  if (status >= 0) return status;
  throw_if_memory_is_short();
  throw Error(Remedy::kLog, "cannot {}: {}", action, describe(status));
}

}  // namespace whet::ff
