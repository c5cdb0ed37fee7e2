whet_library(devices
  SOURCES
    camera/camera.cpp
    camera/camera_source.cpp
    camera/capture.cpp
    camera/device.cpp
    camera/modes.cpp
  PUBLIC whet_media)
