whet_test(restore
  SOURCES
    formats_test.cpp
    model_test.cpp
    pacer_test.cpp
    restore_test.cpp
  LIBRARIES whet_filters whet_restore)
target_compile_definitions(restore_tests PRIVATE WHET_RESTORE_EXAMPLE="${CMAKE_CURRENT_SOURCE_DIR}/example")

# So that the training's way into the engine keeps up with it.
add_dependencies(tests whet_training)
