whet_library(network
  SOURCES
    area.cpp
    dense.cpp
    graph.cpp
    graph_file.cpp
    kept_tensor.cpp
    layers.cpp
    packed_convolution.cpp
    runner.cpp
    schedule.cpp
    sparing.cpp
    winograd_columns.cpp
    winograd_tiles.cpp
  PUBLIC whet_simd)
