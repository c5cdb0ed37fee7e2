whet_test(restore
  SOURCES
    between_frames_test.cpp
    formats_test.cpp
    model_test.cpp
    motion_deblur_test.cpp
    pacer_test.cpp
    restore_test.cpp
    still_background_test.cpp
    training_bridge_test.cpp
  LIBRARIES whet_filters whet_restore)
target_compile_definitions(restore_tests PRIVATE
  WHET_RESTORE_EXAMPLE="${CMAKE_CURRENT_SOURCE_DIR}/example"
  WHET_TRAINING_BRIDGE="$<TARGET_FILE:whet_training>")
add_dependencies(restore_tests whet_training)
