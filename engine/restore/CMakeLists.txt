whet_library(restore
  SOURCES
    between_frames.cpp
    conditioning.cpp
    definition.cpp
    model.cpp
    motion_deblur.cpp
    network_inputs.cpp
    network_outputs.cpp
    pacer.cpp
    renderer.cpp
    restorer.cpp
    shutter.cpp
    still_background.cpp
    survey.cpp
    tile_tables.cpp
  PUBLIC whet_network whet_temporal)
