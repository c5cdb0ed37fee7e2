whet_test(reshuffle SOURCES reshuffle_test.cpp LIBRARIES whet_filters)
whet_test(mfb SOURCES mfb_test.cpp LIBRARIES whet_filters)
whet_test(pyramid SOURCES pyramid_test.cpp LIBRARIES whet_filters)
whet_test(chain SOURCES chain_test.cpp LIBRARIES whet_filters)
whet_test(frames
  SOURCES depth_test.cpp history_test.cpp presets_test.cpp reshaping_test.cpp transparency_test.cpp upscale_test.cpp
  LIBRARIES whet_filters)
whet_test(spatial_and_gck SOURCES spatial_and_gck_test.cpp LIBRARIES whet_filters)
