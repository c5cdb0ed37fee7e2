# What `cmake --install` puts beside the programs, and the Debian package.
set(desktop ${PROJECT_SOURCE_DIR}/resources/desktop)

# Each program prints its own man page and completion.
set(programs whet)
if(WHET_WINDOW)
  list(APPEND programs whet-gui)
endif()
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/manual)
foreach(program IN LISTS programs)
  set(page ${PROJECT_BINARY_DIR}/manual/${program}.1)
  set(completion ${PROJECT_BINARY_DIR}/manual/${program})
  add_custom_command(OUTPUT ${page}.gz ${completion} DEPENDS ${program}
    COMMAND ${program} --man-page > ${page}
    COMMAND gzip -9 --no-name --force ${page}
    COMMAND ${program} --completion > ${completion})
  add_custom_target(${program}_manual ALL DEPENDS ${page}.gz)
  install(FILES ${page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()

set(documents ${CMAKE_INSTALL_DATADIR}/doc/whet)
install(FILES README.md CONTRIBUTING.md LICENSE ${desktop}/copyright DESTINATION ${documents})
install(DIRECTORY docs DESTINATION ${documents})
install(FILES ${desktop}/v4l2loopback.conf ${desktop}/whet-camera.service DESTINATION ${documents}/examples)

if(WHET_WINDOW)
  install(FILES ${desktop}/whet.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
  install(FILES ${desktop}/app.whet.Whet.metainfo.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/metainfo)
  install(FILES resources/icons/whet.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME whet)
set(CPACK_PACKAGE_CONTACT "The Whet maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Tune sharpening filters on a webcam or a clip while it plays,
compare before and after, and export the result.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION video)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Loaded at run time, where dpkg-shlibdeps cannot see them.
string(REGEX MATCH "^[0-9]+" avfilter_major "${FFMPEG_libavfilter_VERSION}")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libavfilter${avfilter_major}, libpulse0, qt6-qpa-plugins, qt6-wayland, fonts-dejavu-core")
string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${WHET_STILL_PACKAGES}")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libegl-mesa0, libgl1-mesa-dri")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "v4l2loopback-dkms, pipewire, obs-studio, kdenlive | shotcut")
# The CUDA module is a component of its own and is left out, so that the package needs no CUDA.
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};Whet;Unspecified;/")
include(CPack)
