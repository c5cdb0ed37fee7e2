find_package(CLI11 REQUIRED)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_library(whet_app_options STATIC
  advice.cpp
  command_line.cpp
  manual/completion.cpp
  manual/man_page.cpp
  options.cpp)
target_include_directories(whet_app_options PUBLIC .)
target_link_libraries(whet_app_options PUBLIC whet_pipeline PRIVATE CLI11::CLI11)
# CLI11 is large, and runs once.
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS WHET_VERSION="${PROJECT_VERSION}" COMPILE_OPTIONS -O0)

add_library(whet_commands STATIC
  batch.cpp
  bench.cpp
  commands.cpp
  devices.cpp
  export_options.cpp
  filters.cpp
  fitted_table.cpp
  info.cpp
  measure.cpp
  presets.cpp
  sharpen.cpp
  table.cpp
  terminal.cpp)
target_link_libraries(whet_commands PUBLIC whet_app_options whet_batch PRIVATE nlohmann_json::nlohmann_json)

add_executable(whet main.cpp)
target_link_libraries(whet PRIVATE whet_commands)
install(TARGETS whet)

if(WHET_WINDOW)
  add_executable(whet-gui gui_main.cpp)
  target_compile_definitions(whet-gui PRIVATE WHET_VERSION="${PROJECT_VERSION}")
  target_link_libraries(whet-gui PRIVATE whet_app_options whet_ui)
  install(TARGETS whet-gui)
endif()
