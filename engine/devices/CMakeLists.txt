# Both are loaded when they are first needed, so only their headers are used here.
pkg_check_modules(AUDIO_SERVERS REQUIRED libpipewire-0.3>=0.3.40 libpulse)

whet_library(devices
  SOURCES
    audio/microphone.cpp
    audio/pulse.cpp
    audio/speaker.cpp
    camera/camera.cpp
    camera/camera_source.cpp
    camera/capture.cpp
    camera/device.cpp
    camera/exposure_advice.cpp
    camera/modes.cpp
    camera/pipewire_input.cpp
    pipewire/connection.cpp
    pipewire/formats.cpp
    virtual_camera/loopback.cpp
    virtual_camera/outlet.cpp
    virtual_camera/pipewire_camera.cpp
    virtual_camera/virtual_camera.cpp
  PUBLIC whet_media
  PRIVATE whet_draw)
target_include_directories(whet_devices SYSTEM PRIVATE ${AUDIO_SERVERS_INCLUDE_DIRS})
