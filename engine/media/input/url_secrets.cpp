#include "media/input/url_secrets.h"

#include <algorithm>

#include "core/text.h"

namespace whet {
namespace {

constexpr auto kNowhere = std::string_view::npos;
constexpr std::string_view kSchemeEnd = "://";
constexpr std::string_view kSpaces = " \t\r\n";

bool has_any(std::string_view text, std::string_view characters) { return text.find_first_of(characters) != kNowhere; }
std::string_view before_any(std::string_view text, std::string_view characters) {
  return text.substr(0, text.find_first_of(characters));
}

// From the colon on, or empty. An IPv6 address has colons of its own.
std::string_view port_of(std::string_view host) {
  const std::size_t colon = host.find(':', host.starts_with('[') ? host.find(']') : 0);
  return colon == kNowhere ? std::string_view() : host.substr(colon);
}

bool is_number_or_none(std::string_view port) { return port.find_first_not_of("0123456789", 1) == kNowhere; }

// Where the host begins in what follows the scheme. People type '/', '?' and '#' into a password without escaping
// them, so a later '@' may be the one that ends it.
std::size_t start_of_host(std::string_view rest) {
  const std::string_view authority = before_any(rest, "/?#");
  const std::size_t by_the_standard = authority.rfind('@') + 1;
  const std::size_t last_at = rest.rfind('@');
  if (last_at == kNowhere || last_at < authority.size() || !has_any(authority, ":")) return by_the_standard;
  const std::string_view host = authority.substr(by_the_standard);
  const std::string_view name = host.substr(0, host.size() - port_of(host).size());
  const bool is_no_user = name.empty() || name == "localhost" || has_any(name, ".[");
  if (is_no_user && is_number_or_none(port_of(host))) return by_the_standard;
  // After a setting's name, the '@' may as well be inside a secret value. Then nothing is safe to show.
  return has_any(rest.substr(0, last_at), "=") ? rest.size() : last_at + 1;
}

// How much of a path, without its query, holds no secret.
std::size_t safe_length(std::string_view scheme, std::string_view path) {
  // Cameras take "/user=admin&password=...", and content networks sign a path in the same way.
  if (const std::size_t setting = path.find('='); setting != kNowhere) {
    path = path.substr(0, std::min(path.rfind('/', setting) + 1, path.size()));
  }
  if (!lower_case(scheme).starts_with("rtmp") || path.empty()) return path.size();
  // The key follows the application's name, or stands alone.
  const std::size_t application_end = path.find('/', 1);
  return application_end == kNowhere ? 1 : application_end + 1;
}

struct Parts {
  std::string_view scheme;  // with its "://"
  std::string_view login;
  std::string_view shown;
  std::string_view tail;
};

Parts parts_of(std::string_view input) {
  const std::size_t scheme_end = input.find(kSchemeEnd);
  if (scheme_end == kNowhere) return {.shown = input};
  const std::string_view scheme = input.substr(0, scheme_end + kSchemeEnd.size());
  std::string_view rest = input.substr(scheme.size());
  const std::string_view login = rest.substr(0, start_of_host(rest));
  rest.remove_prefix(login.size());
  const std::string_view host = before_any(rest, "/?#&= ");
  std::size_t length = host.size();
  if (!is_number_or_none(port_of(host))) {
    length -= port_of(host).size();  // a password whose host was forgotten
  } else if (rest.substr(length).starts_with('/')) {
    length += safe_length(scheme, before_any(rest.substr(length), "?#"));
  }
  // A lone '@' is how players are told to listen, as in udp://@:1234.
  if (login == "@") return {scheme, {}, input.substr(scheme.size(), length + 1), rest.substr(length)};
  return {scheme, login, rest.substr(0, length), rest.substr(length)};
}

std::string safe_word(std::string_view word) {
  // The sentence's own marks stay.
  const std::string_view bare = word.substr(0, word.find_last_not_of("'\"),.:;") + 1);
  const std::string marks(word.substr(bare.size()));
  if (bare.find(kSchemeEnd) != kNowhere) {
    const std::size_t start = bare.find_last_of("'\"(=,", bare.find(kSchemeEnd)) + 1;
    return std::string(bare.substr(0, start)) + without_secrets(bare.substr(start)) + marks;
  }
  const std::size_t query = bare.find('?');
  return query != kNowhere && has_any(bare.substr(query), "=") ? std::string(bare.substr(0, query)) + marks
                                                               : std::string(word);
}

}  // namespace

std::string without_secrets(std::string_view input) {
  const Parts parts = parts_of(input);
  return std::string(parts.scheme).append(parts.shown);
}

std::vector<std::string> secrets_of(std::string_view input) {
  const Parts parts = parts_of(input);
  std::vector<std::string> secrets;
  for (std::string_view hidden : {parts.login, parts.tail}) {
    if (!hidden.empty()) secrets.emplace_back(hidden);
    while (!hidden.empty()) {
      const std::string_view piece = before_any(hidden, "@:/?#&;,");
      const std::string_view value = piece.substr(piece.find('=') + 1);
      if (!value.empty()) secrets.emplace_back(value);
      hidden.remove_prefix(std::min(piece.size() + 1, hidden.size()));
    }
  }
  return secrets;
}

std::string with_urls_made_safe(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::string_view word = before_any(text, kSpaces);
    safe += safe_word(word);
    safe += text.substr(word.size(), 1);
    text.remove_prefix(std::min(word.size() + 1, text.size()));
  }
  return safe;
}

}  // namespace whet
