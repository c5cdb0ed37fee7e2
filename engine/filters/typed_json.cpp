#include "filters/typed_json.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <set>

#include "core/error.h"
#include "core/text.h"

namespace whet {
namespace {

using Json = nlohmann::ordered_json;

// Just past the string that starts there. One that is never closed ends with its line.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  std::size_t at = start + 1;
  while (at < text.size() && text[at] != '"' && text[at] != '\n') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

// Just past the comment that starts there; or `start`, if none does.
std::size_t end_of_comment(std::string_view text, std::size_t start) {
  const std::string_view rest = text.substr(start);
  if (rest.starts_with('#') || rest.starts_with("//")) return std::min(text.find('\n', start), text.size());
  if (!rest.starts_with("/*")) return start;
  const std::size_t closing = text.find("*/", start + 2);
  if (closing == std::string_view::npos) throw Error("a comment that starts with /* is never closed with */");
  return closing + 2;
}

// Comments and trailing commas become spaces, which keeps every position true.
std::string as_strict_json(std::string_view text) {
  std::string strict(text);
  std::optional<std::size_t> comma;  // that follows an item, and that nothing has followed yet
  char previous = ',';
  for (std::size_t at = 0; at < text.size();) {
    if (const std::size_t end = end_of_comment(text, at); end > at) {
      for (; at < end; ++at) strict[at] = text[at] == '\n' ? '\n' : ' ';
      continue;
    }
    const char here = text[at];
    if (std::string_view(" \t\r\n").find(here) == std::string_view::npos) {
      if (comma && (here == '}' || here == ']')) strict[*comma] = ' ';
      comma.reset();
      if (here == ',' && std::string_view(",:[{").find(previous) == std::string_view::npos) comma = at;
      previous = here;
    }
    at = here == '"' ? end_of_string(text, at) : at + 1;
  }
  return strict;
}

std::string_view likely_cause(std::string_view complaint, std::string_view rest) {
  const auto says = [&](std::string_view words) { return complaint.find(words) != std::string_view::npos; };
  const bool other_quotes = rest.starts_with('\'') || rest.starts_with("\xe2\x80");
  if (rest.starts_with("```")) return "remove the lines of backquotes around it";
  if (says("UTF-8")) return "this is not UTF-8 text; save the file as UTF-8";
  if (says("backslash") || says("\\u' must")) return "a backslash in text must be doubled";
  if (says("U+000A") || says("missing closing quote")) return "a closing quote is missing";
  if (says("invalid string")) return "text cannot hold that character";
  if (says("; expected end of input")) return "something follows the last closing bracket";
  if (other_quotes || says("; expected string literal")) return "names and text need straight double quotes";
  if (says("invalid number") || rest.starts_with('.') || rest.starts_with('+')) return "write numbers like 0.5";
  if (says("invalid literal")) return "only a number, text in double quotes, true or false can stand here";
  if (says("; expected ':'")) return "a colon is missing after the name";
  if (says("; expected '}'") || says("; expected ']'")) return "a comma is missing, or a closing bracket";
  return "a value is missing";
}

[[noreturn]] void throw_syntax_error(std::string_view text, const Json::parse_error& error) {
  const std::string_view complaint = error.what();
  if (complaint.find("unexpected end of input") != std::string_view::npos) {
    throw Error("it ends too soon; a closing bracket is missing, or the file was cut short");
  }
  const std::size_t at = std::clamp<std::size_t>(error.byte, 1, text.size()) - 1;
  const auto line = static_cast<std::size_t>(std::ranges::count(text.substr(0, at), '\n'));
  // After "last read" come the user's own words, which must not steer the advice.
  std::string words(complaint.substr(0, complaint.find("; last read")));
  if (const std::size_t expected = complaint.rfind("; expected"); expected != std::string_view::npos) {
    words += complaint.substr(expected);
  }
  const std::size_t from = at > 20 && text.substr(at - 20, 20).find('\n') == std::string_view::npos
                               ? at - 20
                               : text.substr(0, at).rfind('\n') + 1;
  const std::string_view near = trimmed(text.substr(from, text.find('\n', at) - from));
  throw Error("line {}: {}, near: {}", line + 1, likely_cause(words, text.substr(at)), printable(near));
}

}  // namespace

Json parse_typed_json(std::string_view text) {
  std::vector<std::set<std::string>> keys;  // of each object that is open
  const auto inspect = [&](int depth, Json::parse_event_t event, const Json& value) {
    if (depth > 8) throw Error("it is nested too deeply to be a preset");
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event == Json::parse_event_t::key) {
      const auto& key = value.get_ref<const std::string&>();
      if (!keys.back().insert(key).second) throw Error("'{}' is given twice", printable(key));
      if (keys.back().size() > 64) throw Error("it has too many fields to be a preset");
    }
    return true;
  };
  const std::string strict = as_strict_json(text);
  if (trimmed(strict).empty()) throw Error("it is empty; delete it, and save the preset again");
  try {
    return Json::parse(strict, inspect);
  } catch (const Json::parse_error& error) {
    throw_syntax_error(strict, error);
  } catch (const Json::exception&) {
    throw Error("it holds a number that is too large");
  }
}

}  // namespace whet
