whet_test(display SOURCES display_test.cpp LIBRARIES whet_draw)
