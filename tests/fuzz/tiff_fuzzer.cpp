#include <sys/mman.h>

#include "core/descriptor.h"
#include "core/parallel.h"
#include "core/pending_file.h"
#include "fuzz.h"
#include "media/stills/read/image_decoder.h"
#include "media/stills/tiff_file.h"

namespace whet {
namespace {

// The limits allow pictures that take seconds and gigabytes, and those reach no other code than small ones.
bool is_small(const ImageFile& file) {
  const TiffFile tiff([&](std::uint64_t offset, std::span<std::uint8_t> bytes) { return file.read(offset, bytes); },
                      file.size());
  constexpr std::uint32_t kLongestSide = 256;
  for (bool more = tiff.get() != nullptr; more; more = libtiff().TIFFReadDirectory(tiff.get()) != 0) {
    for (const int tag : {TIFFTAG_IMAGEWIDTH, TIFFTAG_IMAGELENGTH, TIFFTAG_TILEWIDTH, TIFFTAG_TILELENGTH}) {
      if (tiff.tag_or(tag, 0U) > kLongestSide) return false;
    }
  }
  return true;
}

}  // namespace

void fuzz::try_text(std::string_view text) {
  set_thread_count(1);
  const Descriptor memory(memfd_create("tiff", MFD_CLOEXEC));
  require(write_fully(memory.get(), text) == 0);
  ImageFile file({Address::Kind::kFile, "/proc/self/fd/" + std::to_string(memory.get()), "in.tif"}, {});
  if (file.format() != ImageFormat::kTiff || !is_small(file)) return;
  if (const auto decoder = open_tiff(std::move(file), {})) require(!decoder->decode(0).frame.empty());
}

}  // namespace whet
