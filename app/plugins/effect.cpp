#include "plugins/effect.h"

#include <utility>

namespace whet::plugins {
namespace {

bool is_blank(const std::string& text) { return text.find_first_not_of(" \t\r\n") == std::string::npos; }

std::string size_of(const whet_picture& picture) {
  return std::to_string(picture.width) + "x" + std::to_string(picture.height);
}

}  // namespace

Effect::Effect(unsigned flags) {
  whet_context* context = nullptr;
  if (whet_open(&context, 0, flags) != WHET_OK) throw Failure("out of memory");
  context_.reset(context);
}

bool Effect::follow(const Controls& controls) {
  if (followed_ == controls) return false;
  const std::optional<Controls> earlier = std::exchange(followed_, controls);
  check(whet_set_strength(context_.get(), controls.strength));
  // Strength may be animated, and a preset is a file to read.
  if (earlier && earlier->preset == controls.preset && earlier->chain == controls.chain) return false;
  follows_ = failing_ = false;
  const std::string preset = is_blank(controls.preset) ? Controls().preset : controls.preset;
  check(is_blank(controls.chain) ? whet_set_preset(context_.get(), preset.c_str())
                                 : whet_set_chain(context_.get(), controls.chain.c_str()));
  follows_ = true;
  return true;
}

whet_picture Effect::result_of(const whet_picture& in) {
  whet_picture out{};
  check(whet_describe_result(context_.get(), &in, &out));
  return out;
}

bool Effect::apply(const Controls& controls, const whet_picture& in, const whet_picture& out) {
  follow(controls);
  if (!follows_) return false;
  try {
    if (const whet_picture result = result_of(in); result.width != in.width || result.height != in.height) {
      throw Failure("the chain turns " + size_of(in) + " into " + size_of(result) +
                    ", and a plug-in must keep the size here; crop and scale in the host");
    }
    process(in, out);
    failing_ = false;
  } catch (const Failure&) {
    if (!std::exchange(failing_, true)) throw;
  }
  return !failing_;
}

void Effect::check(whet_status status) const {
  if (status != WHET_OK) throw Failure(whet_message(context_.get()));
}

}  // namespace whet::plugins
