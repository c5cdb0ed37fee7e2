find_package(TBB REQUIRED)
find_file(WHET_FONT DejaVuSans.ttf REQUIRED
  PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF truetype)

file(GLOB_RECURSE embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/shaders/*
  ${PROJECT_SOURCE_DIR}/resources/icons/*
  ${PROJECT_SOURCE_DIR}/resources/manual/*
  ${PROJECT_SOURCE_DIR}/resources/models/*
  ${PROJECT_SOURCE_DIR}/resources/presets/*)
list(TRANSFORM embedded REPLACE "^.+$" "\\0=${PROJECT_SOURCE_DIR}/\\0")
whet_embed(${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp font.ttf=${WHET_FONT} ${embedded})

whet_library(core
  SOURCES
    ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp
    buffer_pool.cpp
    colour_matrix.cpp
    error.cpp
    file_mark.cpp
    frame.cpp
    input_guard.cpp
    limits.cpp
    luma.cpp
    memory.cpp
    parallel.cpp
    parameter.cpp
    part_files.cpp
    pending_file.cpp
    plane.cpp
    resources.cpp
    row_shares.cpp
    shared_library.cpp
    simd.cpp
    standard_output.cpp
    text.cpp
    text_file.cpp
    timecode.cpp
    utf8.cpp
    wrap.cpp
  PUBLIC fmt::fmt Threads::Threads whet_highway
  PRIVATE TBB::tbb ${CMAKE_DL_LIBS})
