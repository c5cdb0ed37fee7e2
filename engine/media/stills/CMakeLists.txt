set(sources
  colour_profiles.cpp
  extra_pictures.cpp
  file_notes.cpp
  file_parts.cpp
  heif_items.cpp
  image_format.cpp
  moved_tags.cpp
  numbered_name.cpp
  photo_tags.cpp
  read/avif_decoder.cpp
  read/ffmpeg_stills.cpp
  read/float_samples.cpp
  read/heif_decoder.cpp
  read/heif_planes.cpp
  read/image_decoder.cpp
  read/image_file.cpp
  read/image_source.cpp
  read/open_image.cpp
  read/samples.cpp
  read/sequence.cpp
  read/tiff_decoder.cpp
  read/tiff_samples.cpp
  read/webp_decoder.cpp
  still_headers.cpp
  tag_set.cpp
  tiff_directories.cpp
  tiff_file.cpp
  write/ffmpeg_encoder.cpp
  write/still_encoder.cpp
  write/still_maker.cpp
  write/still_writer.cpp
  write/tiff_encoder.cpp
  write/webp_encoder.cpp)
target_sources(whet_media PRIVATE ${sources})

# These are loaded on demand and never linked. WHET_HEIF_FILE and its like hold their sonames.
set(packages "")
foreach(module libavif>=0.11 libheif>=1.15 libtiff-4>=4.5 libwebp libwebpdemux libwebpmux lcms2)
  string(REGEX REPLACE "^lib|(-4)?>=.*$" "" name ${module})
  string(TOUPPER ${name} prefix)
  pkg_check_modules(${prefix} REQUIRED ${module})
  find_library(${prefix}_LIBRARY ${name} HINTS ${${prefix}_LIBRARY_DIRS} REQUIRED)
  file(REAL_PATH ${${prefix}_LIBRARY} file)
  string(REGEX REPLACE "^.*\\.so\\.([0-9]+).*$" "\\1" major ${file})
  set_property(SOURCE ${sources} TARGET_DIRECTORY whet_media
    APPEND PROPERTY COMPILE_DEFINITIONS WHET_${prefix}_FILE="lib${name}.so.${major}")
  # CMake filters these out only for targets, and naming /usr/include breaks the C++ library's own includes.
  list(REMOVE_ITEM ${prefix}_INCLUDE_DIRS ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
  set_property(SOURCE ${sources} TARGET_DIRECTORY whet_media
    APPEND PROPERTY INCLUDE_DIRECTORIES ${${prefix}_INCLUDE_DIRS})
  # As Debian names a library's package.
  string(REGEX REPLACE "([0-9])$" "\\1-" stem lib${name})
  list(APPEND packages ${stem}${major})
endforeach()
list(JOIN packages ", " packages)
set(WHET_STILL_PACKAGES ${packages} CACHE INTERNAL "")
