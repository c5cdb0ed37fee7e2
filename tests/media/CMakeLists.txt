whet_test(media
  SOURCES
    audio_reading_test.cpp
    false_headers_test.cpp
    microphone_sync_test.cpp
    packet_spool_test.cpp
    reading_test.cpp
  LIBRARIES whet_test_clips PkgConfig::FFMPEG)
add_subdirectory(stills)
