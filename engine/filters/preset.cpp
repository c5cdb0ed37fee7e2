#include "filters/preset.h"

#include <nlohmann/json.hpp>

#include <algorithm>

#include "core/error.h"
#include "core/text.h"
#include "filters/registry.h"
#include "filters/typed_json.h"

namespace whet {
namespace {

using Json = nlohmann::ordered_json;

// A misspelt key would otherwise be ignored, and its setting silently lost.
void require_object(const Json& object, std::string_view what, std::initializer_list<std::string_view> keys) {
  if (!object.is_object()) throw Error("{} must be a JSON object", what);
  for (const auto& [key, value] : object.items()) {
    if (std::ranges::count(keys, key) == 0) {
      throw Error("{} has no field '{}'; use {}", what, printable(key), alternatives({keys.begin(), keys.size()}));
    }
  }
}

// Programs that write JSON give null for what is left out.
Json field(const Json& object, const char* key, const Json& otherwise) {
  Json value = object.value(key, otherwise);
  if (value.is_null()) return otherwise;
  if (value.type() != otherwise.type()) throw Error("'{}' must be a JSON {}", key, otherwise.type_name());
  return value;
}

// A number may be written as text, and the reverse.
std::string as_text(const Json& value) { return value.is_string() ? value.get<std::string>() : value.dump(); }

void check_version(const Json& root) {
  const auto version = root.contains("version") ? parse_number(as_text(root["version"])) : std::nullopt;
  if (version > kPresetVersion) {
    throw Error("it is from a newer Whet (version {}, and this one reads {}); upgrade Whet", *version, kPresetVersion);
  }
  if (version != kPresetVersion) throw Error("it has no version number, so it is not a Whet preset");
}

Stage read_stage(const Json& entry) {
  require_object(entry, "a filter", {"filter", "bypassed", "parameters"});
  Stage stage(find_filter(field(entry, "filter", "").get<std::string>()));
  stage.bypassed = field(entry, "bypassed", false).get<bool>();
  const Json parameters = field(entry, "parameters", Json::object());
  for (const auto& [name, value] : parameters.items()) {
    stage.settings.set_from_text(name, as_text(value));
  }
  return stage;
}

Json write_stage(const Stage& stage) {
  Json parameters = Json::object();
  for (const Parameter& parameter : stage.filter->parameters) {
    const Value& value = stage.settings.value(parameter.name);
    const std::string text = format_value(value);
    parameters[std::string(parameter.name)] = std::holds_alternative<double>(value) ? Json::parse(text) : Json(text);
  }
  return {{"filter", stage.filter->name}, {"bypassed", stage.bypassed}, {"parameters", parameters}};
}

}  // namespace

std::string format_preset(const Preset& preset) {
  Json filters = Json::array();
  for (const Stage& stage : preset.chain) filters.push_back(write_stage(stage));
  const Json root = {
      {"version", kPresetVersion}, {"name", preset.name}, {"description", preset.description}, {"filters", filters}};
  try {
    return root.dump(2) + '\n';
  } catch (const Json::type_error&) {
    throw Error("a preset cannot hold a name that is not UTF-8; rename the preset or its kernel file");
  }
}

Preset parse_preset(std::string_view json, std::string_view origin) {
  try {
    const Json root = parse_typed_json(json);
    check_version(root);
    require_object(root, "a preset", {"version", "name", "description", "filters"});
    if (!root.contains("filters") || root["filters"].is_null()) throw Error("it has no list of 'filters'");
    Preset preset{.name = field(root, "name", "").get<std::string>(),
                  .description = field(root, "description", "").get<std::string>()};
    for (const Json& entry : field(root, "filters", Json::array())) preset.chain.push_back(read_stage(entry));
    check_chain(preset.chain);
    return preset;
  } catch (const Error& error) {
    throw Error("{}: {}", origin, error.what());
  }
}

}  // namespace whet
