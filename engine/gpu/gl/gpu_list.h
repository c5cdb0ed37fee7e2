// The machine's GPUs, as EGL finds them, and the user's choice among them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace whet::gpu {

struct Gpu {
  void* device = nullptr;  // an EGLDeviceEXT
  std::string name;
};

bool has_gpu_node();
// Without software renderers. It opens no context, and loads no driver where there is no GPU.
std::vector<Gpu> list_gpus();
// "0: NAME, 1: NAME".
std::string numbered(const std::vector<Gpu>& gpus);

// The value of WHET_GPU, which is empty if the choice is left to Whet.
std::string_view gpu_choice();
// All of them, or the one with that number. Throws Error if there is no such one.
std::vector<Gpu> chosen_among(std::vector<Gpu> gpus, std::string_view choice);

}  // namespace whet::gpu
