whet_test(media
  SOURCES
    camera_test.cpp
    fake_driver.cpp
    false_headers_test.cpp
    packet_spool_test.cpp
    reading_test.cpp
  LIBRARIES whet_test_clips PkgConfig::FFMPEG)
target_link_options(media_tests PRIVATE LINKER:--wrap=ioctl)
