#include "ui/model/chain_document.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/error.h"
#include "filters/preset_library.h"
#include "filters/target_size.h"
#include "ui/model/chain_parts.h"

namespace whet::ui {
namespace {

bool has_gain(const Stage& stage) { return with_strength({stage}, 0) != Chain{stage}; }

bool responds_to_strength(const Chain& chain) {
  return std::ranges::any_of(chain, [](const Stage& stage) { return !stage.bypassed && has_gain(stage); });
}

// Before an `upscale` that has the last word on the size, so that what is kept fills that size. Otherwise at the end.
Chain::const_iterator place_for_crop(const Chain& chain) {
  const auto last = std::find_if(chain.rbegin(), chain.rend(),
                                 [](const Stage& stage) { return !stage.bypassed && is_reshaping(stage); });
  return last != chain.rend() && &*last == running_stage(chain, "upscale") ? std::prev(last.base()) : chain.end();
}

// It gives the picture that the crop is taken from.
Chain before_crop(const Chain& chain) { return place_for_crop(chain) == chain.end() ? chain : without_upscale(chain); }

}  // namespace

const Parameter& percent_strength_parameter() {
  static const Parameter percent{.name = strength_parameter().name,
                                 .label = strength_parameter().label,
                                 .help = "How much to sharpen. 0% is the original, and 100% the preset as it stands.",
                                 .unit = "%",
                                 .maximum = 100 * strength_parameter().maximum,
                                 .initial = 100.0};
  return percent;
}

std::optional<Chain> ChainDocument::applied_pinned() const {
  return pinned() ? std::optional(cropped(with_strength(*pinned(), pinned_strength()))) : std::nullopt;
}

void ChainDocument::begin_with(Chain chain, double strength, Origin origin) {
  now_ = {.chain = std::move(chain), .strength = strength, .origin = std::move(origin)};
  announce();
}

void ChainDocument::replace(Chain chain, const Origin& origin) {
  edit([&](Version& next) {
    next.chain = std::move(chain);
    next.origin = origin;
  });
}

void ChainDocument::revise(const std::function<void(Chain&)>& change, const std::string& gesture) {
  edit([&](Version& next) { change(next.chain); }, gesture);
}

void ChainDocument::add(const FilterSpec& filter) {
  edit([&](Version& next) { next.chain.push_back(gentle_stage(filter)); });
}

void ChainDocument::remove(std::size_t stage) {
  if (stage >= chain().size()) return;
  edit([&](Version& next) { next.chain.erase(next.chain.begin() + static_cast<std::ptrdiff_t>(stage)); });
}

void ChainDocument::swap_stages(std::size_t first, std::size_t second) {
  edit([&](Version& next) { std::swap(next.chain.at(first), next.chain.at(second)); });
}

void ChainDocument::set_bypassed(std::size_t stage, bool bypassed) {
  edit([&](Version& next) { next.chain.at(stage).bypassed = bypassed; });
}

void ChainDocument::set_value(std::size_t stage, std::string_view parameter, std::string_view text) {
  edit([&](Version& next) { next.chain.at(stage).settings.set_from_text(parameter, text); },
       fmt::format("{} {}", stage, parameter));
}

double ChainDocument::strength_in_percent() const {
  return responds_to_strength(chain()) ? std::round(1e4 * strength()) / 100 : 0;
}

void ChainDocument::set_strength_in_percent(std::string_view text) {
  const auto change = [&](Version& next) {
    next.strength = std::get<double>(parse_value(percent_strength_parameter(), text)) / 100;
    if (next.strength == 0 || responds_to_strength(next.chain)) return;
    const auto resting = std::ranges::find_if(next.chain, has_gain);
    if (resting != next.chain.end()) {
      resting->bypassed = false;
    } else {
      const Chain usual = builtin_presets().front().chain;
      next.chain.insert(next.chain.begin(), usual.begin(), usual.end());
    }
  };
  edit(change, "strength");
}

void ChainDocument::set_origin(const Origin& origin) {
  if (std::exchange(now_.origin, origin) != origin) announce();
}

Chain ChainDocument::cropped(Chain chain) const {
  if (!crop() || drawing_crop_) return chain;
  const auto& [x, y, width, height] = *crop();
  chain.insert(place_for_crop(chain),
               parse_chain(fmt::format("crop=x={}:y={}:width={}:height={}", x, y, width, height)).front());
  return chain;
}

Chain ChainDocument::previewed(const Chain& chain) const { return drawing_crop_ ? before_crop(chain) : chain; }

std::size_t ChainDocument::place_in_applied(std::size_t stage) const {
  const bool follows_crop =
      crop() && !drawing_crop_ && place_for_crop(chain()) - chain().begin() <= static_cast<std::ptrdiff_t>(stage);
  return follows_crop ? stage + 1 : stage;
}

void ChainDocument::set_crop(const std::optional<Rect>& crop) {
  const bool was_drawing = std::exchange(drawing_crop_, false);
  if (crop != now_.crop) {
    edit([&](Version& next) { next.crop = crop; });
  } else if (was_drawing) {
    announce();
  }
}

void ChainDocument::forget_crop() {
  for (std::vector<Version>* history : {&past_, &future_}) {
    for (Version& version : *history) version.crop.reset();
  }
  const bool had_effect = std::exchange(now_.crop, std::nullopt).has_value();
  if (std::exchange(drawing_crop_, false) || had_effect) announce();
}

void ChainDocument::set_drawing_crop(bool drawing) {
  if (std::exchange(drawing_crop_, drawing) != drawing) announce();
}

void ChainDocument::set_pinned(bool pinned) {
  edit([&](Version& next) {
    next.pinned = pinned ? std::optional(next.chain) : std::nullopt;
    next.pinned_strength = pinned ? next.strength : 1;
    next.pinned_origin = pinned ? next.origin : Origin();
  });
}

void ChainDocument::swap_with_pinned() {
  if (!pinned()) return;
  edit([](Version& next) {
    std::swap(next.chain, *next.pinned);
    std::swap(next.strength, next.pinned_strength);
    std::swap(next.origin, next.pinned_origin);
  });
}

void ChainDocument::edit(const std::function<void(Version&)>& change, const std::string& gesture) {
  constexpr int kGesturePause = 800;  // milliseconds
  constexpr std::size_t kLongestHistory = 500;
  Version next = now_;
  try {
    change(next);
    check_chain(next.chain);
  } catch (const std::exception& error) {
    events_.notice({.kind = Notice::Kind::kWarning, .text = qt(error.what()), .topic = "edit"});
    // Controls go back to the values in force.
    announce();
    return;
  }
  if (next == now_) return;
  const bool loses_crop =
      next.crop && shaped_like({}, before_crop(next.chain)) != shaped_like({}, before_crop(now_.chain));
  if (loses_crop) next.crop.reset();
  if (gesture.empty() || gesture != gesture_ || since_gesture_.hasExpired(kGesturePause)) {
    if (past_.size() == kLongestHistory) past_.erase(past_.begin());
    past_.push_back(now_);
  }
  gesture_ = gesture;
  since_gesture_.start();
  future_.clear();
  now_ = std::move(next);
  events_.notice({.text = loses_crop ? "The picture has a new size, so your crop was removed." : "", .topic = "edit"});
  announce();
}

void ChainDocument::travel(std::vector<Version>& from, std::vector<Version>& to) {
  if (from.empty()) return;
  to.push_back(std::exchange(now_, std::move(from.back())));
  from.pop_back();
  gesture_.clear();
  announce();
}

void ChainDocument::announce() {
  edited();
  events_.changed();
}

}  // namespace whet::ui
