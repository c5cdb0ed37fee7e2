whet_library(pipeline
  SOURCES
    benchmark.cpp
    compare.cpp
    explain.cpp
    export.cpp
    file_date.cpp
    file_stamp.cpp
    finisher.cpp
    input_watch.cpp
    job_renderer.cpp
    lead_in.cpp
    measure.cpp
    metric_plot.cpp
    open_source.cpp
    range_reader.cpp
    relay.cpp
    run_options.cpp
    shown_part.cpp
    sink_group.cpp
    sink_queue.cpp
    size_limit.cpp
    view.cpp
    view_composer.cpp
  PUBLIC whet_backends whet_devices whet_draw whet_media whet_metrics)

add_subdirectory(batch)
add_subdirectory(playback)
