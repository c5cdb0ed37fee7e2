whet_plugin(gstreamer libgstwhet ${WHET_LIBRARY_FOLDER}/gstreamer-1.0 element.cpp pictures.cpp)
target_link_libraries(whet_gstreamer PRIVATE PkgConfig::GSTREAMER)
target_compile_definitions(whet_gstreamer PRIVATE WHET_VERSION="${PROJECT_VERSION}" PACKAGE="whet")
