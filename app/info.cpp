#include "backends/start.h"
#include "commands.h"

namespace whet {
namespace {

void list_backends(Format format) {
  Table table(format, {"backend", "available", "detail"});
  for (const BackendStatus& status : probe_backends()) {
    table.add({std::string(name_of(status.backend)), status.available, status.detail});
  }
  table.finish();
}

}  // namespace

void add_info_command(CommandLine& program) {
  add_listing(program, "info", "Show the SIMD level, OpenGL renderer and CUDA device, or why one is missing",
              list_backends);
}

}  // namespace whet
