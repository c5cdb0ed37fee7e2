// The engine's values, as the window's files hold them.
#pragma once

#include <QJsonDocument>
#include <QJsonObject>
#include <algorithm>
#include <optional>
#include <span>

#include "core/error.h"
#include "filters/preset.h"
#include "ui/base/strings.h"

namespace whet::ui {

// Throws an Error that names the line at fault.
inline QJsonObject parse_json_object(const QByteArray& text) {
  QJsonParseError failure;
  const QJsonDocument document = QJsonDocument::fromJson(text, &failure);
  if (failure.error != QJsonParseError::NoError) {
    // The offset is just past the byte at fault.
    const qsizetype line = text.left(std::max(failure.offset - 1, 0)).count('\n') + 1;
    throw Error("line {}: {}", line, failure.errorString().toStdString());
  }
  return document.object();
}

// As a preset. Both throw.
inline QJsonObject chain_to_json(const Chain& chain) {
  return QJsonDocument::fromJson(QByteArray::fromStdString(format_preset({.name = "last", .chain = chain}))).object();
}
inline Chain chain_from_json(const QJsonValue& stored) {
  return parse_preset(QJsonDocument(stored.toObject()).toJson().toStdString(), "chain").chain;
}

// `names` are those of the enumeration, in its order.
template <typename Choice>
QString choice_to_json(Choice choice, std::span<const std::string_view> names) {
  return qt(names[static_cast<std::size_t>(choice)]);
}

template <typename Choice>
std::optional<Choice> choice_from_json(const QJsonValue& stored, std::span<const std::string_view> names) {
  const auto name = std::ranges::find(names, stored.toString().toStdString());
  return name == names.end() ? std::nullopt : std::optional(static_cast<Choice>(name - names.begin()));
}

}  // namespace whet::ui
