whet_test(temporal
  SOURCES running_mean_test.cpp stillness_test.cpp
  LIBRARIES whet_temporal)
