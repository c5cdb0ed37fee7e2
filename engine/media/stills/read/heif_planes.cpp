#include "media/stills/read/heif_planes.h"

#include <cmath>

#include "core/frame_format.h"
#include "media/ffmpeg/decoder.h"
#include "media/ffmpeg/frames.h"

namespace whet {
namespace {

using Id = HeifItems::Id;

// A size and the offset of its centre, as fractions. One that does not fit is ignored.
void apply_clean_aperture(ByteSpan box, HeifFraming& framing) {
  const auto fraction = [&](std::size_t index) {
    return static_cast<std::int32_t>(big_endian(part_of(box, 8 * index, 4))) /
           static_cast<double>(big_endian(part_of(box, 8 * index + 4, 4)));
  };
  Rect& part = framing.part;
  const double across = framing.turn.swaps ? part.height : part.width;
  const double down = framing.turn.swaps ? part.width : part.height;
  const double width = std::round(fraction(0));
  const double height = std::round(fraction(1));
  const double x = std::floor((across - width) / 2 + fraction(2));
  const double y = std::floor((down - height) / 2 + fraction(3));
  const bool fits = width >= 1 && height >= 1 && x >= 0 && y >= 0 && x + width <= across && y + height <= down;
  if (!fits) return;
  const SharePoint a = framing.turn.inverse()({x / across, y / down});
  const SharePoint b = framing.turn.inverse()({(x + width) / across, (y + height) / down});
  const auto pixels = [](double share, int side) { return static_cast<int>(std::lround(share * side)); };
  part = {.x = part.x + pixels(std::min(a.x, b.x), part.width),
          .y = part.y + pixels(std::min(a.y, b.y), part.height),
          .width = pixels(std::abs(a.x - b.x), part.width),
          .height = pixels(std::abs(a.y - b.y), part.height)};
}

struct TileGrid {
  std::vector<Id> tiles;
  int columns = 1;
};

// Without tiles unless they are all HEVC, with one configuration.
TileGrid grid_of(const HeifItems& items, Id id, int width, int height) {
  TileGrid grid{.tiles = {id}};
  if (items.item(id).type == "grid") {
    const ByteVector fields = items.bytes_of(id);
    const auto number = [&](std::size_t at, std::size_t size) { return big_endian(part_of(fields, at, size)); };
    const std::size_t side_bytes = (number(1, 1) & 1) != 0 ? 4 : 2;
    const auto tiles =
        std::ranges::find_if(items.references(), [&](const auto& one) { return one.type == "dimg" && one.from == id; });
    if (tiles == items.references().end() || tiles->to.size() != std::size_t{number(2, 1) + 1} * (number(3, 1) + 1) ||
        std::cmp_not_equal(number(4, side_bytes), width) ||
        std::cmp_not_equal(number(4 + side_bytes, side_bytes), height)) {
      return {};
    }
    grid = {.tiles = tiles->to, .columns = static_cast<int>(number(3, 1)) + 1};
  }
  const ByteSpan configuration = items.item(grid.tiles.front()).property("hvcC");
  const bool is_plain = std::ranges::all_of(grid.tiles, [&](Id tile) {
    return items.item(tile).type == "hvc1" && std::ranges::equal(items.item(tile).property("hvcC"), configuration);
  });
  return is_plain && !configuration.empty() ? grid : TileGrid();
}

ff::Decoder hevc_decoder(ByteSpan configuration) {
  const ff::ParametersPtr stream(ff::allocated(avcodec_parameters_alloc()));
  stream->codec_type = AVMEDIA_TYPE_VIDEO;
  stream->codec_id = AV_CODEC_ID_HEVC;
  stream->extradata =
      static_cast<std::uint8_t*>(ff::allocated(av_mallocz(configuration.size() + AV_INPUT_BUFFER_PADDING_SIZE)));
  stream->extradata_size = static_cast<int>(configuration.size());
  std::ranges::copy(configuration, stream->extradata);
  return {"HEIC", *stream, {1, 1}, ff::Latency::kAny};
}

// Joins tiles into one part of the picture.
class Mosaic {
 public:
  Mosaic(const TileGrid& grid, const Rect& part) : grid_(grid), part_(part), is_placed_(grid.tiles.size()) {}

  // False if it does not go with the others.
  bool place(ff::FramePtr picture) {
    const std::int64_t index = picture->pts;
    ff::settle_tags(*picture);
    if (index < 0 || index >= std::ssize(is_placed_) ||
        !ff::is_plain_planar(static_cast<AVPixelFormat>(picture->format)))
      return false;
    const Frame tile = ff::to_frame(std::move(picture), {1, 1});
    if (frame_.empty() && !begin_like(tile)) return false;
    if (format_of(tile) != tile_format_) return false;
    const int left = static_cast<int>(index % grid_.columns) * tile.width() - part_.x;
    const int top = static_cast<int>(index / grid_.columns) * tile.height() - part_.y;
    for (int i = 0; i < tile.plane_count(); ++i) {
      paste(tile.planes[i], i > 0 ? left >> tile.chroma_shift_x : left, i > 0 ? top >> tile.chroma_shift_y : top,
            frame_.planes[i]);
    }
    is_placed_[index] = true;
    return true;
  }

  bool is_complete() const { return std::ranges::count(is_placed_, false) == 0; }
  const Frame& frame() const { return frame_; }

 private:
  bool begin_like(const Frame& tile) {
    const std::int64_t rows = std::ssize(grid_.tiles) / grid_.columns;
    const bool covers = std::int64_t{tile.width()} * grid_.columns >= part_.x + part_.width &&
                        tile.height() * rows >= part_.y + part_.height;
    const bool splits_chroma = part_.x % (1 << tile.chroma_shift_x) != 0 || part_.y % (1 << tile.chroma_shift_y) != 0;
    if (!covers || splits_chroma || tile.channels == Channels::kRgb) return false;
    tile_format_ = format_of(tile);
    frame_ = {.channels = tile.channels,
              .chroma_shift_x = tile.chroma_shift_x,
              .chroma_shift_y = tile.chroma_shift_y,
              .colour = tile.colour};
    for (int i = 0; i < tile.plane_count(); ++i) {
      frame_.planes[i] =
          Plane(frame_.plane_format(i, {.width = part_.width, .height = part_.height, .depth = tile.depth()}));
    }
    return true;
  }

  static void paste(const Plane& from, int left, int top, const Plane& to) {
    const int x = std::max(left, 0);
    const int y = std::max(top, 0);
    const int width = std::min(left + from.width(), to.width()) - x;
    const int height = std::min(top + from.height(), to.height()) - y;
    if (width > 0 && height > 0)
      to.crop({x, y, width, height}).copy_from(from.crop({x - left, y - top, width, height}));
  }

  const TileGrid& grid_;
  Rect part_;
  std::vector<bool> is_placed_;
  FrameFormat tile_format_;
  Frame frame_;
};

std::optional<HeifPlanes> decode_item(const HeifItems& items, Id id, int width, int height, const Rect& part) {
  const TileGrid grid = grid_of(items, id, width, height);
  if (grid.tiles.empty()) return std::nullopt;
  ff::Decoder decoder = hevc_decoder(items.item(grid.tiles.front()).property("hvcC"));
  Mosaic mosaic(grid, part);
  for (std::size_t index = 0; index <= grid.tiles.size(); ++index) {
    ff::PacketPtr packet;
    if (index < grid.tiles.size()) {
      const ByteVector bytes = items.bytes_of(grid.tiles[index]);
      packet = ff::new_packet();
      ff::check(av_new_packet(packet.get(), static_cast<int>(bytes.size())), "hold a tile");
      std::ranges::copy(bytes, packet->data);
      packet->pts = static_cast<std::int64_t>(index);
    }
    decoder.send(packet.get());
    while (ff::FramePtr picture = decoder.receive()) {
      if (!mosaic.place(std::move(picture))) return std::nullopt;
    }
  }
  if (!mosaic.is_complete()) return std::nullopt;
  return HeifPlanes{.frame = mosaic.frame(), .is_damaged = decoder.take_damage() || decoder.take_complaint()};
}

std::optional<Id> alpha_of(const HeifItems& items) {
  for (const HeifItems::Reference& reference : items.references()) {
    if (reference.type != "auxl" || std::ranges::count(reference.to, items.primary()) == 0) continue;
    const ByteSpan kind = items.item(reference.from).property("auxC");
    if (contains(kind, "urn:mpeg:hevc:2015:auxid:1") || contains(kind, ":auxiliary:alpha")) return reference.from;
  }
  return std::nullopt;
}

}  // namespace

HeifFraming framing_of(const HeifItems& items, int width, int height) {
  HeifFraming framing{.part = {.width = width, .height = height}};
  PictureTurn& turn = framing.turn;
  for (const FilePart& property : items.item(items.primary()).properties) {
    const std::uint32_t first = big_endian(part_of(property.data, 0, 1));
    if (property.type == "clap") apply_clean_aperture(property.data, framing);
    if (property.type == "imir") ((first & 1) != 0 ? turn.flips_x : turn.flips_y) ^= true;
    // Quarter turns, anticlockwise.
    for (std::uint32_t left = property.type == "irot" ? first & 3 : 0; left > 0; left--) {
      turn = {.swaps = !turn.swaps, .flips_x = turn.flips_y, .flips_y = !turn.flips_x};
    }
  }
  return framing;
}

std::optional<HeifPlanes> decode_heif_planes(const HeifItems& items, int width, int height, const Rect& part) {
  std::optional<HeifPlanes> picture = decode_item(items, items.primary(), width, height, part);
  const std::optional<Id> alpha_id = alpha_of(items);
  if (!picture || !alpha_id) return picture;
  Frame& frame = picture->frame;
  // FFmpeg has no form with alpha for the others.
  if (frame.channels != Channels::kYuv || frame.depth() > 10) return std::nullopt;
  const bool has_its_size =
      std::ranges::equal(items.item(*alpha_id).property("ispe"), items.item(items.primary()).property("ispe"));
  const std::optional<HeifPlanes> alpha =
      has_its_size ? decode_item(items, *alpha_id, width, height, part) : std::nullopt;
  if (!alpha || alpha->frame.depth() != frame.depth()) return std::nullopt;
  frame.alpha = alpha->frame.planes[0];
  picture->is_damaged = picture->is_damaged || alpha->is_damaged;
  return picture;
}

}  // namespace whet
