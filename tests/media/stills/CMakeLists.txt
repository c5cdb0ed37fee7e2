pkg_check_modules(TEST_STILLS REQUIRED IMPORTED_TARGET libtiff-4 lcms2)

whet_test(stills
  SOURCES
    animation_test.cpp
    extra_pictures_test.cpp
    heif_test.cpp
    linear_light_test.cpp
    phone_heic.cpp
    sequence_test.cpp
    tags_test.cpp
    tiff_reading_test.cpp
    writing_test.cpp
  LIBRARIES whet_test_clips PkgConfig::EXIV2 PkgConfig::TEST_STILLS)
whet_compile_together(stills_tests)
