whet_library(backends
  SOURCES
    accelerators.cpp
    light_passes.cpp
    network_shaders.cpp
    restore_passes.cpp
    start.cpp
  PUBLIC whet_filters whet_gpu whet_light whet_restore)
