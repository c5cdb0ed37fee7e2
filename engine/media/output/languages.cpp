#include "media/output/languages.h"

#include <algorithm>
#include <array>
#include <span>

namespace whet {
namespace {

struct Spelling {
  const char* standard;
  const char* quicktime;
};

// QuickTime's code is in no standard.
constexpr auto kOwnCodes =
    std::to_array<Spelling>({{"fao", "fo "}, {"gle", "iri"}, {"hrv", "hr "}, {"srp", "sr "}, {"swe", "sve"}});
// Any container may have either.
constexpr auto kTwinCodes = std::to_array<Spelling>(
    {{"bod", "tib"}, {"cym", "wel"}, {"cze", "ces"}, {"deu", "ger"}, {"ell", "gre"}, {"eus", "baq"}, {"fas", "per"},
     {"fre", "fra"}, {"hye", "arm"}, {"isl", "ice"}, {"kat", "geo"}, {"mkd", "mac"}, {"msa", "may"}, {"mya", "bur"},
     {"nld", "dut"}, {"nob", "nor"}, {"rum", "ron"}, {"slo", "slk"}, {"sqi", "alb"}, {"zho", "chi"}});

using Column = const char* Spelling::*;

void translate(AVDictionary*& tags, std::span<const Spelling> table, Column from, Column to) {
  const AVDictionaryEntry* language = av_dict_get(tags, "language", nullptr, 0);
  if (language == nullptr) return;
  const auto known = std::ranges::find(table, std::string_view(language->value), from);
  if (known != table.end()) ff::check(av_dict_set(&tags, "language", (*known).*to, 0), "keep a language");
}

}  // namespace

void respell_language(AVDictionary*& tags, std::string_view extension) {
  if (extension == "mov") {
    translate(tags, kOwnCodes, &Spelling::standard, &Spelling::quicktime);
    translate(tags, kTwinCodes, &Spelling::standard, &Spelling::quicktime);
  } else {
    translate(tags, kOwnCodes, &Spelling::quicktime, &Spelling::standard);
  }
}

}  // namespace whet
