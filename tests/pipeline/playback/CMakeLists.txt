whet_test(playback
  SOURCES
    placement_test.cpp
    player_test.cpp
    soundtrack_test.cpp
    transport_test.cpp
  LIBRARIES whet_playback whet_test_clips)
whet_compile_together(playback_tests)
target_compile_options(playback_tests PRIVATE -O0)
