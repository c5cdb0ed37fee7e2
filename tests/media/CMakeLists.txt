whet_test(media
  SOURCES
    false_headers_test.cpp
    packet_spool_test.cpp
    reading_test.cpp
  LIBRARIES whet_test_clips PkgConfig::FFMPEG)
add_subdirectory(stills)
