whet_test(core
  SOURCES
    files_test.cpp
    padded_grid_test.cpp
    picture_test.cpp
    row_shares_test.cpp
    text_test.cpp
  LIBRARIES whet_core)
