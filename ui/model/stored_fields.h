// Reads an object in one of the window's files. A value of the wrong kind is an Error, never a default.
#pragma once

#include <functional>
#include <limits>
#include <set>

#include "core/text.h"
#include "ui/model/json_values.h"

namespace whet::ui {

// Each reader gives nothing for a key that is left out.
class StoredFields {
 public:
  StoredFields(const QJsonValue& stored, std::string_view what) : object_(stored.toObject()) {
    if (!stored.isObject()) throw Error("{} must be a JSON object", what);
  }

  std::optional<QJsonValue> any(const char* key) {
    read_.insert(key);
    return object_.contains(key) ? std::optional(object_.value(key)) : std::nullopt;
  }

  std::optional<bool> flag(const char* key) {
    return checked(key, "true or false", &QJsonValue::isBool, [](const QJsonValue& value) { return value.toBool(); });
  }

  std::optional<std::string> text(const char* key) {
    return checked(key, "text", &QJsonValue::isString,
                   [](const QJsonValue& value) { return value.toString().toStdString(); });
  }

  std::optional<double> number(const char* key, double lowest, double highest) {
    const auto fits = [&](const QJsonValue& value) {
      return value.isDouble() && value.toDouble() >= lowest && value.toDouble() <= highest;
    };
    return checked(key, fmt::format("a number from {:g} to {:g}", lowest, highest), fits,
                   [](const QJsonValue& value) { return value.toDouble(); });
  }

  template <typename Integer>
  std::optional<Integer> whole(const char* key, Integer lowest = std::numeric_limits<Integer>::min(),
                               Integer highest = std::numeric_limits<Integer>::max()) {
    const auto fits = [&](const QJsonValue& value) {
      // Anything else gives the fallback.
      return value.toInteger(0) == value.toInteger(1) && value.toInteger() >= lowest && value.toInteger() <= highest;
    };
    return checked(key, fmt::format("a whole number from {} to {}", lowest, highest), fits,
                   [](const QJsonValue& value) { return static_cast<Integer>(value.toInteger()); });
  }

  template <typename Choice>
  std::optional<Choice> choice(const char* key, std::span<const std::string_view> names) {
    const auto find = [&](const QJsonValue& value) { return choice_from_json<Choice>(value, names); };
    return checked(key, alternatives(names), find, [&](const QJsonValue& value) { return *find(value); });
  }

  template <typename Choice>
  Choice required_choice(const char* key, std::span<const std::string_view> names) {
    if (const std::optional<Choice> chosen = choice<Choice>(key, names)) return *chosen;
    throw Error("'{}' is missing", key);
  }

  // The setting behind a misspelt key would be lost.
  void refuse_unread() const {
    for (const QString& key : object_.keys()) {
      if (!read_.contains(key.toStdString())) throw Error("there is no field '{}'", printable(key.toStdString()));
    }
  }

 private:
  template <typename Fits, typename Convert>
  std::optional<std::invoke_result_t<Convert, QJsonValue>> checked(const char* key, std::string_view allowed,
                                                                   const Fits& fits, const Convert& convert) {
    const std::optional<QJsonValue> value = any(key);
    if (!value) return std::nullopt;
    if (!std::invoke(fits, *value)) throw Error("'{}' must be {}", key, allowed);
    return convert(*value);
  }

  QJsonObject object_;
  std::set<std::string> read_;
};

}  // namespace whet::ui
