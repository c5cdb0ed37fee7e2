find_package(Qt6 6.4 REQUIRED GLOBAL COMPONENTS PrintSupport Widgets)
find_library(WHET_QCUSTOMPLOT NAMES QCustomPlotQt6 qcustomplot-qt6 REQUIRED)

# Each group is compiled as one file.
set(model
  base/dispatcher.cpp
  model/advice.cpp
  model/assessment.cpp
  model/call.cpp
  model/camera_memory.cpp
  model/cameras.cpp
  model/captures.cpp
  model/chain_document.cpp
  model/chain_parts.cpp
  model/command_line.cpp
  model/dials.cpp
  model/events.cpp
  model/exposure_adviser.cpp
  model/filtering.cpp
  model/grid.cpp
  model/last_chain.cpp
  model/light_hint.cpp
  model/measured_region.cpp
  model/metric_log.cpp
  model/metrics.cpp
  model/microphones.cpp
  model/plot_saver.cpp
  model/preferences.cpp
  model/preset_shelf.cpp
  model/recent_streams.cpp
  model/session.cpp
  model/timeline.cpp
  model/upscaling.cpp
  model/viewing.cpp
  model/volume.cpp
  model/workspace.cpp)
set(picture
  base/flat_style.cpp
  base/icons.cpp
  base/theme.cpp
  base/widgets.cpp
  panels/illustration_view.cpp
  picture/focus_meter.cpp
  picture/grid_bar.cpp
  picture/loupe.cpp
  picture/metric_plots.cpp
  picture/navigation.cpp
  picture/notice_stack.cpp
  picture/picture_area.cpp
  picture/video_view.cpp
  picture/welcome_page.cpp)
set(controls
  actions/actions.cpp
  bars/audio_controls.cpp
  bars/seek_bar.cpp
  bars/status_line.cpp
  bars/tool_bar.cpp
  bars/transport_bar.cpp
  panels/adjustments.cpp
  panels/camera_panel.cpp
  panels/chain_panel.cpp
  panels/parameter_row.cpp
  panels/preset_gallery.cpp
  panels/readings_card.cpp
  panels/side_panel.cpp
  panels/slider_scale.cpp
  panels/stage_card.cpp)
set(menus
  dialogs/help_dialogs.cpp
  dialogs/prompts.cpp
  main_window.cpp
  menus/audio_menu.cpp
  menus/chain_menu.cpp
  menus/file_menu.cpp
  menus/measure_menu.cpp
  menus/playback_menu.cpp
  menus/view_menu.cpp)
set(exporting
  dialogs/batch_dialog.cpp
  dialogs/destination_row.cpp
  dialogs/export_details.cpp
  dialogs/export_dialog.cpp
  dialogs/export_form.cpp
  dialogs/format_box.cpp
  dialogs/quality_row.cpp
  dialogs/queue_dialog.cpp
  dialogs/queue_table.cpp
  menus/export_commands.cpp
  model/estimator.cpp
  model/exporter.cpp
  model/queue_format.cpp
  model/queue_store.cpp
  picture/crop_editor.cpp
  picture/crop_geometry.cpp)
foreach(group IN ITEMS model picture controls menus exporting)
  set_source_files_properties(${${group}} PROPERTIES UNITY_GROUP ${group})
  list(APPEND sources ${${group}})
endforeach()

whet_library(ui
  SOURCES ${sources}
  PUBLIC whet_batch whet_playback Qt6::Widgets
  PRIVATE whet_light Qt6::PrintSupport ${WHET_QCUSTOMPLOT})
whet_compile_together(whet_ui)
set_target_properties(whet_ui PROPERTIES UNITY_BUILD_MODE GROUP)
target_include_directories(whet_ui PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(whet_ui PRIVATE QCUSTOMPLOT_USE_LIBRARY)
# No pixels are computed here, so optimising would only lengthen the build.
target_compile_options(whet_ui PRIVATE -Og)
