add_library(whet_plugin_effect STATIC effect.cpp)
target_include_directories(whet_plugin_effect PUBLIC ${PROJECT_SOURCE_DIR}/app)
target_link_libraries(whet_plugin_effect PUBLIC whet_library Threads::Threads)

# whet_plugin(HOST FILE INSTALL_FOLDER SOURCE...): a module, in the folder of build/ that is named as its host's is.
function(whet_plugin host file folder)
  add_library(whet_${host} MODULE ${ARGN})
  target_link_libraries(whet_${host} PRIVATE whet_plugin_effect)
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  target_link_options(whet_${host} PRIVATE LINKER:--version-script=${exports})
  cmake_path(GET folder FILENAME name)
  file(RELATIVE_PATH to_library /${folder} /${WHET_LIBRARY_FOLDER})
  set_target_properties(whet_${host} PROPERTIES
    INSTALL_RPATH $ORIGIN/${to_library}
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${name}
    LINK_DEPENDS ${exports}
    OUTPUT_NAME ${file}
    PREFIX "")
  install(TARGETS whet_${host} LIBRARY DESTINATION ${folder})
endfunction()

if(WHET_FREI0R)
  add_subdirectory(frei0r)
endif()
if(WHET_GSTREAMER)
  pkg_check_modules(GSTREAMER IMPORTED_TARGET GLOBAL gstreamer-video-1.0>=1.18)
  if(GSTREAMER_FOUND)
    add_subdirectory(gstreamer)
  endif()
endif()
if(WHET_OBS)
  find_path(OBS_INCLUDE_DIR obs-module.h PATH_SUFFIXES obs)
  if(OBS_INCLUDE_DIR)
    add_subdirectory(obs)
  endif()
endif()
