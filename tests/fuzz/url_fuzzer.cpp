#include "fuzz.h"
#include "media/input/url_secrets.h"

void whet::fuzz::try_text(std::string_view text) {
  require(without_secrets(text).size() <= text.size());
  require(with_urls_made_safe(text).size() <= text.size());
  for (const std::string& secret : secrets_of(text))
    require(!secret.empty() && text.find(secret) != std::string_view::npos);
  // Whatever else a query holds, its password is not shown.
  const std::string url = "https://example.org/live?a=" + std::string(text) + "&password=sesame";
  require(without_secrets(url) == "https://example.org/live");
}
