#include "media/output/encoder_choice.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "media/ffmpeg/decoder.h"
#include "media/ffmpeg/versions.h"
#include "media/fields.h"
#include "media/output/converter.h"
#include "media/output/encoder_settings.h"

namespace whet {
namespace {

// Enough for a key frame, and for frames that are predicted from both sides.
constexpr int kTrialFrames = 4;
// In decibels. A sound encoder gives over 40, and swapped planes, a wrong stride or a stale frame under 25.
constexpr double kLeastTrialPsnr = 32;

// Waves that drift, and differ in each plane. `like` gives the size.
Frame trial_frame(const PlaneFormat& like, int number) {
  Frame frame{.channels = Channels::kYuv, .chroma_shift_x = 1, .chroma_shift_y = 1};
  for (int index = 0; index < 3; ++index) {
    Plane& plane = frame.planes[index] = Plane(frame.plane_format(index, like));
    const auto wave = [&](int at, double period) { return 45 * std::sin((at + 3 * number) / period + 2 * index); };
    std::vector<double> across(plane.width());
    for (int x = 0; x < plane.width(); ++x) across[x] = 128 + wave(x, 7);
    for (int y = 0; y < plane.height(); ++y) {
      const double down = wave(y, 11);
      for (int x = 0; x < plane.width(); ++x) plane.set(x, y, static_cast<int>((across[x] + down) * like.scale()));
    }
  }
  return frame;
}

bool is_close(const Plane& decoded, const Plane& original) {
  if (decoded.format() != original.format()) return false;
  double squares = 0;
  for (int y = 0; y < original.height(); ++y) {
    for (int x = 0; x < original.width(); ++x) {
      const double error = decoded.at(x, y) - original.at(x, y);
      squares += error * error;
    }
  }
  const double peak = original.format().max_value();
  return squares / original.width() / original.height() <= peak * peak / std::pow(10, kLeastTrialPsnr / 10);
}

// Encodes a few frames of the real size and depth, and decodes them in software. Throws Error.
bool comes_out_right(const EncoderChoice& choice, EncoderUse use, const Container& container, const Frame& first) {
  const EncoderSpec& spec = *choice.spec;
  use.crf = usual_crf(spec.codec);
  use.most_bits = 0;
  const PlaneFormat size{.width = spec.padded_side(first.width()),
                         .height = spec.padded_side(first.height()),
                         .depth = ff::layout_of(spec.format_for(first, container, use.encoding)).depth};
  const Frame model = trial_frame(size, 0);
  Converter converter(model, spec, container, [](const Message&) {}, use.encoding);
  const ff::FramePtr picture = converter.convert(model);
  const AVRational time_base = av_inv_q(ff::to_av(use.frame_rate));
  VideoEncoder encoder(choice, use, *picture, time_base, encoder_options(spec, use, *picture));
  const ff::ParametersPtr stream(ff::allocated(avcodec_parameters_alloc()));
  ff::check(avcodec_parameters_from_context(stream.get(), &encoder.context()), "describe the video");
  ff::Decoder decoder("the trial", *stream, time_base, ff::Latency::kLow);

  int right = 0;
  int decoded = 0;
  const auto decode = [&](const AVPacket* packet) {
    decoder.send(packet);
    while (ff::FramePtr back = decoder.receive()) {
      const Frame original = trial_frame(size, decoded++);
      ff::settle_tags(*back);
      if (!ff::is_plain_planar(static_cast<AVPixelFormat>(back->format))) continue;
      right += int{std::ranges::equal(ff::to_frame(std::move(back), time_base).planes, original.planes, is_close)};
    }
  };
  const auto take = [&](AVPacket& packet) { decode(&packet); };
  for (int number = 0; number < kTrialFrames; ++number) {
    const ff::FramePtr next = converter.convert(trial_frame(size, number));
    next->pts = number;
    encoder.encode(next.get(), take);
  }
  encoder.encode(nullptr, take);
  decode(nullptr);
  return decoded == kTrialFrames && right == kTrialFrames && !decoder.take_damage();
}

// An encoder that takes pictures from memory finds its device by itself.
std::vector<std::string> devices_for(const EncoderSpec& spec) {
  if (spec.device == AV_HWDEVICE_TYPE_NONE) return {""};
  std::vector<std::string> nodes;
  std::error_code failure;
  for (std::filesystem::directory_iterator entry("/dev/dri", failure), end; !failure && entry != end;
       entry.increment(failure)) {
    if (entry->path().filename().string().starts_with("renderD")) nodes.push_back(entry->path().string());
  }
  std::ranges::sort(nodes);
  return nodes;
}

// What the picture has, and software would keep. Empty if there is nothing of the kind.
std::string_view lost_in_hardware(const EncoderUse& use, const Container& container, const Frame& first) {
  const EncoderSpec& software = general_encoder(*use.encoding.codec);
  if (software.marks_fields && has_fields(first)) return "interlaced fields";
  return ff::layout_of(software.format_for(first, container, use.encoding)).alpha ? "transparency" : "";
}

std::optional<EncoderChoice> choose_hardware(std::span<const EncoderSpec> rows, const EncoderUse& use,
                                             const Container& container, const Frame& first, const Notify& warn) {
  std::string reasons;
  const auto note = [&](const EncoderSpec& row, std::string_view reason) {
    reasons += fmt::format("{}{} {}", reasons.empty() ? "" : "; ", row.hardware, reason);
  };
  const auto passes = [&](const EncoderChoice& choice) {
    try {
      if (comes_out_right(choice, use, container, first)) return true;
      note(*choice.spec, "gave a wrong picture in a trial");
    } catch (const Error&) {
      note(*choice.spec, fmt::format("has no device that takes {}x{}", first.width(), first.height()));
    }
    return false;
  };
  const std::string_view lost = lost_in_hardware(use, container, first);
  for (const EncoderSpec& row : rows) {
    if (row.codec != use.encoding.codec || row.hardware.empty()) continue;
    const std::vector<std::string> devices = devices_for(row);
    if (!lost.empty()) {
      note(row, fmt::format("would lose the {}", lost));
    } else if (avcodec_find_encoder_by_name(row.name) == nullptr) {
      note(row, "is not in this FFmpeg");
    } else if (devices.empty()) {
      note(row, "has no device");
    } else {
      for (const std::string& device : devices) {
        if (EncoderChoice choice{&row, device}; passes(choice)) return choice;
      }
    }
  }
  warn(fmt::format("{} is encoded in software, since no hardware will do{}", name_of(*use.encoding.codec),
                   reasons.empty() ? " for that codec" : ": " + reasons));
  return std::nullopt;
}

}  // namespace

EncoderChoice choose_encoder(std::span<const EncoderSpec> rows, const EncoderUse& use, const Container& container,
                             const Frame& first, const Notify& warn) {
  if (use.encoding.encoder == EncoderKind::kHardware) {
    if (std::optional<EncoderChoice> hardware = choose_hardware(rows, use, container, first, warn)) return *hardware;
  }
  const auto quicker = std::ranges::find_if(rows, [&](const EncoderSpec& row) {
    return row.codec == use.encoding.codec && row.hardware.empty() && row.suits != nullptr && row.suits(first, use) &&
           avcodec_find_encoder_by_name(row.name) != nullptr;
  });
  return {quicker != rows.end() ? &*quicker : &general_encoder(*use.encoding.codec)};
}

}  // namespace whet
