pkg_check_modules(EXIV2 REQUIRED IMPORTED_TARGET GLOBAL exiv2>=0.27)
pkg_check_modules(FFMPEG REQUIRED IMPORTED_TARGET GLOBAL
  libavformat>=59.27 libavcodec libavfilter libavutil libswresample libswscale)

whet_library(media
  SOURCES
    byte_count.cpp
    ffmpeg/colour_codes.cpp
    ffmpeg/decoder.cpp
    ffmpeg/filter_graph.cpp
    ffmpeg/frames.cpp
    ffmpeg/handles.cpp
    ffmpeg/log.cpp
    ffmpeg/watch.cpp
    fields.cpp
    file_reader.cpp
    input/address.cpp
    input/audio_decoder.cpp
    input/audio_tap.cpp
    input/buffer_decoder.cpp
    input/connector.cpp
    input/container_crop.cpp
    input/crop_tags.cpp
    input/demo_source.cpp
    input/demuxer.cpp
    input/download.cpp
    input/field_metrics.cpp
    input/file_audio.cpp
    input/file_source.cpp
    input/frame_clock.cpp
    input/late_sound.cpp
    input/missing_parts.cpp
    input/normaliser.cpp
    input/packet_clock.cpp
    input/picture_reader.cpp
    input/pipe_input.cpp
    input/pulldown.cpp
    input/reconnector.cpp
    input/remote_input.cpp
    input/scan_judge.cpp
    input/side_stream_reader.cpp
    input/splice_map.cpp
    input/steady_rate.cpp
    input/stream_end.cpp
    input/stream_facts.cpp
    input/url_secrets.cpp
    output/audio_conversion.cpp
    output/audio_layout.cpp
    output/audio_track.cpp
    output/broadcast_aac.cpp
    output/clip_tags.cpp
    output/converter.cpp
    output/encoder_choice.cpp
    output/encoder_settings.cpp
    output/encoder_tuning.cpp
    output/encoder_use.cpp
    output/encoders.cpp
    output/hdr10_plus.cpp
    output/languages.cpp
    output/microphone_sync.cpp
    output/microphone_track.cpp
    output/muxer.cpp
    output/over_white.cpp
    output/picture_metadata.cpp
    output/pixel_formats.cpp
    output/read_back.cpp
    output/side_stream_writer.cpp
    output/speed_step.cpp
    output/subtitle_track.cpp
    output/track.cpp
    output/video_encoder.cpp
    output/video_track.cpp
    output_format.cpp
    packet_spool.cpp
    sdr_converter.cpp
    side_streams.cpp
    tags/ambient_light.cpp
    tags/camcorder_stamp.cpp
    tags/inventory.cpp
    tags/quicktime_tags.cpp
    tags/tag_names.cpp
    tags/xmp.cpp
    writer.cpp
  PUBLIC whet_core
  PRIVATE whet_draw PkgConfig::EXIV2 PkgConfig::FFMPEG)
add_subdirectory(stills)

get_target_property(sources whet_media SOURCES)
# Highway includes this one's source again and again.
list(REMOVE_ITEM sources input/field_metrics.cpp)
foreach(folder IN ITEMS ffmpeg input output tags)
  set(group ${sources})
  list(FILTER group INCLUDE REGEX "^${folder}/")
  set_source_files_properties(${group} PROPERTIES UNITY_GROUP ${folder})
endforeach()
whet_compile_together(whet_media)
set_target_properties(whet_media PROPERTIES UNITY_BUILD_MODE GROUP)
