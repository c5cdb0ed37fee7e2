whet_library(restore
  SOURCES
    conditioning.cpp
    definition.cpp
    kept_gates.cpp
    model.cpp
    motion_deblur.cpp
    network_inputs.cpp
    network_outputs.cpp
    pacer.cpp
    renderer.cpp
    restorer.cpp
    shutter.cpp
    survey.cpp
    tile_tables.cpp
  PUBLIC whet_network whet_temporal)
