find_path(FREI0R_INCLUDE_DIR frei0r.h REQUIRED)

# Hosts look in lib/, whatever the distribution calls its folder of libraries.
whet_plugin(frei0r whet lib/frei0r-1 plugin.cpp)
target_include_directories(whet_frei0r SYSTEM PRIVATE ${FREI0R_INCLUDE_DIR})
target_compile_definitions(whet_frei0r PRIVATE
  WHET_VERSION_MAJOR=${PROJECT_VERSION_MAJOR} WHET_VERSION_MINOR=${PROJECT_VERSION_MINOR})

# The editors' panels, which list the built-in presets.
file(GLOB preset_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/presets/*.json)
list(TRANSFORM preset_files REPLACE "^.*/(.*)\\.json$" "\\1" OUTPUT_VARIABLE presets)
list(JOIN presets "," presets_with_commas)
set(panels ${PROJECT_SOURCE_DIR}/resources/editors)
set(filled ${PROJECT_BINARY_DIR}/editors)
configure_file(${panels}/kdenlive/whet.xml ${filled}/kdenlive/whet.xml @ONLY)
configure_file(${panels}/shotcut/meta.qml ${filled}/shotcut/whet/meta.qml COPYONLY)
configure_file(${panels}/shotcut/ui.qml ${filled}/shotcut/whet/ui.qml @ONLY)
install(FILES ${filled}/kdenlive/whet.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/kdenlive/effects)
install(DIRECTORY ${filled}/shotcut/whet DESTINATION ${CMAKE_INSTALL_DATADIR}/shotcut/qml/filters)
