whet_library(temporal
  SOURCES
    mismatch.cpp
    motion.cpp
    picture.cpp
    running_mean.cpp
    scene_change.cpp
    stillness.cpp
    warp.cpp
  PUBLIC whet_simd)
