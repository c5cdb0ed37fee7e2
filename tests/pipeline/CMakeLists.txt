whet_test(batch SOURCES batch_test.cpp LIBRARIES whet_batch whet_test_clips)
target_link_options(batch_tests PRIVATE LINKER:--wrap=setxattr)

whet_test(pipeline
  SOURCES
    export_metadata_test.cpp
    export_picture_test.cpp
    export_rate_test.cpp
    export_safety_test.cpp
    export_side_streams_test.cpp
    export_sound_test.cpp
    lead_in_test.cpp
    live_test.cpp
    sink_test.cpp
    stream_test.cpp
  LIBRARIES whet_pipeline whet_test_clips PkgConfig::EXIV2)

whet_test(delivery
  SOURCES
    clip_tags_test.cpp
    encoders_test.cpp
    faults_test.cpp
    sending_test.cpp
    size_limit_test.cpp
  LIBRARIES whet_pipeline whet_test_clips PkgConfig::EXIV2 PkgConfig::FFMPEG)
whet_compile_together(delivery_tests)
target_compile_options(delivery_tests PRIVATE -O0)
