#include "media/stills/tiff_file.h"

#include <algorithm>
#include <array>
#include <cstdio>

#include "core/text.h"

namespace whet {
namespace {

TiffFile& file_of(void* handle) { return *static_cast<TiffFile*>(handle); }

}  // namespace

Libtiff::Libtiff() : SharedLibrary(WHET_TIFF_FILE, "read or write TIFF") {}

const Libtiff& libtiff() {
  static const Libtiff loaded;
  return loaded;
}

TiffFile::TiffFile(Reader reader, std::uint64_t size) : reader_(std::move(reader)), size_(size) { open("rm"); }

TiffFile::TiffFile(ByteVector& bytes) : written_(&bytes) { open("w"); }

void TiffFile::open(const char* mode) {
  const Libtiff& lib = libtiff();
  const auto options = owned(lib.TIFFOpenOptionsAlloc(), lib.TIFFOpenOptionsFree);
  lib.TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), kMostTiffBlockBytes);
  const auto on_error = [](TIFF*, void* self, const char*, const char* format, va_list arguments) {
    file_of(self).note(format, arguments);
    return 1;
  };
  // Healthy files have unknown tags and other oddities. These two decoders warn of true damage.
  const auto on_warning = [](TIFF*, void* self, const char* module, const char* format, va_list arguments) {
    const std::string_view source = module != nullptr ? module : "";
    if (source == "JPEGLib" || source.starts_with("Fax")) file_of(self).note(format, arguments);
    return 1;
  };
  lib.TIFFOpenOptionsSetErrorHandlerExtR(options.get(), on_error, this);
  lib.TIFFOpenOptionsSetWarningHandlerExtR(options.get(), on_warning, this);
  tiff_ = {
      lib.TIFFClientOpenExt(
          "TIFF", mode, this, [](void* self, void* bytes, tmsize_t count) { return file_of(self).read(bytes, count); },
          [](void* self, void* bytes, tmsize_t count) { return file_of(self).write(bytes, count); },
          [](void* self, toff_t offset, int whence) { return file_of(self).seek(offset, whence); },
          [](void*) { return 0; }, [](void* self) { return file_of(self).size_; }, nullptr, nullptr, options.get()),
      lib.TIFFClose};
}

void TiffFile::note(const char* format, va_list arguments) {
  if (!complaint_.empty()) return;
  std::array<char, 160> text{};
  std::vsnprintf(text.data(), text.size(), format, arguments);
  complaint_ = printable(text.data(), text.size());
}

tmsize_t TiffFile::read(void* bytes, tmsize_t count) {
  if (!reader_ || position_ >= size_) return 0;
  const std::size_t got = reader_(position_, {static_cast<std::uint8_t*>(bytes), static_cast<std::size_t>(count)});
  position_ += got;
  return static_cast<tmsize_t>(got);
}

// No exception may pass through libtiff.
tmsize_t TiffFile::write(const void* bytes, tmsize_t count) try {
  if (written_ == nullptr) return -1;
  size_ = std::max<std::uint64_t>(size_, position_ + count);
  written_->resize(size_);
  std::copy_n(static_cast<const std::uint8_t*>(bytes), count, written_->data() + position_);
  position_ += count;
  return count;
} catch (const std::bad_alloc&) {
  return -1;
}

toff_t TiffFile::seek(toff_t offset, int whence) {
  position_ = offset + (whence == SEEK_CUR ? position_ : whence == SEEK_END ? size_ : 0);
  return position_;
}

}  // namespace whet
