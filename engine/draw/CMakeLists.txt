find_package(Freetype REQUIRED)

whet_library(draw
  SOURCES
    demo/canvas.cpp
    demo/scene.cpp
    demo/scenery.cpp
    display/axis_taps.cpp
    display/colour_transform.cpp
    display/display_converter.cpp
    display/draw_band.cpp
    display/screen_image.cpp
    display/tone_mapper.cpp
    font.cpp
    sheet.cpp
    svg_plot.cpp
    yuyv_packer.cpp
  PUBLIC whet_simd
  PRIVATE Freetype::Freetype)
