whet_test(devices SOURCES camera_test.cpp fake_driver.cpp LIBRARIES whet_test_clips PkgConfig::FFMPEG)
target_link_options(devices_tests PRIVATE LINKER:--wrap=ioctl)
