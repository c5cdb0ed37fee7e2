whet_test(app
  SOURCES failures_test.cpp printing_test.cpp whet_test.cpp
  LIBRARIES whet_commands whet_test_clips nlohmann_json::nlohmann_json)
target_compile_definitions(app_tests PRIVATE WHET_PROGRAM_FOLDER="$<TARGET_FILE_DIR:whet>")
add_dependencies(app_tests whet)
if(WHET_WINDOW)
  target_compile_definitions(app_tests PRIVATE WHET_HAS_WINDOW)
  add_dependencies(app_tests whet-gui)
endif()

whet_test(manual SOURCES manual_test.cpp LIBRARIES whet_test_clips)
target_compile_definitions(manual_tests PRIVATE WHET_PROGRAM="$<TARGET_FILE:whet>")
add_dependencies(manual_tests whet)
