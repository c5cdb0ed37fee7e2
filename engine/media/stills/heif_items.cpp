#include "media/stills/heif_items.h"

#include <algorithm>
#include <utility>

#include "core/text.h"

namespace whet {
namespace {

constexpr std::size_t kVersionAndFlags = 4;

// Big-endian numbers one after another, which are zero past the end.
class BoxFields {
 public:
  explicit BoxFields(ByteSpan bytes) : rest_(bytes) {}

  std::uint64_t take(std::size_t size) {
    std::uint64_t value = 0;
    for (const std::uint8_t byte : take_bytes(size)) value = value << 8 | byte;
    return value;
  }
  HeifItems::Id take_id(bool is_wide) { return static_cast<HeifItems::Id>(take(is_wide ? 4 : 2)); }
  ByteSpan take_bytes(std::size_t size) { return part_of(std::exchange(rest_, part_of(rest_, size)), 0, size); }
  std::string_view take_text() {
    const std::string_view text = as_text(rest_).substr(0, as_text(rest_).find('\0'));
    take_bytes(text.size() + 1);
    return text;
  }
  bool has_more() const { return !rest_.empty(); }

 private:
  ByteSpan rest_;
};

FilePart first_of(std::span<const FilePart> boxes, std::string_view type) {
  const auto found = std::ranges::find(boxes, type, &FilePart::type);
  return found != boxes.end() ? *found : FilePart();
}

std::string box_of(std::string_view type, std::string_view content) {
  return big_endian_text(8 + content.size(), 4).append(type).append(content);
}

}  // namespace

ByteSpan HeifItems::Item::property(std::string_view name) const { return first_of(properties, name).data; }

HeifItems::HeifItems(ByteSpan file) : file_(file), meta_(first_of(heif_boxes(file), "meta")) {
  const std::vector<FilePart> boxes = heif_boxes(part_of(meta_.data, kVersionAndFlags));
  primary_ = big_endian(part_of(first_of(boxes, "pitm").data, kVersionAndFlags, 4));
  read_names(first_of(boxes, "iinf").data);
  read_places(first_of(boxes, "iloc").data, first_of(boxes, "idat").data);
  read_properties(first_of(boxes, "iprp").data);
  read_references(first_of(boxes, "iref").data);
}

void HeifItems::read_names(ByteSpan box) {
  const std::size_t count_bytes = big_endian(part_of(box, 0, 1)) == 0 ? 2 : 4;
  for (const FilePart& entry : heif_boxes(part_of(box, kVersionAndFlags + count_bytes))) {
    BoxFields fields(entry.data);
    const std::uint64_t version = fields.take(kVersionAndFlags) >> 24;
    if (version < 2) continue;
    Item& item = items_[fields.take_id(version > 2)];
    fields.take(2);  // its protection
    item.type = as_text(fields.take_bytes(4));
    fields.take_text();  // its name
    item.content_type = fields.take_text();
  }
}

void HeifItems::read_places(ByteSpan box, ByteSpan inner_data) {
  BoxFields fields(box);
  const std::uint64_t version = fields.take(kVersionAndFlags) >> 24;
  const std::uint64_t sizes = fields.take(2);
  const std::size_t offset_bytes = sizes >> 12;
  const std::size_t length_bytes = sizes >> 8 & 15;
  const std::size_t index_bytes = version > 0 ? sizes & 15 : 0;
  for (Id count = fields.take_id(version > 1); count > 0 && fields.has_more(); --count) {
    Item& item = items_[fields.take_id(version > 1)];
    const std::uint64_t method = version > 0 ? fields.take(2) & 15 : 0;
    const bool is_elsewhere = fields.take(2) != 0 || method > 1;
    const ByteSpan base = is_elsewhere ? ByteSpan() : method == 0 ? file_ : inner_data;
    const std::uint64_t start = fields.take(sizes >> 4 & 15);
    std::uint64_t extents = fields.take(2);
    if (offset_bytes + length_bytes == 0) extents = std::min<std::uint64_t>(extents, 1);
    for (; extents > 0 && (fields.has_more() || item.extents.empty()); --extents) {
      fields.take(index_bytes);
      const std::uint64_t offset = fields.take(offset_bytes);
      const std::uint64_t length = fields.take(length_bytes);
      item.extents.push_back(part_of(part_of(base, start), offset, length > 0 ? length : SIZE_MAX));
    }
  }
}

void HeifItems::read_properties(ByteSpan box) {
  const std::vector<FilePart> parts = heif_boxes(box);
  const std::vector<FilePart> properties = heif_boxes(first_of(parts, "ipco").data);
  for (const FilePart& links : parts) {
    if (links.type != "ipma") continue;
    BoxFields fields(links.data);
    const std::uint64_t form = fields.take(kVersionAndFlags);
    const bool has_long_indices = (form & 1) != 0;
    for (std::uint64_t count = fields.take(4); count > 0 && fields.has_more(); --count) {
      Item& item = items_[fields.take_id(form >> 24 > 0)];
      for (std::uint64_t left = fields.take(1); left > 0; --left) {
        // The highest bit says whether it is essential.
        const std::uint64_t index = has_long_indices ? fields.take(2) & 0x7FFF : fields.take(1) & 0x7F;
        if (index > 0 && index <= properties.size()) item.properties.push_back(properties[index - 1]);
      }
    }
  }
}

void HeifItems::read_references(ByteSpan box) {
  const bool is_wide = big_endian(part_of(box, 0, 1)) > 0;
  for (const FilePart& entry : heif_boxes(part_of(box, kVersionAndFlags))) {
    BoxFields fields(entry.data);
    Reference& reference = references_.emplace_back(Reference{.type = entry.type, .from = fields.take_id(is_wide)});
    for (std::uint64_t count = fields.take(2); count > 0 && fields.has_more(); --count) {
      reference.to.push_back(fields.take_id(is_wide));
    }
  }
}

const HeifItems::Item& HeifItems::item(Id id) const {
  static const Item none;
  const auto found = items_.find(id);
  return found != items_.end() ? found->second : none;
}

ByteVector HeifItems::bytes_of(Id id) const {
  ByteVector bytes;
  for (const ByteSpan extent : item(id).extents) {
    if (bytes.size() + extent.size() > file_.size()) return {};
    bytes.insert(bytes.end(), extent.begin(), extent.end());
  }
  return bytes;
}

std::vector<std::string> HeifItems::unknown_names() const {
  std::vector<std::string> names;
  for (const auto& [id, one] : items_) {
    if (one.type == "uri " || (one.type == "mime" && one.content_type != "application/rdf+xml")) {
      names.push_back("a program's own data (" + printable(one.content_type) + ")");
    }
    if (one.type == "rgan") names.emplace_back("the regions");
  }
  if (!item(primary_).property("udes").empty()) names.emplace_back("the picture's description");
  return names;
}

ByteVector HeifItems::with_simple_references() const {
  bool changes = false;
  std::string simple = big_endian_text(1 << 24, kVersionAndFlags);
  for (Reference reference : references_) {
    if (reference.type == "cdsc" || reference.type == "auxl" || reference.type == "thmb") {
      std::vector<Id> to = reference.to;
      std::erase_if(to, [&](Id id) { return item(id).type == "tmap"; });
      if (to.size() > 1) to = {std::ranges::count(to, primary_) > 0 ? primary_ : to.front()};
      changes = changes || to != reference.to;
      reference.to = std::move(to);
    }
    std::string fields = big_endian_text(reference.from, 4) + big_endian_text(reference.to.size(), 2);
    for (const Id id : reference.to) fields += big_endian_text(id, 4);
    if (!reference.to.empty()) simple += box_of(reference.type, fields);
  }
  if (!changes) return {};
  std::string meta(as_text(part_of(meta_.data, 0, kVersionAndFlags)));
  for (const FilePart& box : heif_boxes(part_of(meta_.data, kVersionAndFlags))) {
    meta += box_of(box.type, box.type == "iref" ? simple : as_text(box.data));
  }
  // The old box becomes padding and the new one comes last, so that no item moves.
  const ByteSpan last = heif_boxes(file_).back().whole;
  ByteVector copy(file_.data(), last.data() + last.size());
  const auto overwrite = [&](const std::uint8_t* place, std::string_view bytes) {
    std::ranges::copy(bytes, copy.begin() + (place - file_.data()));
  };
  overwrite(meta_.whole.data() + 4, "free");
  if (big_endian(last.first(4)) != 1) overwrite(last.data(), big_endian_text(last.size(), 4));
  meta = box_of("meta", meta);
  copy.insert(copy.end(), meta.begin(), meta.end());
  return copy;
}

}  // namespace whet
