find_path(FREI0R_INCLUDE_DIR frei0r.h REQUIRED)

add_library(whet_frei0r MODULE effect.cpp plugin.cpp rgba.cpp)
target_include_directories(whet_frei0r PRIVATE ${PROJECT_SOURCE_DIR}/app)
target_include_directories(whet_frei0r SYSTEM PRIVATE ${FREI0R_INCLUDE_DIR})
target_link_libraries(whet_frei0r PRIVATE whet_filters)
set_source_files_properties(plugin.cpp PROPERTIES COMPILE_DEFINITIONS
  "WHET_VERSION_MAJOR=${PROJECT_VERSION_MAJOR};WHET_VERSION_MINOR=${PROJECT_VERSION_MINOR}")
# Hosts unload a plug-in while its worker threads live on, hence nodelete.
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(whet_frei0r PRIVATE LINKER:--version-script=${exports} LINKER:-z,nodelete)
set_target_properties(whet_frei0r PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/frei0r-1
  LINK_DEPENDS ${exports}
  OUTPUT_NAME whet
  PREFIX "")
# Hosts look in lib/, whatever the distribution calls its folder of libraries.
install(TARGETS whet_frei0r LIBRARY DESTINATION lib/frei0r-1)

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
