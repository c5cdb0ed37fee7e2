whet_test(display SOURCES display_test.cpp yuyv_packer_test.cpp LIBRARIES whet_draw)
