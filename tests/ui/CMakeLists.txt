find_package(Qt6 REQUIRED COMPONENTS Test)

whet_test(window
  SOURCES
    audio_test.cpp
    call_test.cpp
    camera_test.cpp
    chain_test.cpp
    comparing_test.cpp
    files_test.cpp
    framing_test.cpp
    queue_test.cpp
    readings_test.cpp
    stream_test.cpp
    window_test.cpp
  LIBRARIES whet_ui whet_test_clips Qt6::Test)
whet_compile_together(window_tests)
target_compile_options(window_tests PRIVATE -O0)
