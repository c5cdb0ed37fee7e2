whet_test(frei0r SOURCES plugin_test.cpp LIBRARIES whet_filters)
target_include_directories(frei0r_tests SYSTEM PRIVATE ${FREI0R_INCLUDE_DIR})
target_compile_definitions(frei0r_tests PRIVATE WHET_PLUGIN="$<TARGET_FILE:whet_frei0r>")
add_dependencies(frei0r_tests whet_frei0r)
