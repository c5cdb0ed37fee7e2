// Prints the Markdown tables of docs/performance.md and docs/contributors/papers.md.
// scripts/bench builds and runs it.
#include <CLI/CLI.hpp>
#include <fmt/core.h>
#include <opencv2/core/version.hpp>

#include <algorithm>
#include <array>
#include <fstream>

extern "C" {
#include <libavutil/avutil.h>
}

#include "backends/start.h"
#include "bench/restore_parts.h"
#include "bench/rows.h"
#include "core/error.h"
#include "core/simd.h"
#include "core/text.h"
#include "filters/registry.h"

namespace whet::bench {
namespace {

constexpr int kFrames = 4;

struct Size {
  std::string name;
  int width = 0;
  int height = 0;
};

struct PaperRow {
  std::string_view model;
  std::string_view chain;
  double cpu = 0;  // frames a second on one core of a Core 2 Quad
  double gpu = 0;  // on a GeForce GTX 280
};

constexpr std::array<PaperRow, 8> kTable4{{{"Sobel", "sobel", 25.6, 3100},
                                           {"MFB", "mfb", 2.75, 57},
                                           {"UM 3", "um=radius=3:gain=2", 9.4, 1140},
                                           {"UM 7", "um=radius=7:gain=2", 2.5, 537},
                                           {"UM 15", "um=radius=15:gain=2", 0.6, 154},
                                           {"SDG 3", "sdg=radius=3", 5.5, 1130},
                                           {"SDG 7", "sdg=radius=7", 1.6, 559},
                                           {"SDG 15", "sdg=radius=15", 0.4, 147}}};

// About three digits, and never an exponent.
std::string figure(double value) {
  return fmt::format("{:.{}f}", value, value < 0.1 ? 3 : value < 10 ? 2 : value < 100 ? 1 : 0);
}

void print_line(std::string_view line) {
  fmt::print("{}\n", line);
  std::fflush(stdout);
}

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trimmed(split(line, ':').back()));
  }
  return "An unknown processor";
}

void print_comparison(const Size& size, const std::vector<Row>& rows) {
  print_line(fmt::format("\n### {}×{}\n", size.width, size.height));
  print_line("| Work | Whet, ms | MB | Two threads | OpenCV, ms | MB | Lead | FFmpeg, ms | MB | Lead |");
  print_line("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
  for (const Row& row : rows) {
    const std::vector<Plane> frames = make_frames(size.width, size.height, kFrames, row.moving_share);
    std::vector<Entrant> entrants{{row.whet}, {row.whet, 2}};
    for (const Contender& peer : {row.opencv, row.ffmpeg}) {
      if (peer) entrants.push_back({peer});
    }
    const std::vector<double> times = race(entrants, frames);
    const double ours = times[0];
    auto peer_time = times.begin() + 2;
    const std::string moving = row.moving_share < 1 ? fmt::format(", {:.0f}% moving", 100 * row.moving_share) : "";
    std::string line =
        fmt::format("| `{}`{} | {} | {:.1f} |", row.name, moving, figure(ours), peak_megabytes(row.whet, frames));
    line += row.threaded ? fmt::format(" {:.2f}× |", ours / times[1]) : " |";
    for (const Contender& peer : {row.opencv, row.ffmpeg}) {
      if (!peer) {
        line += " | | |";
        continue;
      }
      const double theirs = *peer_time++;
      line += fmt::format(" {} | {:.1f} | {:.1f}× |", figure(theirs), peak_megabytes(peer, frames), theirs / ours);
    }
    print_line(line);
  }
}

void print_limit() {
  const std::vector<Plane> frames = make_frames(1920, 1080, kFrames);
  const Part peak = peak_part();
  const std::vector<Part> parts = restore_parts();
  std::vector<Entrant> entrants{{peak.contender}, {peak.contender, 2}};
  for (const Part& part : parts) entrants.push_back({part.contender});
  const std::vector<double> times = race(entrants, frames);
  const double peak_rate = peak.cost / times[0];
  print_line("\n### `restore` beside the processor's limit\n");
  print_line(fmt::format("One core's peak is {} billion multiply-adds a second. Two threads give it {:.2f}×.\n",
                         figure(peak_rate * frames[0].width() * frames[0].height() / 1e6), times[0] / times[1]));
  print_line("| Part, at 1920×1080 | Multiply-adds a pixel | ms | Share of the peak |");
  print_line("| --- | ---: | ---: | ---: |");
  auto time = times.begin() + 2;
  for (const Part& part : parts) {
    const double taken = *time++;
    print_line(fmt::format("| {} | {} | {} | {:.0f}% |", part.name, figure(part.cost), figure(taken),
                           100 * part.cost / taken / peak_rate));
  }
}

void print_table4(const std::vector<PaperRow>& rows) {
  const std::vector<Plane> frames = make_frames(640, 480, kFrames);
  // The first character says whether there are shaders, and the rest what runs them or why nothing does.
  const std::string status = in_own_process([] {
    const std::vector<BackendStatus> all = probe_backends();
    const BackendStatus& gl = *std::ranges::find(all, Backend::kGl, &BackendStatus::backend);
    return (gl.available ? "+" : "-") + gl.detail;
  });
  const bool has_shaders = status.front() == '+';
  const bool in_software = has_shaders && status.find("software") != std::string::npos;
  print_line("\n### De Villiers's Table 4\n");
  print_line(
      fmt::format("Frames a second at 640×480. {}: {}.\n", has_shaders ? "Shaders" : "No shaders", status.substr(1)));
  print_line(
      fmt::format("| Model | Chain | Paper, CPU | Paper, GTX 280 | Whet, CPU | Whet, shaders{} | Shaders ÷ CPU |",
                  in_software ? " (software renderer)" : ""));
  print_line("| --- | --- | ---: | ---: | ---: | ---: | ---: |");
  for (const PaperRow& row : rows) {
    const auto rate = [&](Backend backend) {
      return 1000 / race({{whet_chain(std::string(row.chain), backend)}}, frames)[0];
    };
    const double cpu = rate(Backend::kCpu);
    const double shaders = has_shaders ? rate(Backend::kGl) : 0;
    print_line(fmt::format("| {} | `{}` | {} | {} | {} |{}", row.model, row.chain, row.cpu, row.gpu, figure(cpu),
                           has_shaders ? fmt::format(" {} | {} |", figure(shaders), figure(shaders / cpu)) : " | |"));
  }
}

int run(int argc, char** argv) {
  const std::array<Size, 4> sizes{{{"480p", 640, 480}, {"1080p", 1920, 1080}, {"4k", 3840, 2160}, {"8k", 7680, 4320}}};
  std::vector<std::string> tables{"480p", "1080p", "4k", "limit", "paper"};
  std::vector<std::string> names{"copy", "metrics", "readings"};
  for (const FilterSpec& filter : all_filters()) names.emplace_back(filter.name);

  CLI::App app("Measures Whet beside OpenCV and FFmpeg. WHET_SIMD caps Whet's SIMD level.", "scripts/bench");
  app.add_option("rows", names, "Only these rows")->check(CLI::IsMember(std::vector(names)));
  app.add_option("-t,--table", tables, "Only these tables, joined by commas")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember({"480p", "1080p", "4k", "8k", "limit", "paper"}, CLI::ignore_case));
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  cap_simd_level_from_environment();

  const auto unwanted = [&](std::string_view chain) { return std::ranges::count(names, split(chain, '=')[0]) == 0; };
  const auto wanted_table = [&](std::string_view name) { return std::ranges::count(tables, name, lower_case) > 0; };
  std::vector<Row> rows = all_rows();
  std::erase_if(rows, [&](const Row& row) { return unwanted(row.name); });
  std::vector<PaperRow> paper_rows(kTable4.begin(), kTable4.end());
  std::erase_if(paper_rows, [&](const PaperRow& row) { return unwanted(row.chain); });

  print_line(fmt::format("{}, {}{}; OpenCV {}; FFmpeg {}.", processor_name(), simd_name(),
                         uses_vnni() ? " with VNNI" : "", CV_VERSION, av_version_info()));
  for (const Size& size : sizes) {
    if (wanted_table(size.name)) print_comparison(size, rows);
  }
  if (wanted_table("limit") && !unwanted("restore")) print_limit();
  if (wanted_table("paper") && !paper_rows.empty()) print_table4(paper_rows);
  return 0;
}

}  // namespace
}  // namespace whet::bench

int main(int argc, char** argv) {
  try {
    return whet::bench::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "scripts/bench: %s\n", error.what());
    return 1;
  }
}
