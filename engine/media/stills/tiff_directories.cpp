#include "media/stills/tiff_directories.h"

#include <fmt/core.h>

#include <array>
#include <climits>

namespace whet {
namespace {

constexpr int kLong = 4;
// By type. From 16 on they are BigTIFF's own.
constexpr std::array<std::uint64_t, 19> kValueBytes{0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};
constexpr int kFirstWideType = 16;

struct TiffEntry {
  int tag = 0;
  int type = 0;
  std::uint64_t count = 0;
  std::uint64_t offset = 0;  // of its values

  std::uint64_t value_bytes() const { return type < std::ssize(kValueBytes) ? kValueBytes.at(type) : 0; }
  bool is_among(std::initializer_list<int> tags) const { return std::ranges::count(tags, tag) > 0; }
};

class Directories {
 public:
  explicit Directories(const ReadAt& read) : read_(read), is_little_(read(0, 2) == "II"), is_big_(number(2, 2) == 43) {}

  bool is_little() const { return is_little_; }
  bool is_big() const { return is_big_; }
  std::uint64_t first() const { return number(word(), word()); }
  std::uint64_t value_of(const TiffEntry& entry, std::uint64_t index = 0) const {
    return number(entry.offset + index * entry.value_bytes(), entry.value_bytes());
  }

  std::vector<TiffEntry> entries(std::uint64_t directory) const {
    constexpr std::uint64_t kMostEntries = 4096;  // as in libtiff
    const std::size_t count_bytes = is_big_ ? 8 : 2;
    const std::uint64_t count = directory > 0 ? std::min(number(directory, count_bytes), kMostEntries) : 0;
    std::vector<TiffEntry> found;
    for (std::uint64_t at = directory + count_bytes; found.size() < count; at += 4 + 2 * word()) {
      TiffEntry entry{.tag = static_cast<int>(number(at, 2)),
                      .type = static_cast<int>(number(at + 2, 2)),
                      .count = std::min<std::uint64_t>(number(at + 4, word()), UINT32_MAX),
                      .offset = at + 4 + word()};
      if (entry.type == 0) break;
      if (entry.count * entry.value_bytes() > word()) entry.offset = number(entry.offset, word());
      found.push_back(entry);
    }
    return found;
  }

 private:
  std::size_t word() const { return is_big_ ? 8 : 4; }

  // Zero where the bytes are missing.
  std::uint64_t number(std::uint64_t offset, std::size_t size) const {
    std::string bytes = read_(offset, size);
    if (bytes.size() != size) return 0;
    if (is_little_) std::ranges::reverse(bytes);
    std::uint64_t value = 0;
    for (const char byte : bytes) value = value << 8 | static_cast<std::uint8_t>(byte);
    return value;
  }

  const ReadAt& read_;
  bool is_little_;
  bool is_big_;
};

// Writes in the original's byte order, so that values can be copied as they are.
class TagCopier {
 public:
  TagCopier(const ReadAt& read, std::vector<std::string>& left_out) : read_(read), from_(read), left_out_(left_out) {}

  std::string copy(std::uint64_t directory) {
    file_ = (from_.is_little() ? "II" : "MM") + spelled(42, 2) + spelled(0, 4);
    const std::size_t first = add_directory(directory, 0);
    return std::move(file_.replace(4, 4, spelled(first, 4)));
  }

 private:
  static constexpr std::uint64_t kMostBytes = 64 << 20;

  std::string spelled(std::uint64_t value, std::size_t size) const {
    std::string bytes;
    for (std::size_t i = 0; i < size; ++i) bytes += static_cast<char>(value >> 8 * i);
    if (!from_.is_little()) std::ranges::reverse(bytes);
    return bytes;
  }

  std::size_t append(std::string_view bytes) {
    file_.resize(file_.size() + file_.size() % 2);
    file_ += bytes;
    return file_.size() - bytes.size();
  }

  // Empty if they are cut short, too many, or too wide. It changes the entry's type to theirs.
  std::string values_of(TiffEntry& entry) {
    constexpr std::uint64_t kMostNarrowed = 256;
    const std::uint64_t size = entry.count * entry.value_bytes();
    if (size > bytes_left_) return {};
    bytes_left_ -= size;
    std::string values = read_(entry.offset, size);
    if (values.size() != size) return {};
    if (entry.type < kFirstWideType) return values;
    values.clear();
    for (std::uint64_t index = 0; index < entry.count; ++index) {
      const std::uint64_t value = from_.value_of(entry, index);
      if (value > UINT32_MAX || index >= kMostNarrowed) return {};
      values += spelled(value, 4);
    }
    entry.type = kLong;
    return values;
  }

  // Returns its offset.
  std::size_t add_directory(std::uint64_t directory, int depth) {
    std::string table;
    std::size_t count = 0;
    for (TiffEntry entry : from_.entries(directory)) {
      // The places of strips, tiles and further pictures.
      if (entry.count == 0 || entry.is_among({273, 279, 288, 289, 324, 325, 330, 513, 514})) continue;
      std::string values;
      // EXIF, GPS, and inside the first the directory for interoperability.
      if (entry.is_among({34665, 34853, 40965})) {
        if (depth > 1 || directories_left_-- <= 0) continue;
        values = spelled(add_directory(from_.value_of(entry), depth + 1), 4);
        entry = {.tag = entry.tag, .type = kLong, .count = 1};
      } else {
        values = values_of(entry);
      }
      if (values.empty()) {
        left_out_.push_back(fmt::format("the tag 0x{:04x}", entry.tag));
        continue;
      }
      if (values.size() > 4) values = spelled(append(values), 4);
      values.resize(4);
      table += spelled(entry.tag, 2) + spelled(entry.type, 2) + spelled(entry.count, 4) + values;
      ++count;
    }
    return append(spelled(count, 2) + table + spelled(0, 4));
  }

  const ReadAt& read_;
  Directories from_;
  std::vector<std::string>& left_out_;
  std::string file_;
  std::uint64_t bytes_left_ = kMostBytes;
  int directories_left_ = 3;
};

}  // namespace

TiffStart start_of_tiff(const ReadAt& read) {
  constexpr int kWidth = 256;
  constexpr int kHeight = 257;
  const Directories file(read);
  TiffStart start{.directory = file.first()};
  for (const TiffEntry& entry : file.entries(start.directory)) {
    if (!entry.is_among({kWidth, kHeight})) continue;
    (entry.tag == kWidth ? start.width : start.height) =
        static_cast<int>(std::min<std::uint64_t>(file.value_of(entry), INT_MAX));
  }
  return start;
}

bool is_big_tiff(const ReadAt& read) { return Directories(read).is_big(); }

bool tiff_directory_has(const ReadAt& read, std::uint64_t directory, int tag) {
  return std::ranges::count(Directories(read).entries(directory), tag, &TiffEntry::tag) > 0;
}

ByteVector tiff_tags_alone(const ReadAt& read, std::uint64_t directory, std::vector<std::string>& left_out) {
  const std::string file = TagCopier(read, left_out).copy(directory);
  return {file.begin(), file.end()};
}

}  // namespace whet
