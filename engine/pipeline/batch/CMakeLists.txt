whet_library(batch
  SOURCES
    estimate.cpp
    export_queue.cpp
    file_export.cpp
    output_size.cpp
    plan.cpp
    provenance.cpp
  PUBLIC whet_pipeline)
whet_compile_together(whet_batch)
