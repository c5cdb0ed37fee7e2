whet_test(light
  SOURCES light_test.cpp meter_test.cpp relighter_test.cpp steadier_test.cpp
  LIBRARIES whet_filters whet_light)
