# whet_fuzzer(PARSER [SOURCES ...] [LIBRARIES ...]): PARSER_fuzzer, which scripts/fuzz runs on seeds/PARSER.
# A parser that stands alone is named in SOURCES, which spares instrumenting the rest of its library.
function(whet_fuzzer parser)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  target_sources(whet_fuzz_targets PRIVATE ${parser}_fuzzer.cpp)
  if(NOT WHET_FUZZERS)
    return()
  endif()
  list(TRANSFORM arg_SOURCES PREPEND ${PROJECT_SOURCE_DIR}/engine/)
  add_executable(${parser}_fuzzer ${parser}_fuzzer.cpp entry.cpp ${arg_SOURCES})
  target_link_libraries(${parser}_fuzzer PRIVATE whet_core ${arg_LIBRARIES})
  target_link_options(${parser}_fuzzer PRIVATE -fsanitize=fuzzer)
endfunction()

# Without WHET_FUZZERS they are only compiled, so that they keep up with the code.
add_library(whet_fuzz_targets OBJECT EXCLUDE_FROM_ALL entry.cpp)
target_link_libraries(whet_fuzz_targets PRIVATE whet_filters)

whet_fuzzer(chain LIBRARIES whet_filters whet_convolve)
whet_fuzzer(clip_tags SOURCES
  media/tags/ambient_light.cpp media/tags/camcorder_stamp.cpp media/tags/inventory.cpp
  media/tags/quicktime_tags.cpp media/tags/xmp.cpp)
whet_fuzzer(crop SOURCES media/input/crop_tags.cpp)
whet_fuzzer(kernel LIBRARIES whet_filters whet_convolve)
whet_fuzzer(numbered_name SOURCES media/stills/numbered_name.cpp)
whet_fuzzer(preset LIBRARIES whet_filters whet_convolve)
whet_fuzzer(still_headers LIBRARIES whet_media)
whet_fuzzer(tiff LIBRARIES whet_media)
whet_fuzzer(time)
whet_fuzzer(url SOURCES media/input/url_secrets.cpp)

if(WHET_FUZZERS)
  # No parser reaches these unrolled kernels, and instrumenting them takes Clang many minutes.
  foreach(library whet_network whet_temporal whet_restore)
    target_compile_options(${library} PRIVATE -fno-sanitize=all -O0)
  endforeach()
else()
  add_dependencies(tests whet_fuzz_targets)
endif()
