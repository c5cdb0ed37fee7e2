whet_test(devices
  SOURCES
    audio_test.cpp
    camera_test.cpp
    exposure_advice_test.cpp
    fake_driver.cpp
    pipewire_input_test.cpp
    virtual_camera_test.cpp
  LIBRARIES whet_test_clips PkgConfig::FFMPEG)
target_link_options(devices_tests PRIVATE LINKER:--wrap=ioctl)
