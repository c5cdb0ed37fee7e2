# OBS itself provides libobs, so the package need not depend on it.
whet_plugin(obs obs-whet ${WHET_LIBRARY_FOLDER}/obs-plugins filter.cpp pictures.cpp plugin.cpp)
target_include_directories(whet_obs SYSTEM PRIVATE ${OBS_INCLUDE_DIR})
