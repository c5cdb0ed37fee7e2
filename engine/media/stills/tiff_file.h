// A TIFF that is open in libtiff, which prints nothing and touches no file by itself.
#pragma once

#include <tiffio.h>

#include <functional>
#include <string>
#include <utility>

#include "core/shared_library.h"
#include "media/stills/bytes.h"
#include "media/stills/owned.h"

namespace whet {

struct Libtiff : SharedLibrary {
  Libtiff();

  WHET_LOADED(TIFFClientOpenExt);
  WHET_LOADED(TIFFClose);
  WHET_LOADED(TIFFComputeStrip);
  WHET_LOADED(TIFFComputeTile);
  WHET_LOADED(TIFFCurrentDirOffset);
  WHET_LOADED(TIFFGetFieldDefaulted);
  WHET_LOADED(TIFFIsCODECConfigured);
  WHET_LOADED(TIFFIsTiled);
  WHET_LOADED(TIFFOpenOptionsAlloc);
  WHET_LOADED(TIFFOpenOptionsFree);
  WHET_LOADED(TIFFOpenOptionsSetErrorHandlerExtR);
  WHET_LOADED(TIFFOpenOptionsSetMaxSingleMemAlloc);
  WHET_LOADED(TIFFOpenOptionsSetWarningHandlerExtR);
  WHET_LOADED(TIFFReadDirectory);
  WHET_LOADED(TIFFReadEncodedStrip);
  WHET_LOADED(TIFFReadEncodedTile);
  WHET_LOADED(TIFFReadRGBAImageOriented);
  WHET_LOADED(TIFFSetDirectory);
  WHET_LOADED(TIFFSetField);
  WHET_LOADED(TIFFWriteDirectory);
  WHET_LOADED(TIFFWriteEncodedStrip);
};

// Throws Error if it is missing.
const Libtiff& libtiff();

// No strip or tile of a picture within the limits is larger.
inline constexpr std::int64_t kMostTiffBlockBytes = std::int64_t{1} << 32;

class TiffFile {
 public:
  // Fills the span from that offset, and returns how many bytes there were.
  using Reader = std::function<std::size_t(std::uint64_t, std::span<std::uint8_t>)>;

  TiffFile(Reader reader, std::uint64_t size);
  // Writes into `bytes`, which must outlive it.
  explicit TiffFile(ByteVector& bytes);
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;
  ~TiffFile() = default;

  // Null if it did not open.
  TIFF* get() const { return tiff_.get(); }

  // The types must be exactly those that libtiff has for the tag.
  template <typename... Values>
  bool read_tag(std::uint32_t tag, Values&... values) const {
    return libtiff().TIFFGetFieldDefaulted(get(), tag, &values...) == 1;
  }
  template <typename Value>
  Value tag_or(std::uint32_t tag, Value value) const {
    read_tag(tag, value);
    return value;
  }
  bool set_tag(std::uint32_t tag, auto... values) { return libtiff().TIFFSetField(get(), tag, values...) == 1; }

  // The first error since the last call, or nothing. Some codecs report damage only so, and then succeed.
  std::string take_complaint() { return std::exchange(complaint_, {}); }

 private:
  void open(const char* mode);
  void note(const char* format, va_list arguments);
  tmsize_t read(void* bytes, tmsize_t count);
  tmsize_t write(const void* bytes, tmsize_t count);
  toff_t seek(toff_t offset, int whence);

  Reader reader_;
  ByteVector* written_ = nullptr;
  std::uint64_t size_ = 0;
  std::uint64_t position_ = 0;
  std::string complaint_;
  Owned<TIFF> tiff_{nullptr, nullptr};
};

}  // namespace whet
