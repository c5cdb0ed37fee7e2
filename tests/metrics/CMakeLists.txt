whet_test(metrics
  SOURCES
    clipping_test.cpp
    fidelity_test.cpp
    readings_test.cpp
    sharpness_test.cpp
    tracker_test.cpp
    verdicts_test.cpp
  LIBRARIES whet_metrics)
