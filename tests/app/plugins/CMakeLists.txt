# whet_plugin_test(HOST LIBRARY...): loads that plug-in from its file, if it is built.
function(whet_plugin_test host)
  if(TARGET whet_${host})
    whet_test(${host} SOURCES ${host}_test.cpp LIBRARIES whet_filters whet_library ${ARGN})
    target_compile_definitions(${host}_tests PRIVATE WHET_PLUGIN="$<TARGET_FILE:whet_${host}>")
    add_dependencies(${host}_tests whet_${host})
  endif()
endfunction()

whet_plugin_test(frei0r)
if(TARGET frei0r_tests)
  target_include_directories(frei0r_tests SYSTEM PRIVATE ${FREI0R_INCLUDE_DIR})
endif()

if(TARGET whet_gstreamer)
  pkg_check_modules(GSTREAMER_CHECK REQUIRED IMPORTED_TARGET gstreamer-check-1.0)
  whet_plugin_test(gstreamer PkgConfig::GSTREAMER_CHECK)
endif()

if(TARGET whet_obs)
  find_library(OBS_LIBRARY obs REQUIRED)
  whet_plugin_test(obs ${OBS_LIBRARY})
  target_include_directories(obs_tests SYSTEM PRIVATE ${OBS_INCLUDE_DIR})
  # It stands in for the few functions of libobs that need a display.
  set_target_properties(obs_tests PROPERTIES ENABLE_EXPORTS ON)
endif()
