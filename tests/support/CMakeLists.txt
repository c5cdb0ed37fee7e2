add_library(whet_test_support STATIC EXCLUDE_FROM_ALL
  damage.cpp
  pictures.cpp
  temporary_folder.cpp)
target_include_directories(whet_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(whet_test_support PUBLIC whet_core GTest::gtest GTest::gmock rapidcheck)

add_library(whet_test_clips STATIC EXCLUDE_FROM_ALL audio_server.cpp clips.cpp lip_sync.cpp)
target_link_libraries(whet_test_clips PUBLIC whet_test_support whet_pipeline)
