#include "commands.h"

int main(int argc, char** argv) {
  using namespace whet;
  return run_program("whet", [&] {
    CommandLine program("whet", "Sharpens video, and measures how sharp it is.",
                        "  whet sharpen in.mp4 out.mp4\n"
                        "  whet sharpen demo demo.mp4 --view side-by-side\n"
                        "  whet batch holiday --into sharp\n"
                        "  whet compare in.mp4 -f restore -f um=gain=2\n"
                        "  whet sharpen --help");
    add_sharpen_command(program);
    add_batch_command(program);
    add_measure_command(program);
    add_compare_command(program);
    add_bench_command(program);
    add_filters_command(program);
    add_presets_command(program);
    add_devices_command(program);
    add_info_command(program);
    program.parse(argc, argv);
    return 0;
  });
}
