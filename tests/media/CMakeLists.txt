whet_test(media
  SOURCES
    audio_reading_test.cpp
    crop_tags_test.cpp
    deinterlacing_test.cpp
    false_headers_test.cpp
    microphone_sync_test.cpp
    packet_spool_test.cpp
    reading_test.cpp
    url_secrets_test.cpp
  LIBRARIES whet_test_clips PkgConfig::FFMPEG)
add_subdirectory(stills)
