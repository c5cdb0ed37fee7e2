whet_library(backends
  SOURCES
    accelerators.cpp
    start.cpp
  PUBLIC whet_filters whet_gpu)
