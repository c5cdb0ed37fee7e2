whet_test(display SOURCES display_test.cpp tone_mapper_test.cpp yuyv_packer_test.cpp LIBRARIES whet_draw)
