add_library(whet_library SHARED context.cpp host_picture.cpp interleaving.cpp whet.cpp)
target_include_directories(whet_library PUBLIC . PRIVATE ${PROJECT_SOURCE_DIR}/app)
target_link_libraries(whet_library PRIVATE whet_filters)
set_source_files_properties(whet.cpp PROPERTIES COMPILE_DEFINITIONS WHET_VERSION="${PROJECT_VERSION}")
# Hosts unload a plug-in while oneTBB's threads live on, hence nodelete.
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(whet_library PRIVATE LINKER:--version-script=${exports} LINKER:-z,nodelete)
set_target_properties(whet_library PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  LINK_DEPENDS ${exports}
  OUTPUT_NAME whet
  SOVERSION 1)

file(RELATIVE_PATH headers_from_libraries /${WHET_LIBRARY_FOLDER} /${CMAKE_INSTALL_INCLUDEDIR})
configure_file(whet.pc.in whet.pc @ONLY)
install(TARGETS whet_library LIBRARY DESTINATION ${WHET_LIBRARY_FOLDER})
install(FILES whet/whet.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/whet)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/whet.pc DESTINATION ${WHET_LIBRARY_FOLDER}/pkgconfig)
