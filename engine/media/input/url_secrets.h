// Keeps a URL's passwords, tokens and keys out of whatever is shown or stored.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace whet {

// A URL without its user and password, its query, settings in its path, and RTMP's stream key.
// A URL that has none of these comes back as it is, and so does a word that is no URL.
std::string without_secrets(std::string_view input);

// What without_secrets() leaves out, whole and as single values, since a server may repeat any of them.
std::vector<std::string> secrets_of(std::string_view input);

// Text in which every URL has been through without_secrets(), and a relative one has lost its query.
std::string with_urls_made_safe(std::string_view text);

}  // namespace whet
