whet_test(spatial SOURCES spatial_test.cpp LIBRARIES whet_convolve)
whet_test(kernel SOURCES kernel_test.cpp reshuffler_test.cpp LIBRARIES whet_convolve)
whet_test(gray_code SOURCES gray_code_test.cpp shrinker_test.cpp LIBRARIES whet_convolve)
