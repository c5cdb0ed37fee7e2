#include "core/text_file.h"

#include <iconv.h>

#include <cerrno>
#include <cstdio>
#include <map>
#include <memory>
#include <mutex>
#include <system_error>

#include "core/error.h"
#include "core/limits.h"

namespace whet {
namespace {

using namespace std::string_view_literals;

// By the byte-order mark, or by the zero byte beside a first character that is ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding, std::string_view name) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    throw Error("{}: cannot read {}; save it as UTF-8", name, encoding);
  const std::unique_ptr<void, decltype(&iconv_close)> converter(opened, iconv_close);
  std::string text(bytes.size() * 2, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter.get(), &in, &in_left, &out, &out_left);
  if (in_left != 0) throw Error("{}: this is not valid {} text; save it as UTF-8", name, encoding);
  text.resize(text.size() - out_left);
  return text;
}

std::string read_afresh(const std::filesystem::path& path) {
  const auto failure = [&] {
    return Error("{}: {}; check the name", path.string(), std::generic_category().message(errno));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) throw failure();
  std::string bytes(kMaxTextFileBytes + 1, '\0');
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
  if (std::ferror(file.get()) != 0) throw failure();
  if (bytes.size() > kMaxTextFileBytes) {
    throw Error("{}: it is past the limit of 1 MiB; check that it is the right file", path.string());
  }
  return decode_text(bytes, path.string());
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view name) {
  const char* encoding = wide_encoding(bytes);
  std::string raw = encoding != nullptr ? to_utf8(std::string(bytes), encoding, name) : std::string(bytes);
  if (raw.find('\0') != std::string::npos) throw Error("{}: this is not a text file; save it as plain text", name);
  if (raw.starts_with("\xEF\xBB\xBF")) raw.erase(0, 3);
  std::string text;
  text.reserve(raw.size());
  for (std::size_t i = 0; i < raw.size(); ++i) {
    if (raw[i] != '\r') {
      text += raw[i];
    } else if (raw[i + 1] != '\n') {
      text += '\n';
    }
  }
  return text;
}

std::string read_text_file(const std::filesystem::path& path) {
  if (std::error_code reported_by_the_read; !std::filesystem::is_fifo(path, reported_by_the_read))
    return read_afresh(path);
  static std::mutex mutex;
  static std::map<std::filesystem::path, std::string> pipes;
  const std::scoped_lock lock(mutex);
  const auto known = pipes.find(path);
  return known != pipes.end() ? known->second : pipes.emplace(path, read_afresh(path)).first->second;
}

}  // namespace whet
