whet_library(playback
  SOURCES
    analyst.cpp
    close_up.cpp
    frame_feed.cpp
    frame_processor.cpp
    outbox.cpp
    placement.cpp
    playback.cpp
    player.cpp
    recorder.cpp
    soundtrack.cpp
    transport.cpp
  PUBLIC whet_pipeline)
whet_compile_together(whet_playback)
