whet_library(network
  SOURCES
    dense.cpp
    graph.cpp
    graph_file.cpp
    layers.cpp
    packed_convolution.cpp
    runner.cpp
    schedule.cpp
  PUBLIC whet_simd)
