// A picture's file, or standard input, for a library to read.
#pragma once

#include <atomic>
#include <memory>
#include <stop_token>

#include "core/descriptor.h"
#include "media/input/address.h"
#include "media/stills/image_format.h"

namespace whet {

class ImageFile {
 public:
  // It reads standard input to the end if its format is not kOther, and else takes nothing from it.
  ImageFile(const Address& address, const std::stop_token& stop);

  ImageFormat format() const { return format_; }
  const std::string& name() const { return name_; }
  std::uint64_t size() const { return size_; }
  // Returns how many bytes there were. Any thread may call it.
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> bytes) const;
  // Throws ReadFailure if any read has fallen short for another reason than the file's end.
  void throw_if_unreadable() const;
  // Throws Error for a file past kMostWholeBytes.
  std::shared_ptr<const ByteVector> whole();

  // Throws the Error for a file that its library refuses.
  [[noreturn]] void fail(std::string_view cause) const;

  static constexpr std::uint64_t kMostWholeBytes = std::uint64_t{1} << 31;

 private:
  void take_from_pipe(const std::stop_token& stop);
  void check_size(std::uint64_t bytes) const;

  std::string name_;
  Descriptor file_;
  std::uint64_t size_ = 0;
  ImageFormat format_ = ImageFormat::kOther;
  std::shared_ptr<const ByteVector> whole_;
  std::unique_ptr<std::atomic<int>> failure_ = std::make_unique<std::atomic<int>>();
};

}  // namespace whet
