find_package(benchmark REQUIRED)
pkg_check_modules(BENCH_AVFILTER REQUIRED IMPORTED_TARGET libavfilter libavutil)
# OpenCV's own CMake files come only with all of its modules.
find_path(OPENCV_INCLUDE opencv2/imgproc.hpp PATH_SUFFIXES opencv4 REQUIRED)
find_library(OPENCV_CORE opencv_core REQUIRED)
find_library(OPENCV_IMGPROC opencv_imgproc REQUIRED)

add_library(whet_bench_support STATIC
  measure.cpp
  opencv_peers.cpp)
target_include_directories(whet_bench_support SYSTEM PUBLIC ${OPENCV_INCLUDE})
target_link_libraries(whet_bench_support PUBLIC whet_test_support ${OPENCV_IMGPROC} ${OPENCV_CORE})

# Each paper's own claim, a whole call and a whole export.
add_executable(whet_bench
  call_bench.cpp
  direct_convolution.cpp
  export_bench.cpp
  gray_code_bench.cpp
  pyramid_bench.cpp
  reshuffle_bench.cpp
  volume_bench.cpp)
target_link_libraries(whet_bench PRIVATE whet_bench_support whet_test_clips benchmark::benchmark_main)

# The tables of docs/performance.md.
add_executable(whet_tables
  ffmpeg_peers.cpp
  peak_rate.cpp
  restore_parts.cpp
  rows.cpp
  tables.cpp)
target_link_libraries(whet_tables PRIVATE whet_bench_support whet_backends whet_metrics PkgConfig::BENCH_AVFILTER)
