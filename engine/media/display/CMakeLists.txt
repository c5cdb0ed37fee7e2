whet_library(display
  SOURCES
    axis_taps.cpp
    colour_transform.cpp
    display_converter.cpp
    draw_band.cpp
    screen_image.cpp
  PUBLIC whet_simd)
