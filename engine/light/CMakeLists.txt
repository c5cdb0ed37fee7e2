whet_library(light
  SOURCES
    borders.cpp
    correction.cpp
    meter.cpp
    metering_network.cpp
    relighter.cpp
    relighting.cpp
    steadier.cpp
    thumbnail.cpp
  PUBLIC whet_simd)
